using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace GpIdent.Numerics;

/// <summary>Weighted sums of shifted copies of an array: a filter along any axis of a grid.</summary>
internal static unsafe class Stencil
{
    /// <summary>So many values of the target stay in the fastest cache while all taps are added to them.</summary>
    private const int Stretch = 1024;

    /// <summary>Adds Σ taps[k]·source[j + k·stride] to each target[j].</summary>
    public static void Add(ReadOnlySpan<double> taps, ReadOnlySpan<double> source, int stride, Span<double> target)
    {
        if (Vector512.IsHardwareAccelerated)
        {
            Add<Simd512, Vector512<double>>(taps, source, stride, target);
        }
        else if (Vector256.IsHardwareAccelerated)
        {
            Add<Simd256, Vector256<double>>(taps, source, stride, target);
        }
        else
        {
            Add<SimdPortable, Vector128<double>>(taps, source, stride, target);
        }
    }

    /// <summary>The plain twin of <see cref="Add(ReadOnlySpan{double}, ReadOnlySpan{double}, int, Span{double})"/>.</summary>
    public static void AddPlain(ReadOnlySpan<double> taps, ReadOnlySpan<double> source, int stride, Span<double> target)
    {
        for (var j = 0; j < target.Length; j++)
        {
            for (var k = 0; k < taps.Length; k++)
            {
                target[j] += taps[k] * source[j + (k * stride)];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add<TSimd, TVector>(ReadOnlySpan<double> taps, ReadOnlySpan<double> source, int stride, Span<double> target)
        where TSimd : struct, ISimd<TVector>
        where TVector : struct
    {
        _ = new MatrixView(source, taps.Length, target.Length, stride);
        fixed (double* weights = taps, input = source, output = target)
        {
            nint step = stride;
            for (var first = 0; first < target.Length; first += Stretch)
            {
                var end = Math.Min(first + Stretch, target.Length);
                var whole = end - ((end - first) % TSimd.Width);
                var k = 0;
                for (; k + 4 <= taps.Length; k += 4)
                {
                    TVector a = TSimd.Broadcast(weights[k]), b = TSimd.Broadcast(weights[k + 1]);
                    TVector c = TSimd.Broadcast(weights[k + 2]), d = TSimd.Broadcast(weights[k + 3]);
                    double* from = input + (k * step), second = from + step, third = second + step, fourth = third + step;
                    for (nint j = first; j < whole; j += TSimd.Width)
                    {
                        var sum = TSimd.MultiplyAdd(a, TSimd.Load(from + j), TSimd.Load(output + j));
                        sum = TSimd.MultiplyAdd(c, TSimd.Load(third + j), TSimd.MultiplyAdd(b, TSimd.Load(second + j), sum));
                        TSimd.Store(TSimd.MultiplyAdd(d, TSimd.Load(fourth + j), sum), output + j);
                    }
                }

                for (; k < taps.Length; k++)
                {
                    var a = TSimd.Broadcast(weights[k]);
                    var from = input + (k * step);
                    for (nint j = first; j < whole; j += TSimd.Width)
                    {
                        TSimd.Store(TSimd.MultiplyAdd(a, TSimd.Load(from + j), TSimd.Load(output + j)), output + j);
                    }
                }

                for (var j = whole; j < end; j++)
                {
                    var sum = output[j];
                    for (k = 0; k < taps.Length; k++)
                    {
                        sum = double.MultiplyAddEstimate(weights[k], input[j + (k * step)], sum);
                    }

                    output[j] = sum;
                }
            }
        }
    }
}
