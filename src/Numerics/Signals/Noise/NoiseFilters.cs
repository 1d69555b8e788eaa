namespace GpIdent.Numerics;

/// <summary>What linear filters let through of a <see cref="NoiseModel"/>.</summary>
internal static class NoiseFilters
{
    private const int PassbandSamples = 24;

    /// <summary>The variance of a weighted sum along an axis of a part, over that of one value.</summary>
    public static double Passed(this NoisePart part, int axis, ReadOnlySpan<double> weights, bool isPeriodic = false)
    {
        var correlations = part.Along(axis);
        var sum = Vectors.Dot(weights, weights);
        for (var distance = 1; distance <= Math.Min(correlations.Length, weights.Length - 1); distance++)
        {
            sum += 2 * correlations[distance - 1] * (Vectors.Dot(weights[distance..], weights)
                + (isPeriodic ? Vectors.Dot(weights[^distance..], weights) : 0));
        }

        return Math.Max(sum, 0);
    }

    /// <summary>A part's mean power along an axis up to a frequency, over that of white noise of the same variance.</summary>
    /// <param name="part">The part.</param>
    /// <param name="axis">The axis' position in the grid.</param>
    /// <param name="angle">The frequency, in radians per point.</param>
    /// <param name="order">The power of the frequency that weights the mean, as in a product of derivatives.</param>
    public static double Density(this NoisePart part, int axis, double angle, int order = 0)
    {
        var correlations = part.Along(axis);
        if (correlations.IsEmpty)
        {
            return 1;
        }

        double sum = 0, total = 0;
        for (var sample = 0.5; sample < PassbandSamples; sample++)
        {
            var (frequency, weight, power) = (Math.Min(angle, Math.PI) * sample / PassbandSamples, Math.Pow(sample, order), 1.0);
            for (var distance = 1; distance <= correlations.Length; distance++)
            {
                power += 2 * correlations[distance - 1] * Math.Cos(distance * frequency);
            }

            (sum, total) = (sum + (weight * Math.Max(power, 0)), total + weight);
        }

        return sum / total;
    }

    /// <summary>The variance of the errors that the points in space keep, given the field's mean and spread.</summary>
    public static double LineVariance(this NoiseModel model, double mean, double spread) =>
        (model.Offsets * model.Offsets) + (model.Gains * model.Gains * ((spread * spread) + Math.Pow(mean - model.GainPivot, 2)));

    /// <summary>At each point in space, the mean over time of <see cref="NoiseModel.Size"/>.</summary>
    public static double[] MeanSizes(this NoiseModel model, Grid grid, Field field)
    {
        var (times, point) = (grid.Time.Count, new int[grid.Rank]);
        var (means, frames) = (new double[grid.PointCount / times], Math.Min(times, PassbandSamples));
        for (var line = 0; line < means.Length; line++)
        {
            for (var axis = 0; axis < grid.Rank - 1; axis++)
            {
                point[axis] = line * times / grid.Stride(axis) % grid.Axes[axis].Count;
            }

            for (var frame = 0; frame < frames; frame++)
            {
                point[^1] = (int)((frame + 0.5) * times / frames);
                means[line] += model.Size(field.Values.Span[(line * times) + point[^1]], point) / frames;
            }
        }

        return means;
    }

    /// <summary>The model with its white noise raised, if need be, to a least standard deviation.</summary>
    public static NoiseModel AtLeast(this NoiseModel model, double level) => model with
    {
        Parts =
        [
            new(Math.Max(model.Parts.Where(part => part.IsWhite).Sum(part => part.Variance), level * level), []),
            .. model.Parts.Where(part => !part.IsWhite),
        ],
    };
}
