namespace GpIdent.Plugins.Joint;

/// <summary>What a law pays for its length, in units of deviance: minus twice the logarithm of its prior odds.</summary>
internal static class Prices
{
    /// <summary>For each axis along which a coefficient varies. The variation also pays its Occam factor.</summary>
    public const double Variation = 8;

    /// <summary>
    /// For each boundary value beyond diffusion's two. It is a free function of time, which can hide a sensor that does not fit.
    /// </summary>
    public const double BoundaryValue = 20;

    /// <summary>For a law that cannot be stepped forward in time.</summary>
    public const double IllPosed = 40;

    private const double PerTerm = 10;
    private const double PerFactorOrDerivative = 3;

    private static readonly Term Diffusion = Term.Parse("u_xx");

    public static double Of(Term term) => PerTerm + (PerFactorOrDerivative * (term.Degree + term.Order));

    /// <summary>
    /// What an equation saves by having any space derivative. Whoever asks for a PDE expects one, and without one every position
    /// has an initial value of its own, with which a varying law can describe almost anything.
    /// And what diffuses along one axis is expected to along the others, which pay half.
    /// </summary>
    public static double Coupling(IEnumerable<Term> terms)
    {
        Term[] spatial = [.. terms.Where(term => term.Factors.Any(factor => factor.Derivative.AsSpan().ContainsAnyExcept('t')))];
        var diffusing = spatial.Count(term => term is { IsMonomial: true, Factors: [{ Derivative: "xx" or "yy" or "zz" }] });
        var fields = spatial.SelectMany(term => term.Factors).Where(factor => factor.Order == 2).DistinctBy(factor => factor.Field).Count();
        return Math.Min(Of(Diffusion), spatial.Select(Of).DefaultIfEmpty().Min()) + (Math.Max(diffusing - fields, 0) * Of(Diffusion) / 2);
    }

    /// <summary>
    /// The price of some terms' whole <see cref="Family"/>. A source that only moves a field's zero, as in u − 20, is free.
    /// </summary>
    public static double OfFamily(IEnumerable<Term> terms) =>
        Family(terms) is var family && family.Any(term => term is { Degree: 1, Order: 0 }) ? family.Sum(Of) - Of(Term.One) : family.Sum(Of);

    /// <summary>The terms that some terms turn into when a field's zero is moved: u·u_x brings u_x, and u² brings u and 1.</summary>
    public static HashSet<Term> Family(IEnumerable<Term> terms)
    {
        var (family, open) = (new HashSet<Term>(), new Stack<Term>(terms));
        while (open.TryPop(out var term))
        {
            for (var at = family.Add(term) && term.IsMonomial ? 0 : term.Degree; at < term.Degree; at++)
            {
                if (term.Factors[at].Order == 0)
                {
                    open.Push(new Term(term.Factors.Where((_, other) => other != at)));
                }
            }
        }

        return family;
    }
}
