using System.Numerics;
using System.Runtime.CompilerServices;

namespace GpIdent.Numerics;

/// <summary>Operations on spans of equal length. Memory limits them, so the runtime's preferred width is enough.</summary>
internal static unsafe class Vectors
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        fixed (double* a = left, b = right[..left.Length])
        {
            return Dot(a, b, left.Length);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(double* left, double* right, int length)
    {
        var (i, width) = (0, Vector<double>.Count);
        Vector<double> even = default, odd = default;
        for (; i + (2 * width) <= length; i += 2 * width)
        {
            even = Vector.MultiplyAddEstimate(Vector.Load(left + i), Vector.Load(right + i), even);
            odd = Vector.MultiplyAddEstimate(Vector.Load(left + i + width), Vector.Load(right + i + width), odd);
        }

        var sum = Vector.Sum(even + odd);
        for (; i < length; i++)
        {
            sum += left[i] * right[i];
        }

        return sum;
    }

    /// <summary>Adds <paramref name="scale"/> times the source to the target.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(ReadOnlySpan<double> source, double scale, Span<double> target)
    {
        fixed (double* from = source, to = target[..source.Length])
        {
            var (i, factor) = (0, new Vector<double>(scale));
            for (; i + Vector<double>.Count <= source.Length; i += Vector<double>.Count)
            {
                Vector.MultiplyAddEstimate(Vector.Load(from + i), factor, Vector.Load(to + i)).Store(to + i);
            }

            for (; i < source.Length; i++)
            {
                to[i] = double.MultiplyAddEstimate(from[i], scale, to[i]);
            }
        }
    }

    /// <summary>The element-wise product. The destination may be one of the operands.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply(ReadOnlySpan<double> left, ReadOnlySpan<double> right, Span<double> destination)
    {
        fixed (double* a = left, b = right[..left.Length], to = destination[..left.Length])
        {
            var i = 0;
            for (; i + Vector<double>.Count <= left.Length; i += Vector<double>.Count)
            {
                (Vector.Load(a + i) * Vector.Load(b + i)).Store(to + i);
            }

            for (; i < left.Length; i++)
            {
                to[i] = a[i] * b[i];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Scale(Span<double> values, double scale)
    {
        fixed (double* at = values)
        {
            var i = 0;
            for (; i + Vector<double>.Count <= values.Length; i += Vector<double>.Count)
            {
                (Vector.Load(at + i) * scale).Store(at + i);
            }

            for (; i < values.Length; i++)
            {
                at[i] *= scale;
            }
        }
    }
}
