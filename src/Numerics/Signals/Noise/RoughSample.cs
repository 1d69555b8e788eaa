namespace GpIdent.Numerics;

/// <summary>
/// The fourth difference along all axes at a sample of places. It leaves little of a smooth field, and all of white noise.
/// </summary>
/// <param name="Grid">The field's grid.</param>
/// <param name="Centres">The flat index of the middle of each stencil.</param>
/// <param name="Sizes">The absolute difference there.</param>
/// <param name="Values">The field's local mean there.</param>
internal sealed record RoughSample(Grid Grid, int[] Centres, double[] Sizes, double[] Values)
{
    private const int Order = 4;
    private const int MostSamples = 20_000;
    private const int MostProducts = 4_000_000;
    private const int FewestMeasured = 500;
    private const double MostLostShare = 0.05;

    /// <summary>The standard deviation of white noise that would leave such differences.</summary>
    public double Level { get; } = NoiseEstimate.RobustDeviation([.. Sizes]);

    /// <summary>Differences that touch a filled-in value are left out while enough others remain.</summary>
    public static RoughSample Take(Grid grid, Field field)
    {
        var orders = Array.ConvertAll(grid.Shape(), length => Math.Min(Order, length - 1));
        var (offsets, taps) = Stencil(grid, orders);
        var corners = Corners(grid, orders, Math.Min(MostSamples, MostProducts / taps.Length));
        var (sizes, means, measured) = (new double[corners.Length], new double[corners.Length], new List<int>(corners.Length));
        var weight = taps.Sum(Math.Abs);
        var values = field.Values.Span;
        var filled = field.Filled.Span;
        for (var sample = 0; sample < corners.Length; sample++)
        {
            var (sum, mean, lostShare) = (0.0, 0.0, 0.0);
            for (var tap = 0; tap < taps.Length; tap++)
            {
                var point = corners[sample] + offsets[tap];
                (sum, mean) = (sum + (taps[tap] * values[point]), mean + (Math.Abs(taps[tap]) * values[point]));
                lostShare += filled.IsEmpty || filled.BinarySearch(point) < 0 ? 0 : taps[tap] * taps[tap];
            }

            (sizes[sample], means[sample]) = (Math.Abs(sum), mean / weight);
            if (lostShare < MostLostShare)
            {
                measured.Add(sample);
            }
        }

        int[] used = measured.Count >= Math.Min(corners.Length, FewestMeasured) ? [.. measured] : [.. Enumerable.Range(0, corners.Length)];
        var middle = orders.Select((order, axis) => order / 2 * grid.Stride(axis)).Sum();
        return new(grid, Array.ConvertAll(used, i => corners[i] + middle), Array.ConvertAll(used, i => sizes[i]),
            Array.ConvertAll(used, i => means[i]));
    }

    // In ascending order, so that neighbouring samples share what is in the cache.
    private static int[] Corners(Grid grid, int[] orders, int most)
    {
        int[] room = [.. grid.Axes.Zip(orders, (axis, order) => axis.Count - order)];
        int[] strides = [.. Enumerable.Range(0, grid.Rank).Select(grid.Stride)];
        var total = Tensors.Size(room);
        var corners = new int[Math.Min(total, most)];
        for (var sample = 0; sample < corners.Length; sample++)
        {
            var rest = LineSample.Spread(sample, corners.Length, total);
            for (var axis = room.Length - 1; axis >= 0; axis--)
            {
                corners[sample] += rest % room[axis] * strides[axis];
                rest /= room[axis];
            }
        }

        Array.Sort(corners);
        return corners;
    }

    private static (int[] Offsets, double[] Taps) Stencil(Grid grid, int[] orders)
    {
        int[] offsets = [0];
        double[] taps = [1];
        for (var axis = 0; axis < grid.Rank; axis++)
        {
            var (along, stride) = (NoiseEstimate.Difference(orders[axis]), grid.Stride(axis));
            offsets = [.. offsets.SelectMany(offset => Enumerable.Range(0, along.Length).Select(i => offset + (i * stride)))];
            taps = [.. taps.SelectMany(tap => along.Select(weight => tap * weight))];
        }

        return (offsets, taps);
    }
}
