namespace GpIdent.Numerics;

/// <summary>A fair sample of the lines that run along one axis of an array.</summary>
internal static class LineSample
{
    /// <summary>At most <paramref name="most"/> lines, each in a new array.</summary>
    public static double[][] Take(ReadOnlySpan<double> values, int[] shape, int axis, int most)
    {
        var (count, stride) = (shape[axis], Tensors.Size(shape.AsSpan((axis + 1)..)));
        var total = values.Length / count;
        var lines = new double[Math.Min(total, most)][];
        for (var i = 0; i < lines.Length; i++)
        {
            var line = Spread(i, lines.Length, total);
            var first = (line / stride * stride * count) + (line % stride);
            lines[i] = new double[count];
            for (var point = 0; point < count; point++)
            {
                lines[i][point] = values[first + (point * stride)];
            }
        }

        return lines;
    }

    /// <summary>
    /// The place of a sample among all items. The golden ratio spreads samples evenly without falling in step with any axis.
    /// </summary>
    public static int Spread(int sample, int samples, int total) =>
        samples == total ? sample : (int)(total * (sample * 0.6180339887498949 % 1));
}
