using static System.FormattableString;

namespace GpIdent.Plugins.Selectors;

/// <summary>The warning <c>weak-signal</c> for what only the final fit knows: a coefficient's band is wide.</summary>
internal static class VagueCoefficients
{
    public static string? Of(Factor leftSide, IEnumerable<FittedGroup> fit) =>
        fit.MaxBy(RelativeError) is { } vaguest && RelativeError(vaguest) is var error and > Tuning.Doubt.VagueCoefficient
            ? $"In the equation for {leftSide}, the coefficient of {vaguest.Group.Term} "
                + Invariant($"has a standard error of {100 * error:F0}%. ") + WeakSignal.Remedy
            : null;

    /// <summary>The root mean square over the grid of a standard error, over that of its coefficient, given orthonormal modes.</summary>
    public static double RelativeError(FittedGroup part)
    {
        var variance = Enumerable.Range(0, part.Weights.Length).Sum(i => part.Covariance.Span[i * (part.Weights.Length + 1)]);
        return Math.Sqrt(variance / Vectors.Dot(part.Weights.Span, part.Weights.Span));
    }
}
