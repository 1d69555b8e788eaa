namespace GpIdent.Plugins.Differentiation;

/// <summary>
/// Cosines and sines on an axis, centred on its middle so that the two kinds are orthogonal. On an open axis their
/// period is longer than the axis, so they can follow data that do not wrap around.
/// Mode 2k is the cosine of wave k and mode 2k + 1 its sine.
/// </summary>
internal sealed class FourierModes(Axis axis)
{
    private const double OpenPeriod = 1.5;

    private readonly Lock gate = new();
    private double[] table = [];

    public Axis Axis => axis;

    /// <summary>The one frame of steady data is a ring of one point.</summary>
    public bool IsPeriodic => axis.IsPeriodic || axis.Count == 1;

    /// <summary>The wave number of wave 1.</summary>
    public double Fundamental { get; } =
        2 * Math.PI / (Math.Max(axis.Length, axis.Step) * (axis.IsPeriodic || axis.Count == 1 ? 1 : OpenPeriod));

    public double Nyquist => Math.PI / axis.Step;

    /// <summary>How many waves, the constant included, the grid can hold up to a wave number.</summary>
    public int WavesUpTo(double waveNumber) => (int)(Math.Min(waveNumber, 0.999 * Nyquist) / Fundamental) + 1;

    /// <summary>The sum over the axis of the cosine of a wave, from which every product of two modes follows.</summary>
    public double CosineSum(int wave)
    {
        var half = wave * Fundamental * axis.Step / 2;
        return wave == 0 ? axis.Count : Math.Sin(axis.Count * half) / Math.Sin(half);
    }

    /// <summary>The first waves' modes, or a derivative of them, as rows.</summary>
    public AxisMatrix Sample(int waves, int order = 0)
    {
        var (count, modes) = (axis.Count, Table(waves));
        if (order == 0)
        {
            return new(modes.AsMemory(0, 2 * waves * count), 2 * waves, count);
        }

        var derivative = new double[2 * waves * count];
        for (var mode = 0; mode < 2 * waves; mode++)
        {
            // Each differentiation turns the phase by a quarter: cos, -sin, -cos, sin.
            var quarter = (order + (3 * (mode % 2))) % 4;
            var scale = Math.Pow(mode / 2 * Fundamental, order) * (quarter is 1 or 2 ? -1 : 1);
            Vectors.AddScaled(modes.AsSpan(((mode / 2 * 2) + (quarter % 2)) * count, count), scale, derivative.AsSpan(mode * count));
        }

        return new(derivative, 2 * waves, count);
    }

    private double[] Table(int waves)
    {
        lock (gate)
        {
            if (table.Length < 2L * waves * axis.Count)
            {
                table = Tabulate(Math.Max(waves, WavesUpTo(2 * waves * Fundamental)));
            }

            return table;
        }
    }

    private double[] Tabulate(int waves)
    {
        var count = axis.Count;
        var values = new double[2 * waves * count];
        var turns = new (double Sin, double Cos)[count];
        for (var point = 0; point < count; point++)
        {
            (values[point], turns[point]) = (1, Math.SinCos(Fundamental * axis.Step * (point - ((count - 1) / 2.0))));
        }

        for (var row = 2 * count; row < values.Length; row += 2 * count)
        {
            for (var point = 0; point < count; point++)
            {
                var (cos, sin) = (values[row - (2 * count) + point], values[row - count + point]);
                values[row + point] = (cos * turns[point].Cos) - (sin * turns[point].Sin);
                values[row + count + point] = (sin * turns[point].Cos) + (cos * turns[point].Sin);
            }
        }

        return values;
    }
}
