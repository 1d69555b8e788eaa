namespace GpIdent.Numerics;

/// <summary>Learns a field's <see cref="NoiseModel"/>. The noise is white and of one size unless the data clearly show more.</summary>
internal static class NoiseLearner
{
    /// <summary>The share of a field's spread below which errors have no structure worth knowing: there, it is the signal's.</summary>
    public const double Negligible = 1e-3;

    public static NoiseModel Learn(Grid grid, Field field, double spread)
    {
        var sample = RoughSample.Take(grid, field);
        var model = NoiseModel.White(sample.Level);

        // In one frame, errors that last cannot be told from the field itself.
        if (!(spread > 0) || grid.Time.Count == 1)
        {
            return model;
        }

        if (RoundingError.Of(grid, field, sample.Level) is { } rounded)
        {
            return rounded;
        }

        model = LineErrors.AddTo(sample.Level > Negligible * spread ? NoiseSizes.Of(sample) : model, grid, field, spread);
        return SpectralFloor.Fit(BandPowers.Of(grid, field, model), spread) is { } parts ? model with { Parts = parts } : model;
    }
}
