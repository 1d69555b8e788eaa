using GpIdent.Numerics;

namespace GpIdent.Data;

/// <summary>The size of a field's noise and of its signal, measured on a sample in a way that gaps and spikes do not disturb.</summary>
/// <param name="Noise">The standard deviation of white noise.</param>
/// <param name="Spread">The standard deviation of the values.</param>
internal readonly record struct RobustScales(double Noise, double Spread)
{
    private const int Samples = 2048, Width = 5;

    /// <summary>The golden ratio spreads samples evenly without falling in step with any axis.</summary>
    public static int Sample(int number, int count) => (int)(count * ((number + 0.5) * 0.6180339887498949 % 1));

    public static RobustScales Of(double[] values, Grid grid)
    {
        var (noise, medians) = (double.PositiveInfinity, new List<double>());
        var (window, taps) = (new double[Width], NoiseEstimate.Difference(Width - 1));
        for (var axis = 0; axis < grid.Rank; axis++)
        {
            var (count, stride, differences) = (grid.Axes[axis].Count, grid.Stride(axis), new List<double>());
            for (var sample = 0; sample < Samples && count >= Width; sample++)
            {
                var first = Sample(sample, values.Length);
                first -= Math.Max(0, (first / stride % count) + Width - count) * stride;
                for (var i = 0; i < Width; i++)
                {
                    window[i] = values[first + (i * stride)];
                }

                if (Math.Abs(Vectors.Dot(window, taps)) is var difference && double.IsFinite(difference))
                {
                    differences.Add(difference);
                    Array.Sort(window);
                    medians.Add(window[Width / 2]);
                }
            }

            // What the signal adds to a difference only raises it, so the quietest axis is nearest the truth.
            differences.Sort();
            noise = differences.Count < 20 ? noise : Math.Min(noise, differences[differences.Count / 2] / 0.6745);
        }

        if (!double.IsFinite(noise))
        {
            return new(0, NoiseEstimate.Spread(Array.FindAll(values, double.IsFinite)));
        }

        // A few windows hold three spikes, so the extremes of the medians are clipped too.
        medians.Sort();
        var (low, high) = (medians[medians.Count / 500], medians[^((medians.Count / 500) + 1)]);
        return new(noise, NoiseEstimate.Spread([.. medians.Select(median => Math.Clamp(median, low, high))]));
    }
}
