namespace GpIdent.Simulation;

/// <summary>Random numbers that are the same on every platform and in every release, as <see cref="Random"/>'s need not be.</summary>
internal sealed class SeededRandom
{
    // From this mean on, a rounded Gaussian stands in for Poisson's distribution.
    private const double ManyCounts = 30;

    private ulong state;

    public SeededRandom(long seed)
    {
        // The seed is scrambled first, since nearby states would give one stream at two offsets.
        state = (ulong)seed;
        state = Next();
    }

    public double Uniform(double low = 0, double high = 1) => low + ((high - low) * (Next() >> 11) / (1L << 53));

    /// <summary>A whole number between two others, both included.</summary>
    public int Whole(int least, int most) => least + (int)Uniform(0, most - least + 1);

    public bool Chance(double probability) => Uniform() < probability;

    public int Sign() => Chance(0.5) ? 1 : -1;

    public double[] Normal(int count)
    {
        var values = new double[count];
        AddNormal(values, 1);
        return values;
    }

    public double Poisson(double mean)
    {
        if (mean >= ManyCounts)
        {
            Span<double> count = [mean];
            AddNormal(count, Math.Sqrt(mean));
            return Math.Max(Math.Round(count[0]), 0);
        }

        var arrivals = 0;
        for (var time = -Logarithm(1 - Uniform()); time < mean; time -= Logarithm(1 - Uniform()))
        {
            arrivals++;
        }

        return arrivals;
    }

    /// <summary>Adds Gaussian noise, by Marsaglia's polar method.</summary>
    public void AddNormal(Span<double> values, double deviation)
    {
        const double Unit = 1.0 / (1L << 52);
        for (var i = 0; i < values.Length;)
        {
            var (first, second) = (((long)Next() >> 11) * Unit, ((long)Next() >> 11) * Unit);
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
    private ulong Next()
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
