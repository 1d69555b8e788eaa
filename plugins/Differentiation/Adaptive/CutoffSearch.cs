namespace GpIdent.Plugins.Differentiation;

/// <summary>Chooses how much to smooth along each axis, by the least estimated risk (Mallows' Cp).</summary>
internal static class CutoffSearch
{
    private const double Growth = 1.15;
    private const int SampledLines = 192;
    private const int SampledPlaces = 32;

    // The cost of a fit on an open axis grows with the cube of this.
    private const int MostWaves = 1000;

    /// <summary>
    /// The cut-off along each axis. Time goes first, and each later axis sees only the noise that the earlier ones let through.
    /// </summary>
    public static double[] Run(
        ReadOnlyMemory<double> values, FourierModes[] modes, NoiseModel noise, double lineVariance, double?[] given, RunContext context)
    {
        NoisePart[] parts = [.. noise.Parts];
        var shape = modes.Select(along => along.Axis.Count).ToArray();
        var cutoffs = new double[modes.Length];
        for (var axis = modes.Length - 1; axis >= 0; axis--)
        {
            cutoffs[axis] = given[axis] ?? Best(LineSample.Take(values.Span, shape, axis, SampledLines), modes[axis], axis, parts, context);
            if (axis > 0)
            {
                // Smoothed lines are so alike that a few places along this axis speak for all in the later searches.
                var smoother = new FourierSmoother(modes[axis], cutoffs[axis]);
                var amplitudes = smoother.Analyse(values, shape, axis, context);
                var places = Thin(smoother.Modes(0), modes.Length == 2 ? SampledLines : SampledPlaces);
                values = places.Apply(amplitudes, shape, axis, context, transposed: true);

                // Offsets and gains pass the smoothing in time whole, and are then noise like any other.
                var (share, along) = (smoother.NoiseShare(), axis);
                parts = [.. parts.Select(part => part with { Variance = part.Variance * share * smoother.Density(part, along) }),
                    new(axis == modes.Length - 1 ? lineVariance : 0, [])];
            }
        }

        return cutoffs;
    }

    private static double Best(double[][] sample, FourierModes modes, int axis, NoisePart[] noise, RunContext context)
    {
        foreach (var line in sample)
        {
            // A large offset would swamp the differences of squares below.
            var mean = line.Average();
            foreach (ref var value in line.AsSpan())
            {
                value -= mean;
            }
        }

        var lines = AxisMatrix.FromRows(sample);
        var energy = Vectors.Dot(lines.Values.Span, lines.Values.Span);
        var highest = Math.Min(1.25 * modes.Nyquist, modes.Axis.IsPeriodic ? double.MaxValue : MostWaves * modes.Fundamental);
        var lowest = Math.Min(4 * Math.PI / modes.Axis.Length, modes.Nyquist);
        var (best, leastRisk) = (lowest, double.PositiveInfinity);
        double[] products = [];
        for (var cutoff = lowest; cutoff < highest; cutoff *= Growth)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            var smoother = new FourierSmoother(modes, cutoff);
            var (known, rows) = (products.Length / lines.Rows, 2 * smoother.Waves);
            Array.Resize(ref products, rows * lines.Rows);
            var fresh = new MatrixView(smoother.Modes(0).Values.Span[(known * lines.Columns)..], rows - known, lines.Columns);
            MatrixProduct.Add(fresh, lines.View.Transposed, products.AsSpan(known * lines.Rows), lines.Rows);

            var kept = smoother.NoiseShare() * noise.Sum(part => part.Variance * smoother.Density(part, axis));
            var left = (energy - smoother.Explained(products, lines.Rows)) / lines.Values.Length;
            var risk = left + (2 * kept);
            if (risk < leastRisk)
            {
                (best, leastRisk) = (cutoff, risk);
            }
            else if (cutoff > 1.5 * best && left < 1.3 * noise.Sum(part => part.Variance))
            {
                // Not sooner: while much more than noise is left, a gap in the spectrum may hide signal beyond it.
                break;
            }
        }

        return best;
    }

    private static AxisMatrix Thin(AxisMatrix matrix, int most)
    {
        var count = Math.Min(most, matrix.Columns);
        var values = new double[matrix.Rows * count];
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = matrix[i / count][(int)(((i % count) + 0.5) * matrix.Columns / count)];
        }

        return new(values, matrix.Rows, count);
    }
}
