using System.Numerics;
using FftFlat;

namespace GpIdent.Simulation;

/// <summary>The discrete Fourier transform of any length. Lengths other than powers of two become a convolution with a chirp.</summary>
internal sealed class LineTransform
{
    private readonly FastFourierTransform? fast;
    private readonly Complex[] chirp = [];
    private readonly Complex[] kernel = [];
    private readonly Complex[] padded = [];

    public LineTransform(int length)
    {
        if (BitOperations.IsPow2(length))
        {
            fast = length > 1 ? new(length) : null;
            return;
        }

        var size = (int)BitOperations.RoundUpToPowerOf2((uint)((2 * length) - 1));
        (fast, chirp, kernel, padded) = (new(size), new Complex[length], new Complex[size], new Complex[size]);
        for (var i = 0; i < length; i++)
        {
            var (sine, cosine) = double.SinCosPi((long)i * i % (2L * length) / (double)length);
            chirp[i] = new(cosine, -sine);
            kernel[i] = kernel[(size - i) % size] = new(cosine, sine);
        }

        fast.Forward(kernel);
    }

    public void Forward(Span<Complex> line)
    {
        if (chirp.Length == 0)
        {
            fast?.Forward(line);
            return;
        }

        Multiply(line, chirp, padded);
        padded.AsSpan(line.Length).Clear();
        fast!.Forward(padded);
        Multiply(padded, kernel, padded);
        fast.Inverse(padded);
        Multiply(chirp, padded, line);
    }

    /// <summary>Undoes <see cref="Forward"/>, its scale included.</summary>
    public void Inverse(Span<Complex> line)
    {
        if (chirp.Length == 0)
        {
            fast?.Inverse(line);
            return;
        }

        Forward(line);
        line[1..].Reverse();
        var scale = 1.0 / line.Length;
        foreach (ref var value in line)
        {
            value = new(value.Real * scale, value.Imaginary * scale);
        }
    }

    private static void Multiply(ReadOnlySpan<Complex> left, ReadOnlySpan<Complex> right, Span<Complex> product)
    {
        for (var i = 0; i < left.Length; i++)
        {
            product[i] = left[i] * right[i];
        }
    }
}
