namespace GpIdent.Numerics;

/// <summary>Finds whether the size of the noise depends on the field's value, and then whether what is left depends on the place.</summary>
internal static class NoiseSizes
{
    private const int MostBins = 12;
    private const int FewestPerBin = 250;

    // In the logarithm of a variance from n differences that overlap, the standard error is about this over the root of n.
    private const double Scatter = 4.5;
    private const double ClearErrors = 6;

    // A variance that changes by less does no harm.
    private const double LeastRatio = 3;

    // No value is trusted to be more exact than this share of the variance at the noisiest.
    private const double LeastShare = 1e-3;

    public static NoiseModel Of(RoughSample sample)
    {
        var (grid, sizes) = (sample.Grid, sample.Sizes.ToArray());
        var (byValue, byPlace) = (Profile(sample.Values, sizes), new Dictionary<int, NoiseProfile>());
        for (var axis = 0; axis < grid.Rank; axis++)
        {
            var (stride, count) = (grid.Stride(axis), grid.Axes[axis].Count);
            if (Profile(Array.ConvertAll(sample.Centres, centre => (double)(centre / stride % count)), sizes) is { } profile)
            {
                byPlace[axis] = profile;
            }
        }

        return NoiseModel.White(byValue is null && byPlace.Count == 0 ? sample.Level : NoiseEstimate.RobustDeviation(sizes)) with
        {
            ByValue = byValue,
            ByPlace = byPlace,
        };
    }

    // The variance against some position, with a mean of 1, or null if it is level. The sizes are divided by what it explains.
    private static NoiseProfile? Profile(double[] positions, double[] sizes)
    {
        var bins = Math.Min(MostBins, sizes.Length / FewestPerBin);
        if (bins < 2)
        {
            return null;
        }

        double[] keys = [.. positions], sorted = [.. sizes], knots = new double[bins], variances = new double[bins];
        Array.Sort(keys, sorted);
        for (var bin = 0; bin < bins; bin++)
        {
            var (first, end) = (bin * sizes.Length / bins, (bin + 1) * sizes.Length / bins);
            (knots[bin], variances[bin]) = (keys[first..end].Average(), Math.Pow(NoiseEstimate.RobustDeviation(sorted[first..end]), 2));
        }

        var (greatest, mean) = (variances.Max(), variances.Average());
        if (!(greatest > variances.Min() * Math.Max(LeastRatio, Math.Exp(ClearErrors * Scatter / Math.Sqrt(sizes.Length / bins)))))
        {
            return null;
        }

        // The outermost bins may reach far, as a field's largest values do. Where the noise grows toward them, it goes on growing.
        double Beyond(Index last, Index inner, double end) => variances[last] <= variances[inner] || knots[last] == knots[inner]
            ? variances[last] : double.Lerp(variances[inner], variances[last], (end - knots[inner]) / (knots[last] - knots[inner]));
        variances = [Beyond(0, Math.Min(2, bins - 1), keys[0]), .. variances, Beyond(^1, ^Math.Min(3, bins), keys[^1])];
        var profile = new NoiseProfile(
            [keys[0], .. knots, keys[^1]], Array.ConvertAll(variances, variance => Math.Max(variance, LeastShare * greatest) / mean));
        for (var i = 0; i < sizes.Length; i++)
        {
            sizes[i] /= Math.Sqrt(profile.At(positions[i]));
        }

        return profile;
    }
}
