namespace GpIdent.Plugins.Joint;

/// <summary>
/// Ranks laws by their evidence where one of them leaves only noise. Where none does, evidence would pile up terms, so a term
/// must then remove a good share of the pattern that is left.
/// </summary>
[Plugin(typeof(ILawSelector), "simplest",
    Description = "The evidence; or, if no law reaches the noise, the simplest that does nearly as well.")]
internal sealed class SimplestLawSelector : ILawSelector
{
    /// <summary>The share of the signal by which any real medium and its sensors stray from their law.</summary>
    private const double Imperfection = 0.015;

    /// <summary>
    /// A pattern also pays the square of its size over this share, since a law that leaves much of the signal is of little use.
    /// </summary>
    private const double Tolerable = 0.05;

    /// <summary>The longest law has fitted part of what is no law. The whole is taken to be up to this many times what it leaves.</summary>
    private const double HiddenPattern = 4;

    /// <summary>The relative error of a coefficient beyond which the data do not pin a law down.</summary>
    private const double MostUncertain = 0.2;

    private const int SensorsPerVariation = 6;

    public IReadOnlyList<double> Score(IReadOnlyList<FittedLaw> laws, RunContext context)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        return Rank(laws, isApproximate: !ReachesNoise(MostEvident(laws)));
    }

    public static bool ReachesNoise(FittedLaw law) => law.Pattern == 0 && !IsCurveFit(law);

    public static double[] Rank(IReadOnlyList<FittedLaw> laws, bool isApproximate)
    {
        var best = MostEvident(laws);
        var imperfection = IsCurveFit(best) ? Imperfection : Math.Min(Imperfection, HiddenPattern * best.Pattern);
        var floor = (Pattern.Freedom / best.Signal) + (imperfection * imperfection);
        var temperature = Pattern.Temperature(Pattern.OwnExcess(best.Signal));
        double Left(FittedLaw law) =>
            Math.Max((best.Pattern * best.Pattern) + ((law.Deviance - best.Deviance) / best.Signal), law.Pattern * law.Pattern);
        double PriceOfPattern(double variance) =>
            (Pattern.Freedom * Math.Log(1 + (variance / floor))) + (variance / (Tolerable * Tolerable));
        double Fit(FittedLaw law) => IllPosed(law) + (isApproximate
            ? PriceOfPattern(Left(law)) + OffsetCost(law) + PriceOfFreedom(law)
            : ((law.Deviance - best.Deviance) / temperature) + (1.5 * Prices.Variation * law.Variations));

        // Families are priced whole, since what they can fit does not depend on a field's zero. Only then does the zero save terms.
        var scores = new double[laws.Count];
        foreach (var family in Enumerable.Range(0, laws.Count).GroupBy(law => string.Join(';', laws[law].Equations.Select(rung =>
            string.Join(' ', Family(rung).Select(term => term.ToString()).Order(StringComparer.Ordinal))))))
        {
            var whole = family.Min(law => Fit(laws[law]) + PriceOfFamily(laws[law]));
            var shortest = family.Min(law => Fit(laws[law]) + Price(laws[law]));
            foreach (var law in family)
            {
                scores[law] = whole + Fit(laws[law]) + Price(laws[law]) - shortest;
            }
        }

        return scores;
    }

    /// <summary>
    /// Whether a law only draws curves through the data. It is not pinned down; or it varies, and either ties no position to the next
    /// or is free enough to mimic each sensor's own gain and place.
    /// </summary>
    private static bool IsCurveFit(FittedLaw law) => law.Uncertainty > MostUncertain
        || (law.Variations > 0 && IsUncoupled(law)) || (law.Sensors > 0 && law.Sensors < SensorsPerVariation * law.Variations);

    private static bool IsUncoupled(FittedLaw law) => law.Equations.All(rung => Prices.Coupling(Terms(rung)) == 0);

    /// <summary>What a law pays for the functions that it leaves free, where these can take up a pattern.</summary>
    private static double PriceOfFreedom(FittedLaw law) =>
        ((IsUncoupled(law) ? 4 : 2) * Prices.Variation * law.Variations) + (Prices.BoundaryValue * law.ExtraBoundaryValues);

    private static FittedLaw MostEvident(IReadOnlyList<FittedLaw> laws) =>
        laws.MinBy(law => law.Deviance + Price(law) + IllPosed(law) + (Prices.Variation * law.Variations))!;

    // Each sensor's offset is one independent value. Those of the outer two only shift the boundary values.
    private static double OffsetCost(FittedLaw law) => Math.Max(law.Sensors - 2, 0) * Math.Log(1 + Math.Pow(law.Offsets / Imperfection, 2));

    private static double IllPosed(FittedLaw law) => law.Equations.All(rung => rung.IsWellPosed) ? 0 : Prices.IllPosed;

    private static IEnumerable<Term> Terms(Rung rung) => rung.Terms.Select(term => term.Term);

    private static HashSet<Term> Family(Rung rung) => Prices.Family(Terms(rung));

    private static double PriceOfFamily(FittedLaw law) =>
        law.Equations.Select(Terms).Sum(terms => Prices.OfFamily(terms) - Prices.Coupling(terms));

    private static double Price(FittedLaw law) => law.Equations.SelectMany(Terms).Sum(Prices.Of);
}
