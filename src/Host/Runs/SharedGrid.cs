using GpIdent.Simulation;

namespace GpIdent.Host;

/// <summary>The grid on which several runs share their coefficients: all their places, and the time since each one's start.</summary>
internal static class SharedGrid
{
    /// <summary>Runs that lie far apart would otherwise ask for a huge, empty axis.</summary>
    private const int MostTimesLongest = 4;

    public static Grid Of(IReadOnlyList<Grid> runs)
    {
        var start = runs.All(run => run.Time.Start == runs[0].Time.Start) ? runs[0].Time.Start : 0;
        return new(Enumerable.Range(0, runs[0].Rank).Select(axis => Cover([.. runs.Select(run => Aligned(run.Axes[axis], start))])));
    }

    /// <summary>An axis of a run in the coordinates of a shared grid whose time has this start.</summary>
    public static Axis Aligned(Axis axis, double start) => axis.IsTime ? new(axis.Name, start, axis.Step, axis.Count) : axis;

    private static Axis Cover(Axis[] axes)
    {
        var finest = axes.MinBy(axis => axis.Step)!;
        if (Array.TrueForAll(axes, axis => axis.IsPeriodic && Math.Abs(axis.Length - finest.Length) < 0.01 * finest.Step))
        {
            return finest;
        }

        if (Array.TrueForAll(axes, axis => AxisInterpolation.SamePoints(axis, axes[0])))
        {
            return axes[0].WithBoundary(Boundary.Open);
        }

        var (first, last) = (axes.Min(axis => axis.Start), axes.Max(axis => axis.End));
        var count = Math.Min(Math.Round((last - first) / finest.Step) + 1, MostTimesLongest * axes.Max(axis => axis.Count));
        return Axis.Between(finest.Name, first, last, (int)count, Boundary.Open);
    }
}
