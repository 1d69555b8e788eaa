using MathNet.Numerics.LinearAlgebra;

namespace GpIdent.Plugins.Joint;

/// <summary>An axis' splines, recombined so that they are orthonormal over some coordinates and their roughness is diagonal.</summary>
internal sealed class SplineModes
{
    // Keeps splines apart that the coordinates cannot tell from each other.
    private const double Blend = 1e-4;

    private readonly SplineAxis splines;

    public SplineModes(Mesh mesh, int axis, double[] levels)
    {
        (splines, Size) = (mesh.Axes[axis], mesh.Axes[axis].Size);
        var (samples, differences) = (splines.Sample(levels), new double[Size * Size]);
        foreach (var (slots, taps) in splines.Differences(mesh.RoughnessOrder(axis)))
        {
            for (var entry = 0; entry < slots.Length * slots.Length; entry++)
            {
                var (row, column) = Math.DivRem(entry, slots.Length);
                differences[(slots[row] * Size) + slots[column]] += taps[row] * taps[column];
            }
        }

        var rough = Matrix<double>.Build.Dense(Size, Size, differences);
        var mass = Matrix<double>.Build.Dense(Size, Size, MatrixProduct.Of(samples.View.Transposed, samples.View)) + (Blend * rough);
        var whitener = (mass + (1e-10 * Matrix<double>.Build.DenseIdentity(Size))).Cholesky().Factor.Inverse();
        var whitened = whitener * rough * whitener.Transpose();
        var eigen = ((whitened + whitened.Transpose()) / 2).Evd(Symmetricity.Symmetric);
        Roughness = [.. eigen.EigenValues.Select(value => Math.Max(value.Real, 0))];
        Mixes = new(whitener.TransposeThisAndMultiply(eigen.EigenVectors).ToRowMajorArray(), Size, Size);
        AtLevels = Sample(levels, 0);
    }

    public int Size { get; }

    /// <summary>The roughness of each mode, ascending.</summary>
    public double[] Roughness { get; }

    /// <summary>Turns the weights of the modes into those of the splines.</summary>
    public AxisMatrix Mixes { get; }

    /// <summary>The modes at the coordinates over which they are orthonormal.</summary>
    public AxisMatrix AtLevels { get; }

    /// <summary>A derivative of every mode at some points, with a row for each point.</summary>
    public AxisMatrix Sample(double[] points, int order) =>
        new(MatrixProduct.Of(splines.Sample(points, order).View, Mixes.View), points.Length, Size);
}
