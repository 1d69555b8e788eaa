using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace GpIdent.Numerics;

/// <summary>Dense linear algebra for plugins. Every result is a new row-major array, and no input is changed.</summary>
public static class LinearAlgebra
{
    /// <summary>The product of two matrices, on the calling thread and with the widest vectors that the processor has.</summary>
    /// <exception cref="ArgumentException">The shapes do not fit.</exception>
    public static double[] Multiply(MatrixView left, MatrixView right) => left.Columns == right.Rows
        ? MatrixProduct.Of(left, right)
        : throw new ArgumentException(
            $"A matrix of {left.Rows}×{left.Columns} cannot be multiplied by one of {right.Rows}×{right.Columns}.", nameof(right));

    /// <summary>
    /// The x that brings A·x closest to b. It does not square the condition number. Where columns depend on each other,
    /// it is the shortest such x once the columns are scaled to unit length.
    /// </summary>
    /// <exception cref="ArgumentException">The shapes do not fit, or a number is not finite.</exception>
    public static double[] LeastSquares(MatrixView matrix, ReadOnlySpan<double> response)
    {
        var (rows, columns) = (matrix.Rows, matrix.Columns);
        if (response.Length != rows)
        {
            throw new ArgumentException($"The matrix has {rows} rows, but the response has {response.Length}.", nameof(response));
        }

        // Rows of zeros change nothing, and let a wide matrix be factored like a tall one.
        var height = Math.Max(rows, columns);
        var (stacked, target) = (matrix.Transposed.Copy(height), new double[height]);
        response.CopyTo(target);
        if (!Array.TrueForAll(stacked, double.IsFinite) || !Array.TrueForAll(target, double.IsFinite))
        {
            throw new ArgumentException("The matrix or the response holds a number that is not finite.");
        }

        return columns == 0 ? [] : Solve(CreateMatrix.Dense(height, columns, stacked), CreateVector.Dense(target));
    }

    private static double[] Solve(Matrix<double> matrix, Vector<double> response)
    {
        var scales = matrix.ColumnNorms(2).Map(norm => norm > 0 ? 1 / norm : 0);
        var qr = matrix.MapIndexed((_, column, value) => value * scales[column]).QR(QRMethod.Thin);
        var svd = qr.R.Svd();
        var least = svd.S[0] * matrix.RowCount * 1e-15;
        var along = svd.U.TransposeThisAndMultiply(qr.Q.TransposeThisAndMultiply(response))
            .MapIndexed((at, value) => svd.S[at] > least ? value / svd.S[at] : 0);
        return svd.VT.TransposeThisAndMultiply(along).PointwiseMultiply(scales).ToArray();
    }
}
