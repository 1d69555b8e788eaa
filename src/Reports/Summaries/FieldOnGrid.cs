namespace GpIdent.Reports;

/// <summary>A field's values with the grid that they lie on.</summary>
internal sealed record FieldOnGrid(Grid Grid, Field Field)
{
    /// <summary>A trajectory's field, or null if there is none of that name.</summary>
    public static FieldOnGrid? In(Trajectory? trajectory, string name) =>
        trajectory?.Fields.FirstOrDefault(candidate => candidate.Name == name) is { } found ? new(trajectory.Grid, found) : null;

    /// <summary>The value at any point, interpolated linearly. It is held beyond an open end, and NaN after the last time.</summary>
    public double At(ReadOnlySpan<double> point) => point[^1] > Grid.Time.End + (Grid.Time.Step / 2) ? double.NaN : Blend(point, 0, 0);

    public double[] On(Slice slice) => Sampling.Pick(Grid, Field, slice.Points);

    /// <summary>The relative L1 distance from a reference, over the times that both have.</summary>
    public double RelativeErrorFrom(FieldOnGrid reference)
    {
        var (differences, magnitudes) = SumsByTime(reference);
        return differences.Sum() / magnitudes.Sum();
    }

    /// <summary>The mean absolute distance from a reference at each time that both have.</summary>
    public double[] MeanErrorsFrom(FieldOnGrid reference) =>
        [.. SumsByTime(reference).Differences.Select(sum => sum * Grid.Time.Count / Grid.PointCount)];

    private double Blend(ReadOnlySpan<double> point, int axis, int offset)
    {
        if (axis == Grid.Rank)
        {
            return Field.Values.Span[offset];
        }

        var along = Grid.Axes[axis];
        var place = (point[axis] - along.Start) / along.Step;
        place = along.IsPeriodic ? place - (along.Count * Math.Floor(place / along.Count)) : Math.Clamp(place, 0, along.Count - 1);
        var (below, share) = ((int)place, place - (int)place);
        var (low, high) = ((offset * along.Count) + (below % along.Count), (offset * along.Count) + ((below + 1) % along.Count));
        return share == 0 ? Blend(point, axis + 1, low) : double.Lerp(Blend(point, axis + 1, low), Blend(point, axis + 1, high), share);
    }

    private (double[] Differences, double[] Magnitudes) SumsByTime(FieldOnGrid reference)
    {
        var times = Math.Min(Grid.Time.Count, reference.Grid.Time.Count);
        var (differences, magnitudes) = (new double[times], new double[times]);
        for (var line = 0; line < Grid.PointCount / Grid.Time.Count; line++)
        {
            var ours = Field.Values.Span.Slice(line * Grid.Time.Count, times);
            var theirs = reference.Field.Values.Span.Slice(line * reference.Grid.Time.Count, times);
            for (var time = 0; time < times; time++)
            {
                differences[time] += Math.Abs(ours[time] - theirs[time]);
                magnitudes[time] += Math.Abs(theirs[time]);
            }
        }

        return (differences, magnitudes);
    }
}
