namespace GpIdent.Plugins.Differentiation;

/// <summary>A field with its standard deviation and its noise.</summary>
internal sealed record MeasuredField(Field Field, double Spread, NoiseModel Noise)
{
    /// <summary>The variance of the offsets and gains together.</summary>
    public double LineVariance { get; } = Noise.LineVariance(NoiseEstimate.Centre(Field.Values.Span), Spread);

    /// <summary>Along each axis, the wave number where the signal ends.</summary>
    public double[] Cutoffs { get; init; } = [];
}
