using GpIdent.Numerics;

namespace GpIdent.Simulation;

/// <summary>Gaussian noise that is the same, bit for bit, on every platform and in every release.</summary>
public static class Noise
{
    /// <summary>Returns a copy of a trajectory with independent noise on every value of every field.</summary>
    /// <param name="trajectory">The clean data.</param>
    /// <param name="percent">The noise's standard deviation as a percentage of each field's.</param>
    /// <param name="seed">Picks the draw. The same seed at another level gives the same noise, scaled.</param>
    /// <exception cref="InputException">The percentage is negative or not finite.</exception>
    public static Trajectory Add(Trajectory trajectory, double percent, long seed)
    {
        ArgumentNullException.ThrowIfNull(trajectory);
        if (!(percent >= 0 && double.IsFinite(percent)))
        {
            throw new InputException(FormattableString.Invariant($"The noise level is {percent}%. Give a percentage of 0 or more."));
        }

        if (percent == 0)
        {
            return trajectory;
        }

        // The seed is scrambled first, since nearby states would give one stream at two offsets.
        var state = (ulong)seed;
        state = Next(ref state);
        var fields = new List<Field>();
        foreach (var field in trajectory.Fields)
        {
            var values = field.Values.ToArray();
            AddNormal(values, percent / 100 * NoiseEstimate.Spread(values), ref state);
            fields.Add(field with { Values = values });
        }

        return new(trajectory.Grid, fields) { Supplied = trajectory.Supplied };
    }

    /// <summary>The same for values at any points. On a full grid it draws the same numbers.</summary>
    internal static Observations AddTo(Observations observations, double percent, long seed) => percent == 0
        ? observations
        : observations.WithValues(
            fields =>
            {
                var state = (ulong)seed;
                state = Next(ref state);
                return [.. fields.Select(field =>
                {
                    var values = field.Values.ToArray();
                    AddNormal(values, percent / 100 * NoiseEstimate.Spread(values), ref state);
                    return field with { Values = values };
                })];
            },
            trajectory => Add(trajectory, percent, seed));

    /// <summary>Marsaglia's polar method.</summary>
    private static void AddNormal(double[] values, double deviation, ref ulong state)
    {
        const double Unit = 1.0 / (1L << 52);
        for (var i = 0; i < values.Length;)
        {
            var (first, second) = (((long)Next(ref state) >> 11) * Unit, ((long)Next(ref state) >> 11) * Unit);
            var square = (first * first) + (second * second);
            if (square is > 0 and < 1)
            {
                var scale = deviation * Math.Sqrt(-2 * Logarithm(square) / square);
                values[i++] += first * scale;
                if (i < values.Length)
                {
                    values[i++] += second * scale;
                }
            }
        }
    }

    /// <summary>SplitMix64.</summary>
    private static ulong Next(ref ulong state)
    {
        var bits = state += 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }

    /// <summary>From basic arithmetic alone, since the last bit of <see cref="Math.Log(double)"/> depends on the platform.</summary>
    private static double Logarithm(double value)
    {
        var bits = BitConverter.DoubleToInt64Bits(value);
        var exponent = (bits - BitConverter.DoubleToInt64Bits(0.7071067811865476)) >> 52;
        var mantissa = BitConverter.Int64BitsToDouble(bits - (exponent << 52));
        var ratio = (mantissa - 1) / (mantissa + 1);
        var (square, series) = (ratio * ratio, 0.0);
        foreach (var weight in (ReadOnlySpan<double>)[1.0 / 17, 1.0 / 15, 1.0 / 13, 1.0 / 11, 1.0 / 9, 1.0 / 7, 1.0 / 5, 1.0 / 3, 1])
        {
            series = (series * square) + weight;
        }

        return (2 * ratio * series) + (exponent * 0.6931471805599453);
    }
}
