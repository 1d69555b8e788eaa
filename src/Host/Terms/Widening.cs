namespace GpIdent.Host;

/// <summary>
/// Keeps the terms that a selector tries outside one equation's dictionary within what the user allows, and says what they were.
/// </summary>
/// <param name="first">The dictionary that the search starts from.</param>
/// <param name="isUsable">Whether the plugins can handle a term, and it is defined on the data.</param>
internal sealed class Widening(TermDictionary first, Func<Term, bool> isUsable)
{
    private readonly List<Term> tried = [];

    /// <summary>Whether the search has had its last round.</summary>
    public bool IsOver { get; set; }

    /// <summary>
    /// Those of some terms that are new to a problem and usable, ready to be assembled. An excluded term is never even tried.
    /// </summary>
    public Term[] Prepare(EquationProblem problem, IEnumerable<Term> terms)
    {
        var excluded = first.Options.Exclude;
        Term[] ready = [.. problem.Regression.Add([.. terms.Select(term => term.On(first.Space)).Except(problem.Terms).Except(excluded)
            .Where(term => term.Expand()?.Any(summand => excluded.Contains(summand.Term)) != true && isUsable(term))])];
        tried.AddRange(ready.Except(tried));
        return ready;
    }

    /// <summary>Whether the user's keys leave room for a term. A function counts as a higher degree, and u_xxt as a higher order.</summary>
    public bool Allows(Term term)
    {
        var (options, open) = (first.Options, first.Options.Widen ?? Widen.None);
        var inTime = term.Factors.Any(factor => factor.Derivative.Contains('t', StringComparison.Ordinal));
        return !IsOver && open != Widen.None && !term.Factors.Any(factor => TermDictionary.Rivals(factor, first.LeftSides[0]))
            && (open.HasFlag(Widen.Degree) || (term.Degree <= options.MaxDegree && (term.Degree == 1 || term.Expand() is not null)))
            && (open.HasFlag(Widen.Order) || (!inTime && term.Factors.All(factor => factor.Order <= options.MaxDerivative)));
    }

    /// <summary>Records what was tried, and which of it a model holds.</summary>
    public void Record(Factor leftSide, IEnumerable<Term> model, RunContext context)
    {
        var shortened = tried.ToLookup(term => term.IsMonomial && term.Degree > 1);
        IEnumerable<string> words =
        [
            .. shortened[true].Any()
                ? [$"{shortened[true].Count()} products of up to {shortened[true].Max(term => term.Degree)} factors"] : (string[])[],
            .. shortened[false].Select(term => $"{term}"),
        ];
        if (tried.Count > 0)
        {
            var kept = string.Join(", ", model.Intersect(tried).Select(term => $"{term}").DefaultIfEmpty("none"));
            context.Record("dictionary.widen", $"for {leftSide}, also tried {string.Join(", ", words)}; kept {kept}");
        }
    }
}
