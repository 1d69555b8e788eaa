namespace GpIdent.Host;

/// <summary>The terms that may explain a run's left sides, and what the user said about each.</summary>
/// <param name="Options">The options, with the defaults for these data filled in.</param>
/// <param name="LeftSides">The time derivative of each field that is not an input.</param>
/// <param name="Terms">The dictionary.</param>
internal sealed record TermDictionary(DictionaryOptions Options, IReadOnlyList<Factor> LeftSides, IReadOnlyList<Term> Terms)
{
    public const int MostTerms = 10_000;

    /// <summary>The indices of the terms that are in every model.</summary>
    public IReadOnlyList<int> Required { get; } =
        [.. Enumerable.Range(0, Terms.Count).Where(term => Options.Include.Contains(Terms[term]))];

    /// <summary>Its size, and where that came from.</summary>
    public string Description => Options.Terms is null
        ? $"{Terms.Count} terms (maxDerivative {Options.MaxDerivative}, maxDegree {Options.MaxDegree})"
        : $"{Terms.Count} listed";

    /// <summary>The faults that show without the data.</summary>
    public static IEnumerable<string> Check(HostOptions host)
    {
        var options = host.Dictionary;
        if (options.Terms is [] && options.Include is [])
        {
            yield return "dictionary.terms: the list is empty. Name at least one term, or remove the key.";
        }

        foreach (var term in options.Include.Intersect(options.Exclude))
        {
            yield return $"dictionary: {term} is in both include and exclude. Take it out of one.";
        }

        foreach (var (key, term) in Mentions(options))
        {
            if (term.Degree > DictionaryOptions.HighestDegree || term.Factors.Any(factor => factor.Order > DictionaryOptions.HighestOrder))
            {
                yield return $"dictionary.{key}: {term} is past the limits of {DictionaryOptions.HighestDegree} factors "
                    + $"and derivatives of order {DictionaryOptions.HighestOrder}. Remove it.";
            }
            else if (key is "terms" or "include" && term.Factors.Any(factor => RivalsLeftSide(factor, host.TimeOrder)))
            {
                yield return $"dictionary.{key}: {term} has a time derivative as high as the left side's. Remove it"
                    + (host.TimeOrder == 1 ? ", or use --time-order 2 for an equation in u_tt." : ".");
            }
        }
    }

    /// <exception cref="InputException">
    /// The dictionary is too large or empty, or a term names a field or axis that the data lack.
    /// </exception>
    public static TermDictionary Build(HostOptions host, Trajectory data) => Build(host, DataOutline.Of(data));

    /// <inheritdoc cref="Build(HostOptions, Trajectory)"/>
    public static TermDictionary Build(HostOptions host, DataOutline data)
    {
        var options = WithDefaults(Settle(host.Dictionary, new(data.Axes, data.Fields, host.Geometry ?? Geometry.Flat)), data);
        string[] faults = [.. Mentions(options).SelectMany(mention => FindStrangers(mention.Key, mention.Term, data)).Distinct()];
        if (faults.Length > 0)
        {
            throw new InputException(faults);
        }

        var unknowns = data.Fields.Except(data.Inputs).ToArray();
        IEnumerable<Term> damping = host.TimeOrder == 2 ? unknowns.Select(field => new Term(new Factor(field, "t"))) : [];
        Term[] terms = [.. (options.Terms ?? Products(options, data).Concat(damping)).Union(options.Include).Except(options.Exclude)];
        return terms.Length switch
        {
            0 => throw new InputException("dictionary.exclude: it leaves no term. Exclude fewer."),
            > MostTerms => throw TooLarge("dictionary: it has", terms.Length),
            _ => new TermDictionary(options, [.. unknowns.Select(field => new Factor(field, new string('t', host.TimeOrder)))], terms),
        };
    }

    public bool IsConstant(int term) => Options.IsAllConstant || Options.Constant.Contains(Terms[term]);

    // u_xxt may stand beside u_t, as in the equation of long waves.
    private static bool RivalsLeftSide(Factor factor, int timeOrder) =>
        factor.Derivative.AsSpan().Count('t') is var order && (order > timeOrder || (order == timeOrder && factor.Order == order));

    private static DictionaryOptions Settle(DictionaryOptions options, TermSpace space)
    {
        Term[] On(IReadOnlyList<Term> terms) => [.. terms.Select(term => term.On(space))];
        return options with
        {
            Terms = options.Terms is null ? null : On(options.Terms),
            Include = On(options.Include),
            Exclude = On(options.Exclude),
            Constant = On(options.Constant),
        };
    }

    private static DictionaryOptions WithDefaults(DictionaryOptions options, DataOutline data)
    {
        var (order, degree) = data.Axes.Count > 2 ? (2, 2) : data.Fields.Count > 1 ? (3, 3) : (4, 3);
        return options.Terms is not null
            ? options with { MaxDerivative = null, MaxDegree = null }
            : options with { MaxDerivative = options.MaxDerivative ?? order, MaxDegree = options.MaxDegree ?? degree };
    }

    private static IEnumerable<(string Key, Term Term)> Mentions(DictionaryOptions options) =>
    [
        .. (options.Terms ?? []).Select(term => ("terms", term)),
        .. options.Include.Select(term => ("include", term)),
        .. options.Exclude.Select(term => ("exclude", term)),
        .. (options.IsAllConstant ? [] : options.Constant).Select(term => ("constant", term)),
    ];

    private static IEnumerable<string> FindStrangers(string key, Term term, DataOutline data)
    {
        foreach (var factor in term.Factors)
        {
            if (!data.Fields.Contains(factor.Field))
            {
                yield return $"dictionary.{key}: {term} uses the field {factor.Field}, which the data lack. "
                    + $"Their fields are: {string.Join(", ", data.Fields)}.";
            }
        }

        foreach (var axis in term.Factors.SelectMany(factor => factor.Derivative).Select(axis => $"{axis}").Concat(term.Coordinates).Except(data.Axes))
        {
            yield return $"dictionary.{key}: {term} uses the axis {axis}, which the data lack. Their axes are: {string.Join(", ", data.Axes)}.";
        }
    }

    private static IEnumerable<Term> Products(DictionaryOptions options, DataOutline data)
    {
        var (order, degree) = (options.MaxDerivative!.Value, options.MaxDegree!.Value);
        string[] space = [.. data.Axes.SkipLast(1)];
        var count = CountUpTo(data.Fields.Count * CountUpTo(space.Length, order), degree);
        if (count > MostTerms)
        {
            throw TooLarge($"dictionary: maxDerivative {order} and maxDegree {degree} give", count);
        }

        Factor[] factors =
            [.. data.Fields.SelectMany(field => UpTo(space, order).Select(axes => new Factor(field, string.Concat(axes)))).Order()];
        return UpTo(factors, degree).Select(chosen => new Term(chosen));
    }

    private static InputException TooLarge(string subject, double count) => new(
        FormattableString.Invariant($"{subject} {count:G6} terms, past the limit of {MostTerms}. ")
        + "Lower dictionary.maxDerivative or maxDegree, or list dictionary.terms.");

    /// <summary>How many multisets <see cref="UpTo"/> gives.</summary>
    private static double CountUpTo(double items, int size) =>
        Math.Round(Enumerable.Range(1, size).Aggregate(1.0, (count, k) => count * (items + k) / k));

    /// <summary>Every multiset of at most some size, smaller ones first.</summary>
    private static IEnumerable<T[]> UpTo<T>(T[] items, int size)
    {
        List<(T[] Chosen, int Last)> level = [([], 0)];
        for (var count = 0; count <= size; count++)
        {
            foreach (var (chosen, _) in level)
            {
                yield return chosen;
            }

            var longer = new List<(T[], int)>();
            foreach (var (chosen, last) in count < size ? level : [])
            {
                for (var item = last; item < items.Length; item++)
                {
                    longer.Add(([.. chosen, items[item]], item));
                }
            }

            level = longer;
        }
    }
}
