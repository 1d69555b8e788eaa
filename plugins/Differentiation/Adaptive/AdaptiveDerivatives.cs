namespace GpIdent.Plugins.Differentiation;

/// <summary>Smoothed derivatives at three levels, each made when it is first read.</summary>
internal sealed class AdaptiveDerivatives : Derivatives
{
    // Products that are smoothed right at the cut-off invite false terms, which repair the smoothing.
    private const double ProductHeadroom = 1.15;
    private const double LightHeadroom = 2;

    private readonly Grid grid;
    private readonly IReadOnlyList<MeasuredField> spectra;
    private readonly Dictionary<string, Levels> fields;
    private readonly Smoothing? level;

    public AdaptiveDerivatives(Grid grid, FourierModes[] modes, IReadOnlyList<MeasuredField> spectra, RunContext context)
        : this(grid, spectra, spectra.ToDictionary(spectrum => spectrum.Field.Name, spectrum =>
            Prepare(grid, modes, spectrum, context)), null)
    {
    }

    private AdaptiveDerivatives(Grid grid, IReadOnlyList<MeasuredField> spectra, Dictionary<string, Levels> fields, Smoothing? level) =>
        (this.grid, this.spectra, this.fields, this.level) = (grid, spectra, fields, level);

    /// <summary>
    /// All but half the shortest wave at each open end. The least smoothed level is for tests that vanish there, so it keeps all.
    /// </summary>
    public override IndexRange Trusted(int axis)
    {
        var along = grid.Axes[axis];
        var halfWave = (int)Math.Ceiling(Math.PI / Bandwidth(axis)!.Value / along.Step);
        var margin = along.IsPeriodic || level == Smoothing.Least ? 0 : Math.Min(halfWave, along.Count / 8);
        return new(margin, along.Count - (2 * margin));
    }

    public override void Read(Factor factor, IndexRange slab, Span<double> destination) => SourceOf(factor).Read(factor, slab, destination);

    public override double[]? NoiseCovariance(Factor factor, Factor other) =>
        factor.Field == other.Field && factor.OrderAlong(grid.Time) + other.OrderAlong(grid.Time) == 0
            ? SourceOf(factor).NoiseCovariance(factor, other, SpectrumOf(factor.Field))
            : null;

    public override Derivatives WithLessSmoothing(Smoothing smoothing) => new AdaptiveDerivatives(grid, spectra, fields, smoothing);

    public override bool Offers(Factor factor) => true;

    public override double? Bandwidth(int axis) =>
        spectra.Where(spectrum => !spectrum.Field.IsInput).Max(spectrum => spectrum.Cutoffs[axis]);

    public override double? NoiseLevel(string field) => Math.Sqrt(Noise(field).Variance);

    public override NoiseModel Noise(string field) => SpectrumOf(field).Noise;

    private static Levels Prepare(Grid grid, FourierModes[] modes, MeasuredField spectrum, RunContext context)
    {
        FourierSmoother Smoother(int axis, double headroom) => new(modes[axis], headroom * spectrum.Cutoffs[axis]);

        SmoothedField InSpace(double headroom) =>
            SmoothedField.InSpace(
                grid, spectrum.Field.Values, [.. Enumerable.Range(0, grid.Rank - 1).Select(axis => Smoother(axis, headroom))], context);

        var least = new Lazy<SmoothedField>(() => InSpace(LightHeadroom));
        return new(
            new(() => InSpace(ProductHeadroom).InTime(Smoother(grid.Rank - 1, ProductHeadroom), context)),
            new(() => least.Value.InTime(Smoother(grid.Rank - 1, LightHeadroom), context)),
            least);
    }

    private MeasuredField SpectrumOf(string field) => spectra.First(spectrum => spectrum.Field.Name == field);

    private SmoothedField SourceOf(Factor factor)
    {
        var levels = fields[factor.Field];
        var needsSmoothTime = level == Smoothing.Light || factor.OrderAlong(grid.Time) > 0;
        return (level is null ? levels.Full : needsSmoothTime ? levels.Light : levels.Least).Value;
    }

    private sealed record Levels(Lazy<SmoothedField> Full, Lazy<SmoothedField> Light, Lazy<SmoothedField> Least);
}
