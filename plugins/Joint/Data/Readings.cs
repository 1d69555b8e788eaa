namespace GpIdent.Plugins.Joint;

/// <summary>
/// A field's values, averaged over bins that are small beside a mesh's cells. So the cost follows the dynamics, not the logger.
/// </summary>
internal sealed class Readings
{
    private readonly Lazy<int[]> neighbours;
    private readonly double[][] variances;

    public Readings(Series series, double[][] levels, Mesh mesh, int perCell)
    {
        var keys = new long[series.Values.Length];
        for (var axis = 0; axis < mesh.Rank; axis++)
        {
            var (along, count) = (mesh.Axes[axis], perCell * mesh.Axes[axis].Cells);
            var isKept = levels[axis].Length <= count || (series.Sensors.Length > 0 && axis < mesh.Rank - 1);
            for (var value = 0; value < keys.Length; value++)
            {
                var bin = isKept ? series.Places[axis][value] : (int)(along.Spacing.ShareAt(series.Points[axis][value]) * count);
                keys[value] = (keys[value] * Math.Max(count, levels[axis].Length)) + (isKept ? bin : Math.Min(bin, count - 1));
            }
        }

        long[] bins = [.. keys.Distinct()];
        Array.Sort(bins);
        BinOf = Array.ConvertAll(keys, key => Array.BinarySearch(bins, key));
        Weights = new double[bins.Length];
        Array.ForEach(BinOf, bin => Weights[bin]++);
        (Values, Points) = (Means(series.Values), Array.ConvertAll(series.Points, Means));
        variances = [.. series.Points.Zip(
            Points, (along, centres) => Means([.. along.Select((z, at) => Math.Pow(z - centres[BinOf[at]], 2))]))];
        Vectors.Scale(Weights, 1 / Weights.Average());
        (SensorCount, SensorOf) = (series.Sensors.Length, new int[series.Sensors.Length > 0 ? bins.Length : 0]);
        foreach (var (sensor, values) in series.Sensors.Index())
        {
            Array.ForEach(values, value => SensorOf[BinOf[value]] = sensor);
        }

        neighbours = new(() => NearestLater(mesh));
    }

    public int Count => Values.Length;

    public double[] Values { get; }

    public double[][] Points { get; }

    /// <summary>The precision of each reading, relative to the average.</summary>
    public double[] Weights { get; }

    /// <summary>The reading that each measured value went into.</summary>
    public int[] BinOf { get; }

    public int SensorCount { get; }

    /// <summary>The sensor of each reading. Empty where there are no fixed sensors.</summary>
    public int[] SensorOf { get; }

    /// <summary>For each reading, a later one close by, or -1. A pattern in residuals shows as a likeness between the two.</summary>
    public int[] Neighbours => neighbours.Value;

    /// <summary>The rows that give a field's mean over each bin. Its value at the centre would be off by the curvature.</summary>
    public SparseRows RowsOn(Mesh mesh)
    {
        var rows = mesh.RowsAt(Points);
        foreach (var (axis, spreads) in variances.Index().Where(entry => entry.Item.Max() > 1e-20))
        {
            var curvatures = mesh.RowsAt(Points, [.. mesh.Axes.Select((_, other) => other == axis ? 2 : 0)]);
            for (var reading = 0; reading < Count; reading++)
            {
                Vectors.AddScaled(curvatures.ValuesOf(reading), spreads[reading] / 2, rows.Values.AsSpan(reading * rows.Width, rows.Width));
            }
        }

        return rows;
    }

    private double[] Means(double[] values)
    {
        var means = new double[Weights.Length];
        for (var value = 0; value < values.Length; value++)
        {
            means[BinOf[value]] += values[value] / Weights[BinOf[value]];
        }

        return means;
    }

    // Readings are sorted by position and then by time, so their close neighbours are among the next few hundred.
    private int[] NearestLater(Mesh mesh)
    {
        const int Window = 200;
        double[][] cells = [.. mesh.Axes.Select((axis, at) => Array.ConvertAll(Points[at], z => axis.Spacing.ShareAt(z) * axis.Cells))];
        var nearest = new int[Count];
        for (var reading = 0; reading < Count; reading++)
        {
            (nearest[reading], var least) = (-1, double.PositiveInfinity);
            for (var other = reading + 1; other < Math.Min(Count, reading + Window); other++)
            {
                double distance = 0;
                foreach (var along in cells)
                {
                    distance += (along[other] - along[reading]) * (along[other] - along[reading]);
                }

                (nearest[reading], least) = distance < least ? (other, distance) : (nearest[reading], least);
            }
        }

        return nearest;
    }
}
