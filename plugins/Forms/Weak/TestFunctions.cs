using MathNet.Numerics.LinearAlgebra;

namespace GpIdent.Plugins.Forms;

/// <summary>
/// Orthonormal test functions on the trusted part of an axis, slowest first. They are Fourier modes on a periodic axis.
/// On an open one they are Gegenbauer polynomials times a power of a sine, which vanishes at both ends.
/// </summary>
internal sealed class TestFunctions
{
    private const int CorrectedEndPoints = 4;

    private static readonly double[] GregoryWeights = [95 / 288.0, 317 / 240.0, 23 / 30.0, 793 / 720.0, 157 / 160.0];

    /// <param name="axis">The whole axis.</param>
    /// <param name="trusted">The points on which the functions live.</param>
    /// <param name="vanishing">To which order they vanish at open ends.</param>
    public TestFunctions(Axis axis, IndexRange trusted, int vanishing)
    {
        (Axis, Trusted, Vanishing) = (axis, trusted, vanishing);
        IsPeriodic = (axis.IsPeriodic && trusted.Count == axis.Count) || axis.Count == 1;
        Weights = new double[axis.Count];
        Weights.AsSpan(trusted.Start, trusted.Count).Fill(1);
        double[] ends = IsPeriodic ? [] : trusted.Count >= 2 * GregoryWeights.Length ? GregoryWeights : [0.5];
        for (var i = 0; i < ends.Length; i++)
        {
            Weights[trusted.Start + i] = Weights[trusted.End - 1 - i] = ends[i];
        }
    }

    public Axis Axis { get; }

    public IndexRange Trusted { get; }

    public int Vanishing { get; }

    public bool IsPeriodic { get; }

    /// <summary>The quadrature weight of each point of the axis.</summary>
    public double[] Weights { get; }

    /// <summary>The length that the functions span, in steps of the axis.</summary>
    public int Steps => IsPeriodic ? Trusted.Count : Trusted.Count - 1;

    /// <summary>How many functions the grid can carry.</summary>
    public int MostFunctions => IsPeriodic ? ((Steps - 1) / 2 * 2) + 1 : Math.Max(2, Trusted.Count / 2);

    /// <summary>How many functions there are up to a wave number.</summary>
    public int CountUpTo(double waveNumber) =>
        (int)Math.Min((waveNumber * Steps * Axis.Step / Math.PI) + 1, MostFunctions) | (IsPeriodic ? 1 : 0);

    /// <summary>The first functions, or a derivative of them, at positions counted in steps from the axis' start.</summary>
    public double[][] At(int count, double[] positions, int order = 0)
    {
        if (order == 0)
        {
            return IsPeriodic ? Fourier(count, positions) : Gegenbauer(count, positions);
        }

        var shift = 1e-3 * Steps / (count + Vanishing);
        var ahead = At(count, [.. positions.Select(position => position + shift)], order - 1);
        foreach (var (front, back) in ahead.Zip(At(count, [.. positions.Select(position => position - shift)], order - 1)))
        {
            Vectors.AddScaled(back, -1, front);
            Vectors.Scale(front, 1 / (2 * shift * Axis.Step));
        }

        return ahead;
    }

    /// <summary>Rows that integrate a line of the axis, or a derivative of it, against each function.</summary>
    /// <remarks>The derivative moves onto the function, so its order must not pass <see cref="Vanishing"/>.</remarks>
    public AxisMatrix Integrals(int count, int order = 0)
    {
        var rows = At(count, [.. Enumerable.Range(0, Axis.Count).Select(point => (double)point)], order);
        foreach (var row in rows)
        {
            Vectors.Multiply(row, Weights, row);
            Vectors.Scale(row, order % 2 == 0 ? 1 : -1);
        }

        if (order > 0 && !IsPeriodic)
        {
            CorrectEnds(rows, order);
        }

        return AxisMatrix.FromRows(rows);
    }

    /// <summary>The length of each function's derivative of some order, which is the factor by which it amplifies white noise.</summary>
    public double[] Gains(int count, int order)
    {
        if (IsPeriodic || order == 0)
        {
            return [.. Enumerable.Range(0, count).Select(j => Math.Pow(2 * Math.PI * ((j + 1) / 2) / (Steps * Axis.Step), order))];
        }

        var samples = 8 * (count + Vanishing);
        var spacing = (double)Steps / samples;
        var taps = NoiseEstimate.Difference(order);
        var scale = Math.Sqrt(spacing) / taps[0] / Math.Pow(spacing * Axis.Step, order);
        return [.. At(count, [.. Enumerable.Range(0, samples + order).Select(i => Trusted.Start + ((i + 0.5 - (order / 2.0)) * spacing))])
            .Select(row => scale * Math.Sqrt(Enumerable.Range(0, samples).Sum(i => Math.Pow(Vectors.Dot(taps, row.AsSpan(i)), 2))))];
    }

    // Summing by parts leaves an error at the ends, which grows with the test's frequency and would stand far above the
    // noise of clean data. A change to the last few weights makes it exact for polynomials.
    private void CorrectEnds(double[][] rows, int order)
    {
        var each = Math.Min(CorrectedEndPoints, Trusted.Count / 2);
        int[] points = [.. Enumerable.Range(Trusted.Start, each), .. Enumerable.Range(Trusted.End - each, each)];
        double Power(int point, int degree) => degree < 0 ? 0 : Math.Pow((2.0 * (point - Trusted.Start) / Steps) - 1, degree);
        double[][] Powers(int lowered) => [.. Enumerable.Range(0, points.Length).Select(degree => Enumerable.Range(0, Axis.Count)
            .Select(point => Power(point, degree - lowered) * Enumerable.Range(0, lowered).Aggregate(1.0, (product, i) =>
                product * (degree - i) * 2 / (Steps * Axis.Step)))
            .ToArray())];

        var (powers, derivatives, plain) = (Powers(0), Powers(order), Integrals(rows.Length));
        var system = Matrix<double>.Build.Dense(points.Length, points.Length, (degree, i) => powers[degree][points[i]]).LU();
        for (var j = 0; j < rows.Length; j++)
        {
            var change = system.Solve(Vector<double>.Build.Dense(points.Length, degree =>
                Vectors.Dot(plain[j], derivatives[degree]) - Vectors.Dot(rows[j], powers[degree])));
            for (var i = 0; i < points.Length; i++)
            {
                rows[j][points[i]] += change[i];
            }
        }
    }

    private double[][] Fourier(int count, double[] positions)
    {
        var rows = new double[count][];
        for (var j = 0; j < count; j++)
        {
            var (wave, phase, norm) = (2 * Math.PI * ((j + 1) / 2) / Steps, Math.PI / 2 * (j % 2), Math.Sqrt((j == 0 ? 1.0 : 2.0) / Steps));
            rows[j] = Array.ConvertAll(positions, position => norm * Math.Cos((wave * position) - phase));
        }

        return rows;
    }

    private double[][] Gegenbauer(int count, double[] positions)
    {
        // The mean of sin^(2v) over half a turn is (2v - 1)!! / (2v)!!.
        var meanSquare = Enumerable.Range(1, Vanishing).Aggregate(1.0, (product, i) => product * ((2 * i) - 1) / (2 * i));
        var angles = Array.ConvertAll(positions, position => Math.PI * (position - Trusted.Start) / Steps);
        var cosines = Array.ConvertAll(angles, Math.Cos);
        double Link(int j) => j == 0 ? 0 : 0.5 * Math.Sqrt(j * (j + (2.0 * Vanishing) - 1) / ((j + Vanishing) * (j + Vanishing - 1.0)));

        var rows = new double[count][];
        rows[0] = Array.ConvertAll(angles, angle => Math.Pow(Math.Sin(angle), Vanishing) / Math.Sqrt(meanSquare * Steps));
        for (var j = 1; j < count; j++)
        {
            rows[j] = new double[positions.Length];
            Vectors.Multiply(rows[j - 1], cosines, rows[j]);
            Vectors.AddScaled(rows[Math.Max(j - 2, 0)], -Link(j - 1), rows[j]);
            Vectors.Scale(rows[j], 1 / Link(j));
        }

        return rows;
    }
}
