namespace GpIdent.Plugins.Joint;

/// <summary>
/// The orthonormal ways in which a coefficient can vary along one axis, from smooth to rough: Legendre polynomials on an open axis,
/// and cosines and sines on a ring.
/// </summary>
internal sealed class Modes
{
    private const int Most = 12;

    /// <summary>The bandwidths that a variation's prior may have, in half waves over the axis.</summary>
    private static readonly double[] Bandwidths = [1.3, 2, 3, 4.5, 6.5, 10];

    private readonly double[][] spectra;

    /// <param name="record">The data.</param>
    /// <param name="axis">The axis' position.</param>
    /// <param name="period">Its period, or null if it is open.</param>
    public Modes(Record record, int axis, double? period)
    {
        // With a mode for every sensor or frame, a coefficient would only describe each of them.
        var count = Math.Min(Most, record.Levels[axis].Length - (record.Axes[axis].IsTime ? 1 : 4));
        double Variance(int mode, double bandwidth) => Math.Exp(-Math.Pow((period is null ? mode : 2 * ((mode + 1) / 2)) / bandwidth, 2));
        spectra = Array.ConvertAll(Bandwidths, bandwidth => Enumerable.Range(1, Most)
            .Select(mode => Variance(mode, bandwidth) / Variance(1, bandwidth)).TakeWhile(variance => variance > 1e-3).ToArray());
        Shapes = [.. Enumerable.Range(1, Math.Max(count, 0))
            .Select(mode => new Shape(points => Array.ConvertAll(points[axis], z => period is { } length
            ? Math.Sqrt(2) * Math.Cos((2 * Math.PI * ((mode + 1) / 2) * z / length) - (mode % 2 == 0 ? Math.PI / 2 : 0))
            : Math.Sqrt((2 * mode) + 1) * Legendre(mode, (2 * z) - 1))))];
    }

    public Shape[] Shapes { get; }

    /// <summary>
    /// For each bandwidth, the prior variances of the modes that matter, relative to the first. They fall like a Gaussian.
    /// </summary>
    public IEnumerable<double[]> Spectra(int most) => spectra.Select(spectrum => spectrum.Length <= most ? spectrum : spectrum[..most]);

    private static double Legendre(int degree, double z)
    {
        var (before, value) = (1.0, z);
        for (var n = 1; n < degree; n++)
        {
            (before, value) = (value, ((((2 * n) + 1) * z * value) - (n * before)) / (n + 1));
        }

        return value;
    }
}
