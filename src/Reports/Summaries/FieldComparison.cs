namespace GpIdent.Reports;

/// <summary>A field's values with the grid that they lie on.</summary>
internal sealed record FieldOnGrid(Grid Grid, Field Field)
{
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

/// <summary>One field as recorded, denoised and simulated.</summary>
internal sealed record FieldComparison(FieldOnGrid Recorded, FieldOnGrid? Denoised, FieldOnGrid? Simulated)
{
    public string Name => Recorded.Field.Name;

    /// <summary>The fields that have an equation.</summary>
    /// <exception cref="ArgumentException">A trajectory is not on the result's grid.</exception>
    public static IReadOnlyList<FieldComparison> Of(Identification result, ReportData? data)
    {
        if (data is null)
        {
            return [];
        }

        FieldOnGrid? Find(Trajectory? trajectory, string name, bool mayEndElsewhere)
        {
            var field = trajectory?.Fields.FirstOrDefault(candidate => candidate.Name == name);
            var compared = ..^(mayEndElsewhere ? 1 : 0);
            return field is null ? null
                : trajectory!.Grid.Shape()[compared].SequenceEqual(result.Grid.Shape()[compared]) ? new FieldOnGrid(trajectory.Grid, field)
                : throw new ArgumentException(
                    $"A trajectory has the grid {trajectory.Grid}, but the result has {result.Grid}.", nameof(data));
        }

        // A model has a value even where the data had none.
        static FieldOnGrid? Whole(FieldOnGrid? model) =>
            model is null ? null : model with { Field = model.Field with { Filled = default } };

        return
        [
            .. result.Equations.Select(equation => equation.LeftSide.Field).Select(name => new FieldComparison(
                Find(data.Recorded, name, false) ?? throw new ArgumentException($"The data have no field {name}.", nameof(data)),
                Whole(Find(data.Denoised, name, false)),
                Whole(Find(data.Simulated, name, true)))),
        ];
    }
}
