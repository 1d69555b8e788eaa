using MathNet.Numerics.LinearAlgebra;

namespace GpIdent.Plugins.Selectors;

/// <summary>How the leading modes behave at the ends of an open axis.</summary>
internal enum ModeEnds
{
    Level,
    Straight,
    Curved,
}

/// <summary>
/// A basis on one axis, recombined into orthonormal modes from the smoothest to the roughest. Mode 0 is the constant 1.
/// Coarser bases are then the leading modes of finer ones, and a smoothness prior is diagonal.
/// </summary>
internal sealed class CoefficientModes
{
    private readonly bool isPeriodic;

    public CoefficientModes(AxisFunctions basis, bool isPeriodic, ModeEnds ends = ModeEnds.Straight)
    {
        (Basis, this.isPeriodic) = (basis, isPeriodic);
        var (size, points) = (basis.Size, basis.PointCount);
        var samples = AxisMatrix.FromRows([.. Enumerable.Range(0, size).Select(function => basis[function].ToArray())]);
        var mass = MeanProducts(samples);
        var means = Vector<double>.Build.Dense(size, function => basis[function].ToArray().Average());
        var constant = Whitener(mass, size) is var all ? all.TransposeThisAndMultiply(all * means) : means;
        List<double[]> mixes = [constant.ToArray()];
        if (size > 1)
        {
            var varying = Whitener(mass - means.OuterProduct(means), size - 1);
            var roughness = varying * Roughness(samples, ends) * varying.Transpose();
            foreach (var mix in ((roughness + roughness.Transpose()).Evd(Symmetricity.Symmetric).EigenVectors.Transpose() * varying)
                .EnumerateRows())
            {
                mixes.Add((mix - (mix * means * constant)).ToArray());
            }
        }

        Mixes = AxisMatrix.FromRows(mixes);
        var values = MatrixProduct.Of(Mixes.View, samples.View);
        values.AsSpan(0, points).Fill(1);
        Functions = new(mixes.Count, values);
    }

    /// <summary>The pipeline's own functions.</summary>
    public AxisFunctions Basis { get; }

    /// <summary>The modes.</summary>
    public AxisFunctions Functions { get; }

    /// <summary>Each mode's weights in <see cref="Basis"/>, as rows.</summary>
    public AxisMatrix Mixes { get; }

    /// <summary>How many modes vary.</summary>
    public int Varying => Functions.Size - 1;

    /// <summary>How many modes share a frequency: a sine and a cosine on a periodic axis.</summary>
    public int Multiplicity => isPeriodic ? 2 : 1;

    /// <summary>The rank of a varying mode's frequency, from 1.</summary>
    public int Frequency(int mode) => (mode + Multiplicity - 1) / Multiplicity;

    private static Matrix<double> MeanProducts(AxisMatrix rows) =>
        Matrix<double>.Build.Dense(rows.Rows, rows.Rows, MatrixProduct.Of(rows.View, rows.View.Transposed)) / Math.Max(rows.Columns, 1);

    // Rows that combine functions into orthonormal ones, leaving out combinations that vanish on the grid.
    private static Matrix<double> Whitener(Matrix<double> mass, int most)
    {
        var eigen = ((mass + mass.Transpose()) / 2).Evd(Symmetricity.Symmetric);
        var values = eigen.EigenValues.Select(value => value.Real).ToArray();
        return Matrix<double>.Build.DenseOfRowVectors(Enumerable.Range(0, values.Length).Reverse()
            .TakeWhile(i => values[i] > 1e-11 * values[^1]).Take(most).Select(i => eigen.EigenVectors.Column(i) / Math.Sqrt(values[i])));
    }

    // The smoothest modes by a derivative have none of it at their ends.
    private Matrix<double> Roughness(AxisMatrix samples, ModeEnds ends)
    {
        var lag = Math.Max(1, samples.Columns / Tuning.Prior.RoughnessCells);
        var first = Differences(samples, lag);
        var (second, cell) = (Differences(first, lag), (double)lag / samples.Columns);
        return ends switch
        {
            ModeEnds.Level => MeanProducts(first) + (Math.Pow(Tuning.Prior.LevellingLength / cell, 2) * MeanProducts(second)),
            ModeEnds.Straight => MeanProducts(second),

            // The third derivative alone cannot tell a line from a parabola.
            _ => MeanProducts(Differences(second, lag)) + (cell * cell * MeanProducts(second)),
        };
    }

    private AxisMatrix Differences(AxisMatrix samples, int lag)
    {
        var (points, count) = (samples.Columns, isPeriodic ? samples.Columns : Math.Max(samples.Columns - lag, 0));
        var differences = new double[samples.Rows * count];
        for (var i = 0; i < differences.Length; i++)
        {
            var row = samples[i / count];
            differences[i] = row[((i % count) + lag) % points] - row[i % count];
        }

        return new(differences, samples.Rows, count);
    }
}
