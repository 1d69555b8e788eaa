namespace GpIdent.Reports;

/// <summary>One field as recorded, denoised and simulated.</summary>
internal sealed record FieldComparison(FieldOnGrid Recorded, FieldOnGrid? Denoised, FieldOnGrid? Simulated)
{
    public string Name => Recorded.Field.Name;

    /// <summary>How the names of its plots start.</summary>
    public string PlotName { get; init; } = Recorded.Field.Name;

    /// <summary>The fields that have an equation. None for a joint fit or for several runs, whose grid holds no data.</summary>
    /// <exception cref="ArgumentException">A trajectory is not on the result's grid.</exception>
    public static IReadOnlyList<FieldComparison> Of(Identification result, ReportData? data)
    {
        if (data is null || result.Route == Route.Joint || result.Runs.Count > 0)
        {
            return [];
        }

        FieldOnGrid? Find(Trajectory? trajectory, string name, bool mayEndElsewhere)
        {
            var field = FieldOnGrid.In(trajectory, name);
            var compared = ..^(mayEndElsewhere ? 1 : 0);
            return field is null || field.Grid.Shape()[compared].SequenceEqual(result.Grid.Shape()[compared])
                ? field
                : throw new ArgumentException($"A trajectory has the grid {field.Grid}, but the result has {result.Grid}.", nameof(data));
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
