using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace GpIdent.Numerics;

/// <summary>
/// All dot products between two lists of long vectors, without packing them. Each product is summed in the same
/// order wherever it stands in the lists, so cached results do not depend on who asked first.
/// </summary>
internal static unsafe class DotProducts
{
    private const int Chunk = 512;

    /// <summary>The products as a row-major matrix, with a row for each vector on the left.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static double[] Of(ReadOnlySpan<double[]> left, ReadOnlySpan<double[]> right, int length) =>
        Vector512.IsHardwareAccelerated ? Of<Simd512, Vector512<double>>(left, right, length)
        : Vector256.IsHardwareAccelerated ? Of<Simd256, Vector256<double>>(left, right, length)
        : Of<SimdPortable, Vector128<double>>(left, right, length);

    /// <summary>The plain twin of <see cref="Of"/>.</summary>
    public static double[] OfPlain(double[][] left, double[][] right, int length) =>
        [.. left.SelectMany(a => right.Select(b => a.Take(length).Zip(b, (x, y) => x * y).Sum()))];

    public static double[] Of<TSimd, TVector>(ReadOnlySpan<double[]> left, ReadOnlySpan<double[]> right, int length)
        where TSimd : struct, ISimd<TVector>
        where TVector : struct
    {
        RequireLength(left, length);
        RequireLength(right, length);
        var result = new double[left.Length * right.Length];
        if (left.Length <= right.Length)
        {
            Fill<TSimd, TVector>(left, right, length, result, right.Length, 1);
        }
        else
        {
            Fill<TSimd, TVector>(right, left, length, result, 1, right.Length);
        }

        return result;
    }

    private static void RequireLength(ReadOnlySpan<double[]> vectors, int length)
    {
        foreach (var vector in vectors)
        {
            ArgumentOutOfRangeException.ThrowIfLessThan(vector.Length, length);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Fill<TSimd, TVector>(
        ReadOnlySpan<double[]> few, ReadOnlySpan<double[]> many, int length, double[] result, int fewStride, int manyStride)
        where TSimd : struct, ISimd<TVector>
        where TVector : struct
    {
        var sums = stackalloc double[12];
        for (var start = 0; start < length; start += Chunk)
        {
            var end = Math.Min(length, start + Chunk);
            for (var i = 0; i < few.Length; i += 3)
            {
                var height = Math.Min(3, few.Length - i);
                for (var j = 0; j < many.Length; j += 4)
                {
                    // Past the end of a list its last vector stands in, and those sums are dropped.
                    var width = Math.Min(4, many.Length - j);
                    fixed (double* a0 = few[i], a1 = few[i + Math.Min(1, height - 1)], a2 = few[i + height - 1])
                    fixed (double* b0 = many[j], b1 = many[j + Math.Min(1, width - 1)])
                    fixed (double* b2 = many[j + Math.Min(2, width - 1)], b3 = many[j + width - 1])
                    {
                        var whole = end - ((end - start) % TSimd.Width);
                        if (height == 1)
                        {
                            Row<TSimd, TVector>(a0, b0, b1, b2, b3, start, whole, sums);
                        }
                        else
                        {
                            Tile<TSimd, TVector>(a0, a1, a2, b0, b1, b2, b3, start, whole, sums);
                        }

                        for (var row = 0; row < height; row++)
                        {
                            var (a, line) = (row == 0 ? (nint)a0 : row == 1 ? (nint)a1 : (nint)a2, 4 * row);
                            for (var k = whole; k < end; k++)
                            {
                                var value = ((double*)a)[k];
                                sums[line] += value * b0[k];
                                sums[line + 1] += value * b1[k];
                                sums[line + 2] += value * b2[k];
                                sums[line + 3] += value * b3[k];
                            }

                            for (var column = 0; column < width; column++)
                            {
                                result[((i + row) * fewStride) + ((j + column) * manyStride)] += sums[line + column];
                            }
                        }
                    }
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Row<TSimd, TVector>(double* a, double* b0, double* b1, double* b2, double* b3, nint start, nint end, double* sums)
        where TSimd : struct, ISimd<TVector>
        where TVector : struct
    {
        TVector c0 = default, c1 = default, c2 = default, c3 = default;
        for (var k = start; k < end; k += TSimd.Width)
        {
            var x = TSimd.Load(a + k);
            c0 = TSimd.MultiplyAdd(x, TSimd.Load(b0 + k), c0);
            c1 = TSimd.MultiplyAdd(x, TSimd.Load(b1 + k), c1);
            c2 = TSimd.MultiplyAdd(x, TSimd.Load(b2 + k), c2);
            c3 = TSimd.MultiplyAdd(x, TSimd.Load(b3 + k), c3);
        }

        Reduce<TSimd, TVector>(c0, c1, c2, c3, sums);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Tile<TSimd, TVector>(
        double* a0, double* a1, double* a2, double* b0, double* b1, double* b2, double* b3, nint start, nint end, double* sums)
        where TSimd : struct, ISimd<TVector>
        where TVector : struct
    {
        TVector c00 = default, c01 = default, c02 = default, c03 = default, c10 = default, c11 = default;
        TVector c12 = default, c13 = default, c20 = default, c21 = default, c22 = default, c23 = default;
        for (var k = start; k < end; k += TSimd.Width)
        {
            var x0 = TSimd.Load(a0 + k);
            var x1 = TSimd.Load(a1 + k);
            var x2 = TSimd.Load(a2 + k);
            var y = TSimd.Load(b0 + k);
            c00 = TSimd.MultiplyAdd(x0, y, c00);
            c10 = TSimd.MultiplyAdd(x1, y, c10);
            c20 = TSimd.MultiplyAdd(x2, y, c20);
            y = TSimd.Load(b1 + k);
            c01 = TSimd.MultiplyAdd(x0, y, c01);
            c11 = TSimd.MultiplyAdd(x1, y, c11);
            c21 = TSimd.MultiplyAdd(x2, y, c21);
            y = TSimd.Load(b2 + k);
            c02 = TSimd.MultiplyAdd(x0, y, c02);
            c12 = TSimd.MultiplyAdd(x1, y, c12);
            c22 = TSimd.MultiplyAdd(x2, y, c22);
            y = TSimd.Load(b3 + k);
            c03 = TSimd.MultiplyAdd(x0, y, c03);
            c13 = TSimd.MultiplyAdd(x1, y, c13);
            c23 = TSimd.MultiplyAdd(x2, y, c23);
        }

        Reduce<TSimd, TVector>(c00, c01, c02, c03, sums);
        Reduce<TSimd, TVector>(c10, c11, c12, c13, sums + 4);
        Reduce<TSimd, TVector>(c20, c21, c22, c23, sums + 8);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Reduce<TSimd, TVector>(TVector c0, TVector c1, TVector c2, TVector c3, double* sums)
        where TSimd : struct, ISimd<TVector>
        where TVector : struct
    {
        sums[0] = TSimd.Sum(c0);
        sums[1] = TSimd.Sum(c1);
        sums[2] = TSimd.Sum(c2);
        sums[3] = TSimd.Sum(c3);
    }
}
