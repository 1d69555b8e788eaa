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

    /// <summary>A field's values at all combinations of some indices per axis, row-major.</summary>
    public static double[] Pick(Grid grid, Field field, IReadOnlyList<int[]> points) =>
        new Coefficient(grid.Shape(), field.Values, default).ValuesAt(points);
}
