using System.Runtime.CompilerServices;

namespace GpIdent.Numerics;

/// <summary>The product of a small matrix and a vector, for which packing would cost more than the sums.</summary>
internal static class MatrixVector
{
    private const int ShortLine = 8;

    /// <summary>Adds the product to <paramref name="sum"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(MatrixView matrix, ReadOnlySpan<double> vector, Span<double> sum)
    {
        if (matrix.ColumnStride == 1 && matrix.Columns >= ShortLine)
        {
            for (var row = 0; row < matrix.Rows; row++)
            {
                sum[row] += Vectors.Dot(matrix.Data.Slice(row * matrix.RowStride, matrix.Columns), vector);
            }
        }
        else if (matrix.RowStride == 1 && matrix.Rows >= ShortLine)
        {
            for (var column = 0; column < matrix.Columns; column++)
            {
                Vectors.AddScaled(matrix.Data.Slice(column * matrix.ColumnStride, matrix.Rows), vector[column], sum);
            }
        }
        else
        {
            for (var row = 0; row < matrix.Rows; row++)
            {
                double total = 0;
                for (var column = 0; column < matrix.Columns; column++)
                {
                    total += matrix[row, column] * vector[column];
                }

                sum[row] += total;
            }
        }
    }
}
