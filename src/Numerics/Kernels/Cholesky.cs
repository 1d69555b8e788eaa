using System.Numerics;
using System.Runtime.CompilerServices;

namespace GpIdent.Numerics;

/// <summary>The factor L of a symmetric positive definite matrix L·Lᵀ, row-major in the lower triangle.</summary>
internal static unsafe class Cholesky
{
    private const int Panel = 32;

    /// <summary>Factors in place, reading only the lower triangle. What lies above the diagonal becomes meaningless.</summary>
    /// <param name="matrix">The matrix, row-major.</param>
    /// <param name="size">Its number of rows.</param>
    /// <param name="known">How many leading rows already hold the factor. The result is the same to the last bit.</param>
    /// <returns>False if the matrix is not positive definite.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryFactor(Span<double> matrix, int size, int known = 0)
    {
        fixed (double* data = matrix[..(size * size)])
        {
            for (var first = 0; first < size && known < size; first += Panel)
            {
                var (width, top) = (Math.Min(Panel, size - first), Math.Max(first, known));
                if (first > 0)
                {
                    var below = matrix[(top * size)..];
                    var pivots = new MatrixView(matrix[(first * size)..], width, first, size);
                    MatrixProduct.Add(new(below, size - top, first, size), pivots.Transposed, below[first..], size, -1);
                }

                // Column by column, so that the rows' short sums do not wait for each other.
                for (var column = 0; column < width; column++)
                {
                    var pivotRow = data + ((long)(first + column) * size) + first;
                    if (first + column >= known)
                    {
                        var pivot = pivotRow[column] - Vectors.Dot(pivotRow, pivotRow, column);
                        if (!(pivot > 0 && pivot < double.PositiveInfinity))
                        {
                            return false;
                        }

                        pivotRow[column] = Math.Sqrt(pivot);
                    }

                    var inverse = 1 / pivotRow[column];
                    for (var row = Math.Max(first + column + 1, known); row < first + width; row++)
                    {
                        var line = data + ((long)row * size) + first;
                        line[column] = (line[column] - Vectors.Dot(line, pivotRow, column)) * inverse;
                    }
                }

                top = Math.Max(top, first + width);
                if (top < size)
                {
                    SolveBelow(data + ((long)first * size) + first, data + ((long)top * size) + first, size - top, size);
                }
            }
        }

        return true;
    }

    /// <summary>Replaces b by L⁻¹b.</summary>
    public static void Forward(ReadOnlySpan<double> factor, int size, Span<double> vector)
    {
        for (var row = 0; row < size; row++)
        {
            vector[row] = (vector[row] - Vectors.Dot(factor.Slice(row * size, row), vector)) / factor[(row * size) + row];
        }
    }

    /// <summary>Replaces b by L⁻ᵀb.</summary>
    public static void Backward(ReadOnlySpan<double> factor, int size, Span<double> vector)
    {
        for (var row = size - 1; row >= 0; row--)
        {
            vector[row] /= factor[(row * size) + row];
            Vectors.AddScaled(factor.Slice(row * size, row), -vector[row], vector);
        }
    }

    /// <summary>Replaces b by (L·Lᵀ)⁻¹b.</summary>
    public static void Solve(ReadOnlySpan<double> factor, int size, Span<double> vector)
    {
        Forward(factor, size, vector);
        Backward(factor, size, vector);
    }

    /// <summary>Replaces a row-major matrix B of <paramref name="size"/> rows by L⁻¹B.</summary>
    public static void ForwardColumns(ReadOnlySpan<double> factor, int size, Span<double> matrix, int columns)
    {
        for (var first = 0; first < size; first += Panel)
        {
            var height = Math.Min(Panel, size - first);
            MatrixProduct.Add(
                new(factor[(first * size)..], height, first, size), new(matrix, first, columns), matrix[(first * columns)..], columns, -1);
            for (var row = first; row < first + height; row++)
            {
                var line = matrix.Slice(row * columns, columns);
                for (var earlier = first; earlier < row; earlier++)
                {
                    Vectors.AddScaled(matrix.Slice(earlier * columns, columns), -factor[(row * size) + earlier], line);
                }

                Vectors.Scale(line, 1 / factor[(row * size) + row]);
            }
        }
    }

    /// <summary>The whole inverse of L·Lᵀ.</summary>
    public static double[] Inverse(ReadOnlySpan<double> factor, int size)
    {
        var half = new double[size * size];
        for (var i = 0; i < size; i++)
        {
            half[(i * size) + i] = 1;
        }

        ForwardColumns(factor, size, half, size);
        return MatrixProduct.Of(new MatrixView(half, size, size).Transposed, new(half, size, size));
    }

    /// <summary>The logarithm of the determinant of L·Lᵀ.</summary>
    public static double LogDeterminant(ReadOnlySpan<double> factor, int size)
    {
        double sum = 0;
        for (var i = 0; i < size; i++)
        {
            sum += Math.Log(factor[(i * size) + i]);
        }

        return 2 * sum;
    }

    /// <summary>Solves rows against a panel's diagonal block. They are turned on their side, so that each vector lane solves one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SolveBelow(double* diagonal, double* rows, int count, nint stride)
    {
        var (width, lanes) = (Vector<double>.Count, 4 * Vector<double>.Count);
        var turned = stackalloc double[Panel * lanes];
        for (; count > 0; count -= lanes, rows += lanes * stride)
        {
            var used = Math.Min(count, lanes);
            for (var lane = 0; lane < used; lane++)
            {
                for (double* from = rows + (lane * stride), end = from + Panel, to = turned + lane; from < end; from += 2, to += 2 * lanes)
                {
                    to[0] = from[0];
                    to[lanes] = from[1];
                }
            }

            for (var column = 0; column < Panel; column++)
            {
                double* target = turned + (column * lanes), pivotRow = diagonal + (column * stride);
                Vector<double> a = default, b = default, c = default, d = default;
                for (var earlier = turned; earlier < target; earlier += lanes, pivotRow++)
                {
                    var factor = new Vector<double>(*pivotRow);
                    a = Vector.MultiplyAddEstimate(factor, Vector.Load(earlier), a);
                    b = Vector.MultiplyAddEstimate(factor, Vector.Load(earlier + width), b);
                    c = Vector.MultiplyAddEstimate(factor, Vector.Load(earlier + (2 * width)), c);
                    d = Vector.MultiplyAddEstimate(factor, Vector.Load(earlier + (3 * width)), d);
                }

                var inverse = new Vector<double>(1 / *pivotRow);
                ((Vector.Load(target) - a) * inverse).Store(target);
                ((Vector.Load(target + width) - b) * inverse).Store(target + width);
                ((Vector.Load(target + (2 * width)) - c) * inverse).Store(target + (2 * width));
                ((Vector.Load(target + (3 * width)) - d) * inverse).Store(target + (3 * width));
            }

            for (var lane = 0; lane < used; lane++)
            {
                for (double* to = rows + (lane * stride), end = to + Panel, from = turned + lane; to < end; to += 2, from += 2 * lanes)
                {
                    to[0] = from[0];
                    to[1] = from[lanes];
                }
            }
        }
    }
}
