namespace GpIdent.Host;

/// <summary>The ladder of laws on the grid route: the best-scored rival of each size, up to one term more than the chosen model.</summary>
internal static class GridLadder
{
    /// <param name="chosen">The finished equation, with its rivals.</param>
    /// <param name="fit">Fits some terms, and describes their coefficients.</param>
    public static Rung[] Of(Equation chosen, Func<IReadOnlyList<Term>, IEnumerable<EquationTerm>> fit)
    {
        Rung Describe(Rival rival)
        {
            RungTerm[] terms = [.. (rival.IsChosen ? chosen.Terms : fit(rival.Terms)).Select(LawRanking.Typical)];
            return new(terms, Math.Sqrt(Math.Max(rival.Residual, 0)))
            {
                IsChosen = rival.IsChosen,
                IsWellPosed = IsWellPosed(chosen.LeftSide, terms)
            };
        }

        int Size(Rival rival) => rival.IsChosen ? chosen.Terms.Count : rival.Terms.Count;
        return
        [
            .. chosen.Rivals.Where(rival => rival.IsChosen || (rival.Terms.Count > 0 && rival.Terms.Count <= chosen.Terms.Count + 1))
                .OrderBy(rival => rival.IsChosen ? double.NegativeInfinity : rival.Score).DistinctBy(Size).OrderBy(Size).Select(Describe),
        ];
    }

    // Short waves must not grow, so the field's highest even derivative needs the sign of diffusion.
    private static bool IsWellPosed(Factor leftSide, RungTerm[] terms)
    {
        RungTerm[] even = [.. terms.Where(term => term.Term is { IsMonomial: true, Factors: [{ Order: > 0 } factor] }
            && factor.Field == leftSide.Field && factor.Order % 2 == 0 && !factor.Derivative.Contains('t', StringComparison.Ordinal))];
        var highest = even.Select(term => term.Term.Order).DefaultIfEmpty().Max();
        return !leftSide.Derivative.Contains('t', StringComparison.Ordinal)
            || even.Where(term => term.Term.Order == highest && term.Term.Factors[0].Derivative.Distinct().Count() == 1)
                .All(term => (highest % 4 == 0 ? -term.Typical : term.Typical) >= 0);
    }
}
