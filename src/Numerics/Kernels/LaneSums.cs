using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace GpIdent.Numerics;

/// <summary>
/// Weighted sums of products along many lines at once. A tile holds <see cref="Lanes"/> lines side by side, step after step,
/// so each vector lane sums a line of its own and the products are never stored.
/// </summary>
internal static unsafe class LaneSums
{
    /// <summary>Six sums of two vectors, two products and a weight fill the sixteen registers of AVX2.</summary>
    private const int MostColumns = 6;

    private interface ICount
    {
        static abstract int Value { get; }
    }

    /// <summary>The number of lines in a tile: two vectors.</summary>
    public static int Lanes => Vector512.IsHardwareAccelerated ? 16 : Vector256.IsHardwareAccelerated ? 8 : 4;

    /// <summary>
    /// For each product m and column p, adds Σ weights[t, p]·left[t]·right[t] to the lanes at <c>targets[p] + m·Lanes</c>.
    /// </summary>
    /// <param name="tiles">The factors.</param>
    /// <param name="operands">For each product, where its two factors start in <paramref name="tiles"/>.</param>
    /// <param name="weights">A row for each step, with adjacent columns.</param>
    /// <param name="targets">Where each column's sums start.</param>
    /// <param name="sums">The sums. They are continued, so cutting the steps into several calls changes no bit.</param>
    public static void Add(
        ReadOnlySpan<double> tiles, ReadOnlySpan<int> operands, MatrixView weights, ReadOnlySpan<int> targets, Span<double> sums)
    {
        if (Vector512.IsHardwareAccelerated)
        {
            Add<Simd512, Vector512<double>>(tiles, operands, weights, targets, sums);
        }
        else if (Vector256.IsHardwareAccelerated)
        {
            Add<Simd256, Vector256<double>>(tiles, operands, weights, targets, sums);
        }
        else
        {
            Add<SimdPortable, Vector128<double>>(tiles, operands, weights, targets, sums);
        }
    }

    /// <summary>The plain twin of the sums, for tiles of any number of lanes.</summary>
    public static void AddPlain(
        int lanes, ReadOnlySpan<double> tiles, ReadOnlySpan<int> operands, MatrixView weights, ReadOnlySpan<int> targets, Span<double> sums)
    {
        for (var product = 0; product < operands.Length / 2; product++)
        {
            for (var index = 0; index < weights.Rows * lanes; index++)
            {
                var value = tiles[operands[2 * product] + index] * tiles[operands[(2 * product) + 1] + index];
                for (var column = 0; column < weights.Columns; column++)
                {
                    sums[targets[column] + (product * lanes) + (index % lanes)] += weights[index / lanes, column] * value;
                }
            }
        }
    }

    public static void Add<TSimd, TVector>(
        ReadOnlySpan<double> tiles, ReadOnlySpan<int> operands, MatrixView weights, ReadOnlySpan<int> targets, Span<double> sums)
        where TSimd : struct, ISimd<TVector>
        where TVector : struct
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(weights.ColumnStride, 1);
        ArgumentOutOfRangeException.ThrowIfNotEqual(targets.Length, weights.Columns);
        RequireRoom(operands, weights.Rows * 2 * TSimd.Width, tiles.Length);
        RequireRoom(targets, operands.Length * TSimd.Width, sums.Length);
        fixed (double* factors = tiles, first = weights.Data, output = sums)
        fixed (int* pairs = operands, offsets = targets)
        {
            for (int column = 0, passes = (weights.Columns + MostColumns - 1) / MostColumns; passes > 0; passes--)
            {
                var count = (weights.Columns - column + passes - 1) / passes;
                delegate*<double*, int*, int, double*, nint, int, int*, double*, void> pass = count switch
                {
                    1 => &Pass<TSimd, TVector, One>,
                    2 => &Pass<TSimd, TVector, Two>,
                    3 => &Pass<TSimd, TVector, Three>,
                    4 => &Pass<TSimd, TVector, Four>,
                    5 => &Pass<TSimd, TVector, Five>,
                    _ => &Pass<TSimd, TVector, Six>,
                };
                pass(factors, pairs, operands.Length / 2, first + column, weights.RowStride, weights.Rows, offsets + column, output);
                column += count;
            }
        }
    }

    /// <summary>Adds to each target the weighted sum of its own group of lanes.</summary>
    public static void Reduce(ReadOnlySpan<double> sums, ReadOnlySpan<double> weights, Span<double> targets)
    {
        if (Vector512.IsHardwareAccelerated)
        {
            Reduce<Simd512, Vector512<double>>(sums, weights, targets);
        }
        else if (Vector256.IsHardwareAccelerated)
        {
            Reduce<Simd256, Vector256<double>>(sums, weights, targets);
        }
        else
        {
            Reduce<SimdPortable, Vector128<double>>(sums, weights, targets);
        }
    }

    /// <summary>The plain twin of the reduction, with a lane for each weight.</summary>
    public static void ReducePlain(ReadOnlySpan<double> sums, ReadOnlySpan<double> weights, Span<double> targets)
    {
        for (var index = 0; index < targets.Length * weights.Length; index++)
        {
            targets[index / weights.Length] += sums[index] * weights[index % weights.Length];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Reduce<TSimd, TVector>(ReadOnlySpan<double> sums, ReadOnlySpan<double> weights, Span<double> targets)
        where TSimd : struct, ISimd<TVector>
        where TVector : struct
    {
        fixed (double* start = sums[..(targets.Length * 2 * TSimd.Width)], lanes = weights[..(2 * TSimd.Width)])
        {
            TVector low = TSimd.Load(lanes), high = TSimd.Load(lanes + TSimd.Width);
            var from = start;
            for (var i = 0; i < targets.Length; i++, from += 2 * TSimd.Width)
            {
                targets[i] += TSimd.Sum(TSimd.MultiplyAdd(TSimd.Load(from + TSimd.Width), high, TSimd.Multiply(TSimd.Load(from), low)));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void RequireRoom(ReadOnlySpan<int> starts, int length, int room)
    {
        foreach (var start in starts)
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThan((long)(uint)start + length, room, nameof(starts));
        }
    }

    // The tests of TCount are settled when the method is compiled. Columns past the count alias the first and are never stored.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Pass<TSimd, TVector, TCount>(
        double* tiles, int* operands, int products, double* weights, nint stride, int depth, int* targets, double* sums)
        where TSimd : struct, ISimd<TVector>
        where TVector : struct
        where TCount : struct, ICount
    {
        for (; products > 0; products--, operands += 2, sums += 2 * TSimd.Width)
        {
            double* s0 = sums + targets[0], s1 = sums + targets[TCount.Value > 1 ? 1 : 0], s2 = sums + targets[TCount.Value > 2 ? 2 : 0];
            double* s3 = sums + targets[TCount.Value > 3 ? 3 : 0], s4 = sums + targets[TCount.Value > 4 ? 4 : 0];
            var s5 = sums + targets[TCount.Value > 5 ? 5 : 0];
            TVector a0 = TSimd.Load(s0), b0 = TSimd.Load(s0 + TSimd.Width), a1 = TSimd.Load(s1), b1 = TSimd.Load(s1 + TSimd.Width);
            TVector a2 = TSimd.Load(s2), b2 = TSimd.Load(s2 + TSimd.Width), a3 = TSimd.Load(s3), b3 = TSimd.Load(s3 + TSimd.Width);
            TVector a4 = TSimd.Load(s4), b4 = TSimd.Load(s4 + TSimd.Width), a5 = TSimd.Load(s5), b5 = TSimd.Load(s5 + TSimd.Width);
            double* left = tiles + operands[0], right = tiles + operands[1], row = weights;
            for (var end = left + (depth * 2 * TSimd.Width); left < end; left += 2 * TSimd.Width, right += 2 * TSimd.Width, row += stride)
            {
                var a = TSimd.Multiply(TSimd.Load(left), TSimd.Load(right));
                var b = TSimd.Multiply(TSimd.Load(left + TSimd.Width), TSimd.Load(right + TSimd.Width));
                Step<TSimd, TVector>(true, row, a, b, ref a0, ref b0);
                Step<TSimd, TVector>(TCount.Value > 1, row + 1, a, b, ref a1, ref b1);
                Step<TSimd, TVector>(TCount.Value > 2, row + 2, a, b, ref a2, ref b2);
                Step<TSimd, TVector>(TCount.Value > 3, row + 3, a, b, ref a3, ref b3);
                Step<TSimd, TVector>(TCount.Value > 4, row + 4, a, b, ref a4, ref b4);
                Step<TSimd, TVector>(TCount.Value > 5, row + 5, a, b, ref a5, ref b5);
            }

            Store<TSimd, TVector>(true, a0, b0, s0);
            Store<TSimd, TVector>(TCount.Value > 1, a1, b1, s1);
            Store<TSimd, TVector>(TCount.Value > 2, a2, b2, s2);
            Store<TSimd, TVector>(TCount.Value > 3, a3, b3, s3);
            Store<TSimd, TVector>(TCount.Value > 4, a4, b4, s4);
            Store<TSimd, TVector>(TCount.Value > 5, a5, b5, s5);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Step<TSimd, TVector>(
        bool isUsed, double* weight, TVector low, TVector high, ref TVector lowSum, ref TVector highSum)
        where TSimd : struct, ISimd<TVector>
        where TVector : struct
    {
        if (isUsed)
        {
            var factor = TSimd.Broadcast(*weight);
            lowSum = TSimd.MultiplyAdd(factor, low, lowSum);
            highSum = TSimd.MultiplyAdd(factor, high, highSum);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store<TSimd, TVector>(bool isUsed, TVector low, TVector high, double* target)
        where TSimd : struct, ISimd<TVector>
        where TVector : struct
    {
        if (isUsed)
        {
            TSimd.Store(low, target);
            TSimd.Store(high, target + TSimd.Width);
        }
    }

    private readonly struct One : ICount { public static int Value => 1; }

    private readonly struct Two : ICount { public static int Value => 2; }

    private readonly struct Three : ICount { public static int Value => 3; }

    private readonly struct Four : ICount { public static int Value => 4; }

    private readonly struct Five : ICount { public static int Value => 5; }

    private readonly struct Six : ICount { public static int Value => 6; }
}
