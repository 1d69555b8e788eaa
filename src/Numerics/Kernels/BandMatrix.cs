using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace GpIdent.Numerics;

/// <summary>A symmetric band matrix, and in its place the factor U of UᵀU.</summary>
/// <remarks>
/// Rows are stored askew, each one place further left than the last, so that any block inside the band is an ordinary
/// strided matrix and the product kernel reads it where it lies. Margins of zeros take what whole tiles overhang.
/// </remarks>
internal sealed unsafe class BandMatrix
{
    /// <summary>Right-hand sides come in multiples of this many columns: the widest tile.</summary>
    public const int ColumnMultiple = 16;

    private const int Panel = MatrixProduct.TileRows;
    private const int Margin = 2 * ColumnMultiple;

    private readonly double[] data;
    private readonly int stride;
    private readonly int origin;

    /// <summary>Creates a matrix of zeros.</summary>
    /// <param name="size">The number of rows.</param>
    /// <param name="width">How far from the diagonal an entry may lie.</param>
    public BandMatrix(int size, int width)
    {
        (Size, Width, PaddedSize) = (size, width, (size + Panel - 1) / Panel * Panel);
        stride = (width + (2 * Margin)) / 8 * 8;
        var length = checked(((PaddedSize + 1) * (stride + 1)) + (2 * Margin));
        data = LargeArrays.OnHugePages(GC.AllocateUninitializedArray<double>(length, pinned: true));
        Clear();
        origin = Margin + ((int)(-(nint)Unsafe.AsPointer(ref data[0]) & 63) / sizeof(double));
    }

    public int Size { get; }

    public int Width { get; }

    /// <summary>The number of rows that <see cref="ForwardColumns"/> needs room for.</summary>
    public int PaddedSize { get; }

    private double* Corner => (double*)Unsafe.AsPointer(ref data[origin]);

    /// <summary>An entry on or above the diagonal.</summary>
    public ref double this[int row, int column] => ref data[origin + (row * stride) + column];

    public void Clear() => Array.Clear(data);

    /// <summary>Overwrites this matrix with one of the same size and width, whose rows are scaled by some factors in turn.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CopyScaledRows(BandMatrix other, ReadOnlySpan<double> scales)
    {
        for (var row = 0; row < PaddedSize; row++)
        {
            var line = data.AsSpan(origin + (row * (stride + 1)), stride + 1);
            other.data.AsSpan(other.origin + (row * (stride + 1)), stride + 1).CopyTo(line);
            Vectors.Scale(line, scales[row % scales.Length]);
        }
    }

    /// <summary>Adds a multiple of vvᵀ, for a sparse vector whose indices ascend and span no more than the width.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddSquare(ReadOnlySpan<int> indices, ReadOnlySpan<double> values, double scale)
    {
        if (indices[0] < 0 || indices[^1] >= Size || indices[^1] - indices[0] > Width || values.Length < indices.Length)
        {
            throw new ArgumentOutOfRangeException(nameof(indices));
        }

        var corner = Corner;
        fixed (int* at = indices)
        fixed (double* value = values)
        {
            for (var i = 0; i < indices.Length; i++)
            {
                double* row = corner + ((nint)at[i] * stride);
                var factor = scale * value[i];
                for (var j = factor == 0 ? indices.Length : i; j < indices.Length; j++)
                {
                    row[at[j]] += factor * value[j];
                }
            }
        }
    }

    /// <summary>Factors in place.</summary>
    /// <returns>False if the matrix is not positive definite.</returns>
    public bool TryFactor() =>
        Vector512.IsHardwareAccelerated ? TryFactor<Simd512, Vector512<double>>()
        : Vector256.IsHardwareAccelerated ? TryFactor<Simd256, Vector256<double>>()
        : TryFactor<SimdPortable, Vector128<double>>();

    /// <summary>The plain twin of <see cref="TryFactor()"/>.</summary>
    public bool TryFactorPlain()
    {
        for (var row = 0; row < Size; row++)
        {
            for (var column = row; column <= Math.Min(row + Width, Size - 1); column++)
            {
                var rest = this[row, column];
                for (var earlier = Math.Max(0, column - Width); earlier < row; earlier++)
                {
                    rest -= this[earlier, row] * this[earlier, column];
                }

                if (column == row && !(rest > 0))
                {
                    return false;
                }

                this[row, column] = column == row ? Math.Sqrt(rest) : rest / this[row, row];
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryFactor<TSimd, TVector>()
        where TSimd : struct, ISimd<TVector>
        where TVector : struct
    {
        for (var row = Size; row < PaddedSize; row++)
        {
            this[row, row] = 1;
        }

        var corner = Corner;
        for (var first = 0; first < PaddedSize; first += Panel)
        {
            var (panel, start) = ((nint)first * stride, first / 8 * 8);
            for (var column = start; column < Math.Min(first + Width, Size); column += 2 * TSimd.Width)
            {
                var top = Math.Max(0, column - Width);
                var above = corner + ((nint)top * stride);
                MatrixProduct.Tile<TSimd, TVector>(
                    above + first, 1, stride, above + column, stride, first - top, corner + panel + column, stride, -1);
            }

            for (var row = first; row < first + Panel; row++)
            {
                var line = corner + ((nint)row * stride);
                var band = new Span<double>(line + row, Width + 1);
                new Span<double>(line + start, row - start).Clear();
                for (var earlier = corner + panel; earlier < line; earlier += stride)
                {
                    Vectors.AddScaled(new(earlier + row, Width + 1), -earlier[row], band);
                }

                if (!(band[0] > 0 && band[0] < double.PositiveInfinity))
                {
                    return false;
                }

                Vectors.Scale(band, 1 / Math.Sqrt(band[0]));
            }
        }

        return true;
    }

    /// <summary>The logarithm of the determinant of UᵀU.</summary>
    public double LogDeterminant()
    {
        double sum = 0;
        for (var row = 0; row < Size; row++)
        {
            sum += Math.Log(this[row, row]);
        }

        return 2 * sum;
    }

    /// <summary>Replaces b by U⁻¹b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Backward(Span<double> vector)
    {
        for (var row = Size - 1; row >= 0; row--)
        {
            var band = data.AsSpan(origin + (row * stride) + row, Math.Min(Width + 1, Size - row));
            vector[row] = (vector[row] - Vectors.Dot(band[1..], vector[(row + 1)..])) / band[0];
        }
    }

    /// <summary>Replaces some columns of a row-major matrix B, which has <see cref="PaddedSize"/> rows, by those of U⁻ᵀB.</summary>
    /// <param name="matrix">The matrix.</param>
    /// <param name="columns">Its number of columns.</param>
    /// <param name="range">The columns to solve for: a multiple of <see cref="ColumnMultiple"/>.</param>
    public void ForwardColumns(Span<double> matrix, int columns, IndexRange range)
    {
        if (range.Count % ColumnMultiple != 0 || range.Start < 0 || range.End > columns || matrix.Length < (long)PaddedSize * columns)
        {
            throw new ArgumentOutOfRangeException(nameof(range));
        }

        fixed (double* all = matrix)
        {
            if (Vector512.IsHardwareAccelerated)
            {
                ForwardColumns<Simd512, Vector512<double>>(all + range.Start, columns, range.Count);
            }
            else if (Vector256.IsHardwareAccelerated)
            {
                ForwardColumns<Simd256, Vector256<double>>(all + range.Start, columns, range.Count);
            }
            else
            {
                ForwardColumns<SimdPortable, Vector128<double>>(all + range.Start, columns, range.Count);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ForwardColumns<TSimd, TVector>(double* matrix, nint step, int count)
        where TSimd : struct, ISimd<TVector>
        where TVector : struct
    {
        var corner = Corner;
        for (var first = 0; first < PaddedSize; first += Panel)
        {
            var top = Math.Max(0, first - Width);
            double* above = corner + ((nint)top * stride) + first, solved = matrix + (top * step), panel = matrix + (first * step);
            for (var column = 0; column < count; column += 2 * TSimd.Width)
            {
                MatrixProduct.Tile<TSimd, TVector>(above, 1, stride, solved + column, step, first - top, panel + column, step, -1);
            }

            for (var row = first; row < Math.Min(first + Panel, Size); row++)
            {
                var line = new Span<double>(matrix + (row * step), count);
                for (var earlier = first; earlier < row; earlier++)
                {
                    Vectors.AddScaled(new(matrix + (earlier * step), count), -this[earlier, row], line);
                }

                Vectors.Scale(line, 1 / this[row, row]);
            }
        }
    }
}
