using System.Runtime.Intrinsics;

namespace GpIdent.Numerics;

/// <summary>Measures white noise by what high differences leave of a field.</summary>
internal static class NoiseEstimate
{
    private const int CentreSamples = 4096;
    private const int PointsPerTask = 1 << 19;
    private const double MedianOfAbsoluteNormal = 0.6744897501960817;

    /// <summary>The standard deviation of white noise, from the median absolute fourth difference along all axes.</summary>
    public static double Level(Grid grid, Field field) => RoughSample.Take(grid, field).Level;

    /// <summary>The standard deviation of a Gaussian whose absolute values have the median of these, which are sorted in place.</summary>
    public static double RobustDeviation(double[] sizes)
    {
        Array.Sort(sizes);
        return sizes[sizes.Length / 2] / MedianOfAbsoluteNormal;
    }

    /// <summary>The root mean square of what varies from point to point along one axis. White noise gives its own level.</summary>
    public static double Roughness(Grid grid, Field field, int axis)
    {
        var taps = Difference(Math.Min(8, grid.Axes[axis].Count - 1));
        var (sum, count) = (0.0, 0);
        foreach (var line in LineSample.Take(field.Values.Span, grid.Shape(), axis, 128))
        {
            for (var start = 0; start + taps.Length <= line.Length; start++, count++)
            {
                var difference = Vectors.Dot(taps, line.AsSpan(start));
                sum += difference * difference;
            }
        }

        return Math.Sqrt(sum / count);
    }

    /// <summary>The standard deviation of all values about their mean.</summary>
    public static double Spread(ReadOnlySpan<double> values)
    {
        var (sum, square) = Moments(values, Centre(values));
        return Deviation(sum, square, values.Length);
    }

    /// <summary>The same for a whole field, on all threads.</summary>
    public static double Spread(Field field, RunContext context)
    {
        var (centre, count) = (Centre(field.Values.Span), field.Values.Length);
        var parts = ((count - 1) / PointsPerTask) + 1;
        var (sums, squares) = (new double[parts], new double[parts]);
        context.For(parts, part =>
        {
            var first = part * PointsPerTask;
            (sums[part], squares[part]) = Moments(field.Values.Span.Slice(first, Math.Min(PointsPerTask, count - first)), centre);
        });
        return Deviation(sums.Sum(), squares.Sum(), count);
    }

    /// <summary>The mean of a scattered sample of the values.</summary>
    public static double Centre(ReadOnlySpan<double> values)
    {
        var (count, sum) = (Math.Min(values.Length, CentreSamples), 0.0);
        for (var sample = 0; sample < count; sample++)
        {
            sum += values[LineSample.Spread(sample, count, values.Length)];
        }

        return sum / count;
    }

    /// <summary>The weights of a difference of some order, scaled to pass white noise unchanged.</summary>
    public static double[] Difference(int order)
    {
        var taps = new double[order + 1];
        taps[0] = 1;
        for (var i = 1; i <= order; i++)
        {
            taps[i] = -taps[i - 1] * (order - i + 1) / i;
        }

        Vectors.Scale(taps, 1 / Math.Sqrt(Vectors.Dot(taps, taps)));
        return taps;
    }

    // One pass suffices around a centre near the mean. This sets the size of seeded noise, so all machines use one vector width.
    private static (double Sum, double Square) Moments(ReadOnlySpan<double> values, double centre)
    {
        var i = 0;
        Vector128<double> sums = default, squares = default;
        for (var centres = Vector128.Create(centre); i + 4 <= values.Length; i += 4)
        {
            var (low, high) = (Vector128.Create(values[i..]) - centres, Vector128.Create(values[(i + 2)..]) - centres);
            (sums, squares) = (sums + (low + high), squares + ((low * low) + (high * high)));
        }

        var (sum, square) = (Vector128.Sum(sums), Vector128.Sum(squares));
        foreach (var value in values[i..])
        {
            (sum, square) = (sum + (value - centre), square + ((value - centre) * (value - centre)));
        }

        return (sum, square);
    }

    private static double Deviation(double sum, double square, int count) => Math.Sqrt(Math.Max(square - (sum / count * sum), 0) / count);
}
