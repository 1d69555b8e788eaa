namespace GpIdent.Host;

/// <summary>The terms that may explain a run's left sides, and what the user said about each.</summary>
/// <param name="Options">The options, with the defaults for these data filled in.</param>
/// <param name="LeftSides">
/// What the equations explain: the time derivative of each field that is not an input, or the user's choice.
/// </param>
/// <param name="Terms">The dictionary.</param>
/// <param name="Space">What gives the terms their meaning.</param>
internal sealed record TermDictionary(
    DictionaryOptions Options, IReadOnlyList<Factor> LeftSides, IReadOnlyList<Term> Terms, TermSpace Space)
{
    public const int MostTerms = 10_000;

    /// <summary>The indices of the terms that are in every model.</summary>
    public IReadOnlyList<int> Required { get; } =
        [.. Enumerable.Range(0, Terms.Count).Where(term => Options.Include.Contains(Terms[term]))];

    /// <summary>For each left side, the dictionary that it alone has.</summary>
    public IReadOnlyList<TermDictionary> OfEquations { get; private init; } = [];

    /// <summary>The terms of all equations.</summary>
    public IReadOnlyList<Term> AllTerms => [.. OfEquations.SelectMany(own => own.Terms).Distinct()];

    /// <summary>Whether the left side is a derivative in space.</summary>
    public bool IsSteady => LeftSides is [var only] && TimeOrderOf(only) == 0;

    /// <summary>Its size, and where that came from.</summary>
    public string Description => Options.Equations is { Count: > 0 }
        ? string.Join("; ", OfEquations.Select(own => $"{own.LeftSides[0]}: {own.Description}"))
        : Options.Terms is null ? $"{Terms.Count} terms (maxDerivative {Options.MaxDerivative}, maxDegree {Options.MaxDegree})"
        : $"{Terms.Count} listed";

    /// <summary>The faults that show without the data.</summary>
    public static IEnumerable<string> Check(HostOptions host)
    {
        var sections = (host.Dictionary.Equations ?? new Dictionary<string, TermOptions>())
            .Select(entry => (Path: $"dictionary.equations.{entry.Key}", Options: entry.Value)).Prepend(("dictionary", host.Dictionary));
        return LeftSideChoice.Check(host).Concat(sections.SelectMany(section => Check(section.Item1, section.Item2, host)));
    }

    /// <exception cref="InputException">
    /// The dictionary is too large or empty, or a term names a field or axis that the data lack.
    /// </exception>
    public static TermDictionary Build(HostOptions host, Trajectory data) => Build(host, DataOutline.Of(data));

    /// <inheritdoc cref="Build(HostOptions, Trajectory)"/>
    public static TermDictionary Build(HostOptions host, DataOutline data)
    {
        var (leftSides, space) = (LeftSideChoice.Of(host, data), GeometryChoice.SpaceOf(host, data));
        var shared = Build("dictionary", host.Dictionary, leftSides, data, space);
        var own = host.Dictionary.Equations ?? new Dictionary<string, TermOptions>();
        static bool Names(string key, Factor side) => key == side.Field || key == $"{side}";
        if (own.Keys.FirstOrDefault(key => !leftSides.Any(side => Names(key, side))) is { } stranger)
        {
            throw new InputException($"dictionary.equations.{stranger}: there is no such equation. "
                + $"Name one by its field: {string.Join(", ", leftSides.Select(side => side.Field))}.");
        }

        return shared with
        {
            OfEquations = [.. leftSides.Select(side => own.FirstOrDefault(entry => Names(entry.Key, side)) is ({ } key, var options)
                ? Build($"dictionary.equations.{key}", shared.Options.Under(options), leftSides, data, space) with { LeftSides = [side] }
                : shared with { Options = shared.Options with { Equations = null }, LeftSides = [side] })],
        };
    }

    /// <summary>
    /// Whether a factor is the left side or goes beyond it in time. u_xxt may stand beside u_t, as in the equation of long waves.
    /// </summary>
    public static bool Rivals(Factor factor, Factor leftSide) => factor == leftSide || TimeOrderOf(factor) > TimeOrderOf(leftSide)
        || (factor.Order > 0 && factor.Order == TimeOrderOf(factor) && factor.Order == TimeOrderOf(leftSide));

    // Without time, a source that varies would explain any left side by itself.
    public bool IsConstant(int term) =>
        Options.IsAllConstant || Options.Constant.Contains(Terms[term])
            || (IsSteady && Terms[term].Degree == 0 && !Required.Contains(term));

    private static int TimeOrderOf(Factor factor) => factor.Derivative.AsSpan().Count('t');

    private static IEnumerable<string> Check(string path, TermOptions options, HostOptions host)
    {
        if (options.Terms is [] && options.Include is [])
        {
            yield return $"{path}.terms: the list is empty. Name at least one term, or remove the key.";
        }

        foreach (var term in options.Include.Intersect(options.Exclude))
        {
            yield return $"{path}: {term} is in both include and exclude. Take it out of one.";
        }

        var leftSide = host.Lhs?.Factors is [var given] ? given : new("u", new string('t', host.TimeOrder));
        foreach (var (key, term) in Mentions(options))
        {
            if (term.Degree > TermOptions.HighestDegree || term.Factors.Any(factor => factor.Order > TermOptions.HighestOrder))
            {
                yield return $"{path}.{key}: {term} is past the limits of {TermOptions.HighestDegree} factors "
                    + $"and derivatives of order {TermOptions.HighestOrder}. Remove it.";
            }
            else if (key is "terms" or "include" && term.Factors.Any(factor => Rivals(factor, leftSide)))
            {
                yield return host.Lhs is not null
                    ? $"{path}.{key}: {term} holds the left side {leftSide}, or a higher derivative in time. Remove it."
                    : $"{path}.{key}: {term} has a time derivative as high as the left side's. Remove it"
                        + (host.TimeOrder == 1 ? ", or use --time-order 2 for an equation in u_tt." : ".");
            }
        }
    }

    private static TermDictionary Build(string path, DictionaryOptions given, Factor[] leftSides, DataOutline data, TermSpace space)
    {
        var steady = leftSides is [var only] && TimeOrderOf(only) == 0 ? only : null;
        var options = WithDefaults(Settle(given, space), data, steady);
        string[] faults =
            [.. Mentions(options).SelectMany(mention => FindStrangers($"{path}.{mention.Key}", mention.Term, data)).Distinct()];
        if (faults.Length > 0)
        {
            throw new InputException(faults);
        }

        IEnumerable<Term> Usual() =>
        [
            .. Products(options, data).Where(term => steady is null || MayExplain(term, steady, data)),
            .. leftSides.Where(side => TimeOrderOf(side) == 2).Select(side => new Term(new Factor(side.Field, "t"))),
            .. steady is null && options.MaxDerivative > 1 ? GeometryChoice.Laplacians(space, data) : [],
        ];
        Term[] terms = [.. (options.Terms ?? Usual()).Union(options.Include).Except(options.Exclude)];
        return terms.Length switch
        {
            0 => throw new InputException($"{path}.exclude: it leaves no term. Exclude fewer."),
            > MostTerms => throw TooLarge($"{path}: it has", terms.Length),
            _ => new TermDictionary(options, leftSides, terms, space),
        };
    }

    // One profile holds few independent numbers, and any equation for it stays true when it is differentiated or multiplied by a field.
    private static bool MayExplain(Term term, Factor leftSide, DataOutline data) => term.Factors.All(factor =>
        factor != leftSide && (data.Inputs.Contains(factor.Field) ? factor.Order == 0 : factor.Order < leftSide.Order || term.Degree == 1));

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

    private static DictionaryOptions WithDefaults(DictionaryOptions options, DataOutline data, Factor? steady)
    {
        var (order, degree) =
            steady is not null ? (steady.Order, 2) : data.Axes.Count > 2 ? (2, 2) : data.Fields.Count > 1 ? (3, 3) : (4, 3);
        options = options with { Widen = options.Widen ?? options.LeftOpen };
        return options.Terms is not null
            ? options with { MaxDerivative = null, MaxDegree = null }
            : options with { MaxDerivative = options.MaxDerivative ?? order, MaxDegree = options.MaxDegree ?? degree };
    }

    private static IEnumerable<(string Key, Term Term)> Mentions(TermOptions options) =>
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
                yield return $"{key}: {term} uses the field {factor.Field}, which the data lack. "
                    + $"Their fields are: {string.Join(", ", data.Fields)}.";
            }
        }

        foreach (var axis in term.Factors.SelectMany(factor => factor.Derivative).Select(axis => $"{axis}").Concat(term.Coordinates)
            .Except(data.Axes))
        {
            yield return $"{key}: {term} uses the axis {axis}, which the data lack. Their axes are: {string.Join(", ", data.Axes)}.";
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
