using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace GpIdent.Numerics;

/// <summary>
/// The dense matrix product on one thread, in register tiles of six rows by two vectors. A packed block of the right matrix
/// stays in the second-level cache while the left one streams past it, six rows at a time.
/// </summary>
/// <remarks>An entry's rounding depends only on its own row and column, never on the shape around it.</remarks>
internal static unsafe class MatrixProduct
{
    public const int TileRows = 6;
    private const int BlockDepth = Panels.Depth;
    private const int BlockColumns = 128;

    [ThreadStatic]
    private static double[]? panels;

    /// <summary>The product as a new row-major array.</summary>
    public static double[] Of(MatrixView left, MatrixView right)
    {
        var product = new double[left.Rows * right.Columns];
        Add(left, right, product, right.Columns);
        return product;
    }

    /// <summary>Overwrites a row-major matrix with the product.</summary>
    public static void Write(MatrixView left, MatrixView right, Span<double> result, int resultStride)
    {
        for (var row = 0; row < left.Rows; row++)
        {
            result.Slice(row * resultStride, right.Columns).Clear();
        }

        Add(left, right, result, resultStride);
    }

    /// <summary>Adds a multiple of the product to a row-major matrix.</summary>
    // Inlined, the test of the processor would keep each caller from being precompiled.
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void Add(MatrixView left, MatrixView right, Span<double> result, int resultStride, double scale = 1)
    {
        if (Vector512.IsHardwareAccelerated)
        {
            Add<Simd512, Vector512<double>>(left, right, result, resultStride, scale);
        }
        else if (Vector256.IsHardwareAccelerated)
        {
            Add<Simd256, Vector256<double>>(left, right, result, resultStride, scale);
        }
        else
        {
            Add<SimdPortable, Vector128<double>>(left, right, result, resultStride, scale);
        }
    }

    /// <summary>The plain twin of <see cref="Add(MatrixView, MatrixView, Span{double}, int, double)"/>.</summary>
    public static void AddPlain(MatrixView left, MatrixView right, Span<double> result, int resultStride, double scale = 1)
    {
        for (var row = 0; row < left.Rows; row++)
        {
            for (var column = 0; column < right.Columns; column++)
            {
                for (var k = 0; k < left.Columns; k++)
                {
                    result[(row * resultStride) + column] += scale * left[row, k] * right[k, column];
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add<TSimd, TVector>(MatrixView left, MatrixView right, Span<double> result, int resultStride, double scale)
        where TSimd : struct, ISimd<TVector>
        where TVector : struct
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(left.Columns, right.Rows);
        _ = new MatrixView(result, left.Rows, right.Columns, resultStride);
        panels ??= GC.AllocateUninitializedArray<double>((BlockDepth * (TileRows + BlockColumns)) + (TileRows * 16) + 8, pinned: true);
        fixed (double* a = left.Data, b = right.Data, c = result, buffer = panels)
        {
            var rightPanels = (double*)(((nint)buffer + 63) & ~63);
            var leftPanel = rightPanels + (BlockDepth * BlockColumns);
            for (var column = 0; column < right.Columns && left.Rows > 0; column += BlockColumns)
            {
                var columns = Math.Min(BlockColumns, right.Columns - column);
                for (var k = 0; k < left.Columns; k += BlockDepth)
                {
                    var depth = Math.Min(BlockDepth, left.Columns - k);
                    var block = b + ((long)k * right.RowStride) + ((long)column * right.ColumnStride);
                    Panels.PackRight<TSimd, TVector>(block, right.ColumnStride, right.RowStride, columns, depth, rightPanels);
                    for (var row = 0; row < left.Rows; row += TileRows)
                    {
                        // Rows that are whole and contiguous are read where they lie.
                        var rows = Math.Min(TileRows, left.Rows - row);
                        var lines = a + ((long)row * left.RowStride) + ((long)k * left.ColumnStride);
                        var isDirect = rows == TileRows && left.ColumnStride == 1;
                        if (!isDirect)
                        {
                            Panels.PackLeft(lines, left.RowStride, left.ColumnStride, rows, depth, leftPanel);
                        }

                        var corner = c + ((long)row * resultStride) + column;
                        var stride = isDirect ? left.RowStride : BlockDepth;
                        Strip<TSimd, TVector>(
                            isDirect ? lines : leftPanel, stride, rightPanels, rows, columns, depth, corner, resultStride, scale);
                    }
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Strip<TSimd, TVector>(
        double* left, nint leftStride, double* right, int rows, int columns, int depth, double* result, nint stride, double scale)
        where TSimd : struct, ISimd<TVector>
        where TVector : struct
    {
        var width = 2 * TSimd.Width;
        var edge = right + (BlockDepth * (BlockColumns + TileRows));
        for (var column = 0; column < columns; column += width)
        {
            if (rows == TileRows && column + width <= columns)
            {
                Tile<TSimd, TVector>(left, leftStride, 1, right + (column * depth), width, depth, result + column, stride, scale);
                continue;
            }

            // Going through a copy rounds as a whole tile does.
            var breadth = Math.Min(width, columns - column);
            new Span<double>(edge, TileRows * width).Clear();
            Copy(result + column, stride, edge, width, rows, breadth);
            Tile<TSimd, TVector>(left, leftStride, 1, right + (column * depth), width, depth, edge, width, scale);
            Copy(edge, width, result + column, stride, rows, breadth);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Copy(double* from, nint fromStride, double* to, nint toStride, int rows, int columns)
    {
        for (var row = 0; row < rows; row++, from += fromStride, to += toStride)
        {
            for (var column = 0; column < columns; column++)
            {
                to[column] = from[column];
            }
        }
    }

    /// <summary>Adds a multiple of one register tile. The steps lead from one term of the sums to the next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Tile<TSimd, TVector>(
        double* left, nint leftStride, nint leftStep, double* right, nint rightStep, int depth, double* result, nint stride, double scale)
        where TSimd : struct, ISimd<TVector>
        where TVector : struct
    {
        TVector c00 = default, c01 = default, c10 = default, c11 = default, c20 = default, c21 = default;
        TVector c30 = default, c31 = default, c40 = default, c41 = default, c50 = default, c51 = default;
        double* second = left + leftStride, third = second + leftStride, fourth = third + leftStride, fifth = fourth + leftStride;
        var sixth = fifth + leftStride;
        for (nint k = 0, end = depth * leftStep; k < end; k += leftStep, right += rightStep)
        {
            var b0 = TSimd.Load(right);
            var b1 = TSimd.Load(right + TSimd.Width);
            var a = TSimd.Broadcast(left[k]);
            c00 = TSimd.MultiplyAdd(a, b0, c00);
            c01 = TSimd.MultiplyAdd(a, b1, c01);
            a = TSimd.Broadcast(second[k]);
            c10 = TSimd.MultiplyAdd(a, b0, c10);
            c11 = TSimd.MultiplyAdd(a, b1, c11);
            a = TSimd.Broadcast(third[k]);
            c20 = TSimd.MultiplyAdd(a, b0, c20);
            c21 = TSimd.MultiplyAdd(a, b1, c21);
            a = TSimd.Broadcast(fourth[k]);
            c30 = TSimd.MultiplyAdd(a, b0, c30);
            c31 = TSimd.MultiplyAdd(a, b1, c31);
            a = TSimd.Broadcast(fifth[k]);
            c40 = TSimd.MultiplyAdd(a, b0, c40);
            c41 = TSimd.MultiplyAdd(a, b1, c41);
            a = TSimd.Broadcast(sixth[k]);
            c50 = TSimd.MultiplyAdd(a, b0, c50);
            c51 = TSimd.MultiplyAdd(a, b1, c51);
        }

        var factor = TSimd.Broadcast(scale);
        AddRow<TSimd, TVector>(c00, c01, factor, result);
        AddRow<TSimd, TVector>(c10, c11, factor, result + stride);
        AddRow<TSimd, TVector>(c20, c21, factor, result + (2 * stride));
        AddRow<TSimd, TVector>(c30, c31, factor, result + (3 * stride));
        AddRow<TSimd, TVector>(c40, c41, factor, result + (4 * stride));
        AddRow<TSimd, TVector>(c50, c51, factor, result + (5 * stride));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddRow<TSimd, TVector>(TVector low, TVector high, TVector factor, double* row)
        where TSimd : struct, ISimd<TVector>
        where TVector : struct
    {
        TSimd.Store(TSimd.MultiplyAdd(low, factor, TSimd.Load(row)), row);
        TSimd.Store(TSimd.MultiplyAdd(high, factor, TSimd.Load(row + TSimd.Width)), row + TSimd.Width);
    }
}
