namespace GpIdent.Plugins.Joint;

/// <summary>How to count a pattern in the residuals. Unlike noise it does not average out, however many values show it.</summary>
internal static class Pattern
{
    /// <summary>
    /// How many independent values a pattern is worth. With this, a term must about halve its variance to earn its price.
    /// </summary>
    public const double Freedom = 24;

    /// <summary>The share of the signal that a fit's own discretisation gets wrong, and that a false term could take up.</summary>
    private const double OwnError = 0.001;

    /// <summary>The χ² of that error, given the signal's.</summary>
    public static double OwnExcess(double signal) => OwnError * OwnError * signal;

    /// <summary>By how much a fit's χ² overstates what the data can tell, given the χ² of its pattern.</summary>
    public static double Temperature(double excess) => 1 + (excess / Freedom);
}
