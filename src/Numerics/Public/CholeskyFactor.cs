namespace GpIdent.Numerics;

/// <summary>A symmetric positive definite matrix, factored once to be solved with many times. Several threads may use it at once.</summary>
public sealed class CholeskyFactor
{
    private readonly double[] lower;

    private CholeskyFactor(double[] lower, int size) => (this.lower, Size) = (lower, size);

    /// <summary>The number of rows.</summary>
    public int Size { get; }

    /// <summary>The logarithm of the matrix's determinant.</summary>
    public double LogDeterminant => Cholesky.LogDeterminant(lower, Size);

    /// <summary>Factors a copy of a matrix' lower triangle. Null if the matrix is not positive definite.</summary>
    /// <exception cref="ArgumentException">The matrix is not square.</exception>
    public static CholeskyFactor? Of(MatrixView matrix)
    {
        var lower = matrix.Rows == matrix.Columns
            ? matrix.Copy(matrix.Columns)
            : throw new ArgumentException($"A matrix of {matrix.Rows}×{matrix.Columns} is not square.", nameof(matrix));
        return Cholesky.TryFactor(lower, matrix.Rows) ? new(lower, matrix.Rows) : null;
    }

    /// <summary>The x for which the matrix times x is the given vector.</summary>
    /// <exception cref="ArgumentException">The vector has another size.</exception>
    public double[] Solve(ReadOnlySpan<double> vector)
    {
        var solution = vector.Length == Size
            ? vector.ToArray()
            : throw new ArgumentException($"The matrix has {Size} rows, but the vector has {vector.Length}.", nameof(vector));
        Cholesky.Solve(lower, Size, solution);
        return solution;
    }

    /// <summary>The inverse of the matrix, row-major.</summary>
    public double[] Inverse() => Cholesky.Inverse(lower, Size);
}
