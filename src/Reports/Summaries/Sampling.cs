namespace GpIdent.Reports;

/// <summary>Picks the few points of a large grid that a summary or a plot needs.</summary>
internal static class Sampling
{
    /// <summary>Up to <paramref name="most"/> evenly spread indices, the first and the last included.</summary>
    public static int[] Spread(int count, int most)
    {
        var indices = new int[Math.Min(count, most)];
        for (var i = 1; i < indices.Length; i++)
        {
            indices[i] = (int)Math.Round(i * (count - 1.0) / (indices.Length - 1));
        }

        return indices;
    }

    /// <summary>Up to <paramref name="most"/> ascending indices, uneven so that they keep step with no cycle in the data.</summary>
    public static int[] Scatter(int count, int most)
    {
        // One from each stretch, at a place that the golden ratio keeps from repeating.
        var (golden, stretches) = ((Math.Sqrt(5) - 1) / 2, Math.Min(count, most));
        int StartOf(int stretch) => (int)((long)stretch * count / stretches);
        return [.. Enumerable.Range(0, stretches).Select(i => StartOf(i) + (int)(i * golden % 1 * (StartOf(i + 1) - StartOf(i))))];
    }

    /// <summary>Indices per axis, with at most <paramref name="budget"/> combinations. What short axes spare goes to long ones.</summary>
    public static int[][] Lattice(IReadOnlyList<int> shape, int budget)
    {
        var points = new int[shape.Count][];
        var (axesLeft, room) = (shape.Count, (double)budget);
        foreach (var axis in Enumerable.Range(0, shape.Count).OrderBy(axis => shape[axis]))
        {
            points[axis] = Spread(shape[axis], Math.Max(1, (int)Math.Pow(room, 1.0 / axesLeft--)));
            room /= points[axis].Length;
        }

        return points;
    }

    /// <summary>A field at all combinations of some indices per axis, row-major. NaN where it was not measured or has ended.</summary>
    public static double[] Pick(Grid grid, Field field, IReadOnlyList<int[]> points)
    {
        int[] lines = [0];
        for (var axis = 0; axis < grid.Rank - 1; axis++)
        {
            var (stride, indices) = (grid.Stride(axis), points[axis]);
            lines = [.. lines.SelectMany(_ => indices, (start, index) => start + (index * stride))];
        }

        return
        [
            .. lines.SelectMany(_ => points[^1], (start, time) =>
                time < grid.Time.Count && field.Filled.Span.BinarySearch(start + time) < 0 ? field.Values.Span[start + time] : double.NaN),
        ];
    }
}
