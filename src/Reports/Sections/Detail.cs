namespace GpIdent.Reports;

/// <summary>How much a report draws.</summary>
/// <param name="MapPoints">The most samples along a side of a map, and the most dots in a trace.</param>
/// <param name="MostFields">How many fields get plots.</param>
/// <param name="MostCoefficients">How many varying coefficients get plots.</param>
/// <param name="MostTraces">Up to how many sensors or frames of a joint fit each get their plots.</param>
internal sealed record Detail(int MapPoints, int MostFields, int MostCoefficients, int MostTraces)
{
    /// <summary>The most samples along a curve.</summary>
    public const int CurvePoints = 256;

    /// <summary>From the finest to the coarsest.</summary>
    public static IReadOnlyList<Detail> Levels { get; } = [new(256, 12, 60, 32), new(128, 8, 40, 32), new(80, 4, 20, 12), new(48, 1, 4, 4)];
}
