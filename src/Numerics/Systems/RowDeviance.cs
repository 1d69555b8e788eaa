namespace GpIdent.Numerics;

/// <summary>Minus twice the log-likelihood of a row whose variance has a known least value.</summary>
internal static class RowDeviance
{
    /// <summary>A residual above that counts as more noise, of unknown size. Otherwise every scrap of it would pay for a term.</summary>
    public static double Of(double meanSquare, double leastVariance = 1) =>
        meanSquare <= leastVariance ? (meanSquare / leastVariance) + Math.Log(leastVariance) : 1 + Math.Log(meanSquare);
}
