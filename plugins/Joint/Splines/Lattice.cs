namespace GpIdent.Plugins.Joint;

/// <summary>All combinations of some coordinates per axis.</summary>
internal static class Lattice
{
    /// <summary>The coordinates of every point along each axis, in row-major order.</summary>
    public static double[][] Points(IReadOnlyList<double[]> levels)
    {
        var (count, points) = (Tensors.Size([.. levels.Select(along => along.Length)]), new double[levels.Count][]);
        for (int axis = levels.Count - 1, stride = 1; axis >= 0; stride *= levels[axis--].Length)
        {
            var along = levels[axis];
            points[axis] = new double[count];
            for (var point = 0; point < count; point++)
            {
                points[axis][point] = along[point / stride % along.Length];
            }
        }

        return points;
    }

    /// <summary>Even coordinates from 0 to 1.</summary>
    public static double[] Even(int count) => [.. Enumerable.Range(0, count).Select(i => i / (count - 1.0))];
}
