namespace GpIdent.Reports;

/// <summary>How much a report draws.</summary>
/// <param name="MapPoints">The most samples along a side of a map.</param>
/// <param name="MostFields">How many fields get plots.</param>
/// <param name="MostCoefficients">How many varying coefficients get plots.</param>
internal sealed record Detail(int MapPoints, int MostFields, int MostCoefficients)
{
    /// <summary>The most samples along a curve.</summary>
    public const int CurvePoints = 256;

    /// <summary>From the finest to the coarsest.</summary>
    public static IReadOnlyList<Detail> Levels { get; } = [new(256, 12, 60), new(128, 8, 40), new(80, 4, 20), new(48, 1, 4)];
}
