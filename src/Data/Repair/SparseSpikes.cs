using GpIdent.Numerics;

namespace GpIdent.Data;

/// <summary>
/// Finds spikes where there is no fine grid to judge by: along each sensor's trace, along each of a few frames, or among scattered points.
/// Values are never compared across the gap between sparse sensors, so an offset or a steep gradient is no spike.
/// </summary>
internal static class SparseSpikes
{
    /// <summary>An axis with fewer points than this is too coarse for <see cref="SpikeFinder"/> to see all spikes.</summary>
    public const int Fine = 32;

    private const int Reach = 4, FewestInLine = 16, Neighbours = 40;
    private const double StepMultiple = 3, NoiseMultiple = 7, LeastShareOfSpread = 0.05;

    /// <summary>The spikes along the longest axis of a lattice.</summary>
    public static IEnumerable<int> OnLattice(double[] values, Grid grid, double spread)
    {
        var axis = grid.Time.Count >= Fine ? grid.Rank - 1 : Array.IndexOf(grid.Shape(), grid.Shape().Max());
        var (stride, length, frames) = (grid.Stride(axis), grid.Axes[axis].Count, grid.Time.Count);
        var found = Enumerable.Range(0, values.Length / length).Select(line => (line / stride * stride * length) + (line % stride))
            .SelectMany(start =>
                Along([.. Enumerable.Range(0, length).Select(i => start + (i * stride))], values, spread, axis == grid.Rank - 1));

        // Across a frame, a sensor with an offset stands out in the same way each time.
        double Bend(int point) => values[point] - ((values[point - stride] + values[point + stride]) / 2);
        bool IsLasting(int point) => point / stride % length is var index && (index == 0 || index == length - 1
            || new[] { -1, 1 }.Any(step =>
                (uint)((point % frames) + step) < frames && Bend(point + step) / Bend(point) > 1 / StepMultiple));
        return axis == grid.Rank - 1 ? found : found.Where(point => !IsLasting(point));
    }

    /// <summary>The spikes among points with a coordinate along each axis, time last.</summary>
    public static IEnumerable<int> AtPoints(double[] values, double[][] at)
    {
        var spread = NoiseEstimate.Spread(Array.FindAll(values, double.IsFinite));
        var sensors = new ObservedField("u", [.. at.Select(along => (ReadOnlyMemory<double>)along)], values).Sensors();
        return values.Length >= Fine * sensors.Length
            ? sensors.SelectMany(trace => Along(trace, values, spread, isTrace: true))
            : Among(values, at, spread);
    }

    /// <summary>A spike steps away from a line and straight back, by far more than the noise and than any other step nearby.</summary>
    private static IEnumerable<int> Along(int[] line, double[] values, double spread, bool isTrace)
    {
        var points = Array.FindAll(line, point => !double.IsNaN(values[point]));
        if (points.Length < FewestInLine)
        {
            yield break;
        }

        // The last value of a trace is judged as if the line went back. The first may be a real start, as at a wall that is then heated.
        var steps = new double[points.Length - (isTrace ? 0 : 1)];
        for (var i = 0; i < steps.Length; i++)
        {
            steps[i] = values[points[i + 1 < points.Length ? i + 1 : i - 1]] - values[points[i]];
        }

        // Coarse digits leave most steps zero, and then the usual one is a single digit.
        var sizes = Array.FindAll(Array.ConvertAll(steps, Math.Abs), size => size > 0);
        Array.Sort(sizes);
        var least = sizes.Length == 0
            ? double.PositiveInfinity
            : Math.Max(NoiseMultiple * sizes[sizes.Length / 2], LeastShareOfSpread * spread);
        for (var i = 1; i < steps.Length; i++)
        {
            var height = steps[i - 1] * steps[i] < 0 ? Math.Min(Math.Abs(steps[i - 1]), Math.Abs(steps[i])) : 0;
            if (height > least && height > StepMultiple * Math.Abs(steps[i - 1] + steps[i]) && StandsAlone(steps, i, height))
            {
                yield return points[i];
            }
        }
    }

    private static bool StandsAlone(double[] steps, int at, double height) => Enumerable.Range(at - 1 - Reach, (2 * Reach) + 2)
        .Count(near => (uint)near < steps.Length && StepMultiple * Math.Abs(steps[near]) > height) == 2;

    /// <summary>A spike lies outside the values around it by more than they range, and by twice the field's spread.</summary>
    private static IEnumerable<int> Among(double[] values, double[][] at, double spread)
    {
        var side = Math.Max(1, (int)Math.Round(3 * Math.Pow((double)values.Length / Neighbours, 1.0 / at.Length)));
        var ranges = Array.ConvertAll(at, along => (Low: along.Min(), Width: Math.Max(along.Max() - along.Min(), double.Epsilon)));

        // A border of empty cells keeps the block around a cell from wrapping to the next row.
        int CellOf(int point) =>
            at.Select((along, axis) => Math.Min(side - 1, (int)((along[point] - ranges[axis].Low) / ranges[axis].Width * side)))
            .Aggregate(0, (cell, index) => (cell * (side + 2)) + index + 1);
        var cells = Enumerable.Range(0, values.Length).Where(point => !double.IsNaN(values[point])).ToLookup(CellOf);
        var block = Scatter.Sums([.. at.Select((_, axis) => (int)Math.Pow(side + 2, axis)).Select(stride => new[] { -stride, 0, stride })]);
        foreach (var cell in cells)
        {
            var near = block.SelectMany(offset => cells[cell.Key + offset]).Select(point => values[point]).ToArray();
            if (near.Length >= FewestInLine)
            {
                // The two outermost on each side may be spikes themselves.
                Array.Sort(near);
                var (low, high) = (near[2], near[^3]);
                foreach (var point in cell.Where(point =>
                    Math.Max(low - values[point], values[point] - high) > Math.Max(high - low, 2 * spread)))
                {
                    yield return point;
                }
            }
        }
    }
}
