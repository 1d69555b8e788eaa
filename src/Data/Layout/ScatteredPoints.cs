namespace GpIdent.Data;

/// <summary>Reads a long table whose rows lie on no grid, or on too little of one to be held as an array.</summary>
internal static class ScatteredPoints
{
    public static (Observations Observations, List<Layer> Layers) Observe(Source source, LongForm table, RunContext context)
    {
        var (options, names) = (source.Options, table.Axes.ConvertAll(axis => axis.Axis));
        FileLayout.RequireAxes(options, names, "the table");
        var axes = table.Axes.ConvertAll(axis => new FileAxis(axis.Axis, Coordinates(axis.Axis, axis.Levels), axis.Levels.Column));
        var kept = axes.ConvertAll(axis => Crop.Kept(axis, options));
        var isKept = Enumerable.Range(0, table.RowCount)
            .Select(row => table.IsNew[row]
                && Enumerable.Range(0, axes.Count).All(axis => kept[axis][table.Axes[axis].Levels.OfRow[row]])).ToArray();
        int[] rows = [.. Enumerable.Range(0, isKept.Length).Where(row => isKept[row])];
        if (rows.Length < 2)
        {
            throw new InputException("The ranges of --crop together keep fewer than two rows. Widen them.");
        }

        var at = axes.Select((axis, i) => Array.ConvertAll(rows, row => axis.Values[table.Axes[i].Levels.OfRow[row]])).ToArray();
        string Position(int point) => string.Join(", ", names.Select((name, axis) => $"{name} = {Wording.Number(at[axis][point])}"));
        var layers = Load(table, isKept, options, context);
        FieldNames.Assign(layers, names, context);
        FieldNames.MarkInputs(layers, source.Contents, options);
        if (layers.FindAll(layer => layer.Derivative is not null) is [_, ..] derivatives)
        {
            context.Record("not read", $"{Wording.List(derivatives.Select(layer => layer.Source))}: supplied derivatives need a grid");
            layers.RemoveAll(derivatives.Contains);
        }

        layers.ForEach(layer => Screening.MarkMissing(layer, grid: null, options, Position, context));
        foreach (var layer in layers.Where(layer => Screening.HasSpikesRemoved(layer, options)))
        {
            Screening.ReportSpikes(layer, Screening.Remove(layer.Values, SparseSpikes.AtPoints(layer.Values, at)), Position, context);
        }

        var observations = Observations.AtPoints(
            names,
            layers.ConvertAll(layer => Measured(layer, at)),
            names.ToDictionary(name => name, options.BoundaryOf),
            Refusal($"{source.Name}: {table.DescribeScatter()}"));
        return (observations, layers);

        double[] Coordinates(string axis, Levels levels) => table.StatedBeside(axis) is not { } stated
            ? levels.Values
            : CoordinateSearch.Stated(axis, stated, source.Path, source.Contents, context).Values(levels.Values.Length) is var values
                && values.Length == levels.Values.Length
                ? values
                : throw new InputException(
                    $"--grid {axis}={stated} has {values.Length} coordinates, but {levels.Column.Name} has {levels.Values.Length} "
                    + "distinct values. Give one for each.");
    }

    // A method of its own, so that the delegate does not keep the table alive.
    private static Func<RunContext, Trajectory> Refusal(string message) => _ => throw new InputException(message);

    /// <summary>The columns that are fields, as layers along one axis that counts the rows.</summary>
    private static List<Layer> Load(LongForm table, bool[] isKept, ReadOptions options, RunContext context)
    {
        var columns = new Contents("", table.Values);
        var inputs = options.Inputs.SelectMany(columns.Find).Select(FileLayout.Usable).ToList();
        var named = options.Fields.SelectMany(name => FileLayout.Named(columns, name)).Select(FileLayout.Usable).ToList();
        var fields = named.Count > 0
            ? named
            : FieldChoice.ByName(table.Values.FindAll(column => column.IsNumeric), [.. inputs.Select(input => input.Name)], context);
        if (fields.Count == 0)
        {
            throw new InputException("It has no column of values beside its coordinates. Check the columns named by --grid.");
        }

        FileLayout.RequireOneRecording(named.Count > 0 ? [] : [.. fields.Except(inputs)]);
        var counter = new Axis("t", 0, 1, isKept.Count(kept => kept));
        return LayerLoader.Load(
            [.. fields.Union(inputs).Select(column => new Placement(
                KeptValues.Of(column.Squeezed(), [isKept]), ["t"], named.Count > 0 || inputs.Contains(column), inputs.Contains(column)))],
            [AxisPlan.Of(counter)],
            context);
    }

    private static ObservedField Measured(Layer layer, double[][] at)
    {
        ReadOnlyMemory<double> Kept(double[] numbers) => numbers.Where((_, point) => !double.IsNaN(layer.Values[point])).ToArray();
        return new(layer.Name, Array.ConvertAll(at, Kept), Kept(layer.Values)) { IsInput = layer.IsInput };
    }
}
