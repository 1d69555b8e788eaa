namespace GpIdent.Numerics;

/// <summary>
/// Terms made from terms. Each has a spelling of its own, so that it can stand beside its parent, but none can be parsed.
/// </summary>
internal static class DerivedTerms
{
    /// <summary>The partial derivative by a factor.</summary>
    public static Term By(this Term term, Factor factor) =>
        term.Derive($"d({term})/d{factor}", part => part.Body.By(new Formula.Sample(factor)));

    /// <summary>The partial derivative by a capital.</summary>
    public static Term By(this Term term, string capital) =>
        term.Derive($"d({term})/d{capital}", part => part.Body.By(new Formula.Capital(capital)));

    /// <summary>The term with its capitals' present values for good.</summary>
    public static Term Frozen(this Term term) => term.Constants.Count == 0 ? term : term.Derive(
        $"{term} at {string.Join(", ", term.Constants.Select(entry => FormattableString.Invariant($"{entry.Key} = {entry.Value}")))}",
        part => part.Valued);

    /// <summary>The term in some unit, as a function of factors that are given in theirs.</summary>
    public static Term InUnits(this Term term, Func<Factor, double> unitOf, double unit) => term.Derive($"{term} in other units", part =>
        part.Valued.Replace(node => node is Formula.Sample(var factor) ? unitOf(factor) * node : null) / unit);

    /// <summary>
    /// The order without the derivatives that stand round the whole term, which a weak form in effect moves onto its tests.
    /// </summary>
    public static int InnerOrder(this Term term) => term.InnerOrder;

    /// <summary>Whether the term is 0 whatever the fields are.</summary>
    public static bool IsZero(this Term term) => term.Body is Formula.Number(0);
}
