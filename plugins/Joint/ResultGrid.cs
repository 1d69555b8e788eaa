namespace GpIdent.Plugins.Joint;

/// <summary>The even grid on which a joint fit gives its coefficients and fields.</summary>
internal static class ResultGrid
{
    /// <summary>
    /// The data's own coordinates where they are even and fine enough to simulate on, and otherwise finer ones over their range.
    /// </summary>
    public static Grid Of(Record record, Mesh mesh) => new(record.Axes.Select((axis, at) =>
    {
        var (levels, splines) = (record.Levels[at], mesh.Axes[at]);
        var (perCell, most) = record.Rank == 2 ? (3, axis.IsTime ? 4096 : 1024) : (1.5, record.Rank == 3 ? 192 : 64);
        var narrowest = Math.Min(splines.Width(0), splines.Width(splines.Cells - 1));
        var wanted = (int)Math.Min(most, Math.Max(perCell * splines.Cells, 1 / narrowest));
        var steps = levels.Length - 1;
        var isEven = levels.Index().All(level => Math.Abs((level.Item * steps) - level.Index) < 1e-6);
        steps = isEven && steps <= most ? steps * Math.Max(1, (int)Math.Round((double)wanted / steps)) : wanted;
        if (splines.Period is not { } period)
        {
            return Axis.Between(axis.Name, axis.Start, axis.End, steps + 1, Boundary.Open);
        }

        var count = (int)Math.Round(period * steps);
        return new Axis(axis.Name, axis.Start, period * record.Span(at) / count, count, Boundary.Periodic);
    }));

    /// <summary>A grid's coordinates in the fit's units.</summary>
    public static double[][] LevelsOf(Grid grid, Record record) =>
        [.. grid.Axes.Select((axis, at) => Array.ConvertAll(axis.Coordinates(), z => (z - record.Axes[at].Start) / record.Span(at)))];

    /// <summary>Some fitted fields on a grid, and at the points where they were measured.</summary>
    /// <param name="record">The data.</param>
    /// <param name="mesh">The fields' splines.</param>
    /// <param name="fields">Their weights.</param>
    /// <param name="sensorErrors">For each field, the error of its sensor in each measured value.</param>
    public static Reconstruction Reconstruct(Record record, Mesh mesh, double[][] fields, double[][] sensorErrors)
    {
        var grid = Of(record, mesh);
        double[] InUnits(Series series, double[] values) => Array.ConvertAll(values, value => series.Mean + (series.Spread * value));
        return new(
            new(grid, record.Fields.Select((series, field) =>
                new Field(series.Name, InUnits(series, mesh.Sample(fields[field], LevelsOf(grid, record)))) { IsInput = series.IsInput })),
            [.. record.Fields.Select((series, field) => new FittedReadings(
                InUnits(series, ValuesAt(record, series, mesh, fields[field])),
                    Array.ConvertAll(sensorErrors[field], error => series.Spread * error)))]);
    }

    private static double[] ValuesAt(Record record, Series series, Mesh mesh, double[] weights)
    {
        const int Chunk = 4096;
        if (record.Levels.Aggregate(1.0, (points, along) => points * along.Length) <= 8.0 * series.Values.Length && record.Rank > 2)
        {
            var lattice = mesh.Sample(weights, record.Levels);
            return [.. Enumerable.Range(0, series.Values.Length).Select(value =>
                lattice[Enumerable.Range(0, record.Rank)
                    .Aggregate(0, (at, axis) => (at * record.Levels[axis].Length) + series.Places[axis][value])])];
        }

        var values = new double[series.Values.Length];
        for (var first = 0; first < values.Length; first += Chunk)
        {
            var end = Math.Min(values.Length, first + Chunk);
            mesh.RowsAt(Array.ConvertAll(series.Points, along => along[first..end])).Times(weights).CopyTo(values, first);
        }

        return values;
    }
}
