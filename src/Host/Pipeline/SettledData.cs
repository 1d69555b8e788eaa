using GpIdent.Numerics;

namespace GpIdent.Host;

/// <summary>A trajectory as plugins get it: every boundary is known, and no periodic axis holds a point twice.</summary>
internal sealed class SettledData
{
    private SettledData(Trajectory data, IReadOnlyList<Seam> seams)
    {
        FullGrid =
            new Grid(data.Grid.Axes.Select((axis, at) => axis.WithBoundary(seams[at] == Seam.Open ? Boundary.Open : Boundary.Periodic)));
        RepeatedAxes = [.. Enumerable.Range(0, seams.Count).Where(axis => seams[axis] == Seam.RepeatedEnd)];
        var grid = new Grid(FullGrid.Axes.Select((axis, at) =>
            RepeatedAxes.Contains(at) ? new Axis(axis.Name, axis.Start, axis.Step, axis.Count - 1, axis.Boundary) : axis));
        Trajectory = new Trajectory(grid, data.Fields.Select(field => field with
        {
            Values = Regrid(field.Values, FullGrid, grid),
            Filled = Renumber(field.Filled, FullGrid, grid),
        }))
        {
            Supplied = [.. data.Supplied.Select(derivative => derivative with { Values = Regrid(derivative.Values, FullGrid, grid) })],
        };
    }

    public Trajectory Trajectory { get; }

    /// <summary>The grid as the user gave it, with its boundaries settled.</summary>
    public Grid FullGrid { get; }

    /// <summary>The positions of the axes whose last point was dropped.</summary>
    public IReadOnlyList<int> RepeatedAxes { get; }

    /// <summary>Settles each boundary from the data, and records what the user had not said.</summary>
    public static SettledData Detect(Trajectory data, RunContext context)
    {
        Seam[] seams = [.. Periodicity.Detect(data, context), Seam.Open];
        for (var at = 0; at < seams.Length - 1; at++)
        {
            var axis = data.Grid.Axes[at];
            if (axis.Boundary == Boundary.Unknown || seams[at] == Seam.RepeatedEnd)
            {
                context.Record($"boundary of {axis.Name}", seams[at] switch
                {
                    Seam.Open => $"open (--periodic {axis.Name} overrides)",
                    Seam.Periodic => $"periodic (--open {axis.Name} overrides)",
                    _ => $"periodic, its last point repeating the first (--open {axis.Name} overrides)",
                });
            }
        }

        return new SettledData(data, seams);
    }

    /// <summary>Settles each axis as an earlier run did, where the data have that run's axis.</summary>
    public static SettledData Like(Trajectory data, Identification earlier) => new(data, [.. data.Grid.Axes.Select((axis, at) =>
        earlier.Grid.Axes.FirstOrDefault(known => known.Name == axis.Name && known.Count == axis.Count) switch
        {
            _ when axis.IsTime => Seam.Open,
            { IsPeriodic: false } when earlier.Runs.Any(run => run.Grid.Axes.Any(own => own.Name == axis.Name && own.IsPeriodic)) =>
                Periodicity.Detect(data, at),
            { IsPeriodic: true } when axis.Boundary != Boundary.Open =>
                earlier.RepeatedEnds.Contains(axis.Name) ? Seam.RepeatedEnd : Seam.Periodic,
            { IsPeriodic: false } when axis.Boundary != Boundary.Periodic => Seam.Open,
            _ => Periodicity.Detect(data, at),
        })]);

    /// <summary>Puts the dropped points back into an array on the settled grid.</summary>
    public ReadOnlyMemory<double> Restore(ReadOnlyMemory<double> values) => Regrid(values, Trajectory.Grid, FullGrid);

    private static ReadOnlyMemory<double> Regrid(ReadOnlyMemory<double> values, Grid from, Grid to)
    {
        if (from.PointCount == to.PointCount)
        {
            return values;
        }

        var (result, frames) = (new double[to.PointCount], to.Time.Count);
        for (var start = 0; start < result.Length; start += frames)
        {
            values.Span.Slice(Wrap(start, to, from), frames).CopyTo(result.AsSpan(start));
        }

        return result;
    }

    private static ReadOnlyMemory<int> Renumber(ReadOnlyMemory<int> points, Grid from, Grid to) => from.PointCount == to.PointCount
        ? points
        : points.ToArray().Where(point => Wrap(Wrap(point, from, to), to, from) == point).Select(point => Wrap(point, from, to)).ToArray();

    /// <summary>The index in one grid of a point of the other. A point past the end of an axis is its first.</summary>
    private static int Wrap(int point, Grid from, Grid to)
    {
        var index = 0;
        for (var axis = 0; axis < from.Rank; axis++)
        {
            index += point / from.Stride(axis) % from.Axes[axis].Count % to.Axes[axis].Count * to.Stride(axis);
        }

        return index;
    }
}
