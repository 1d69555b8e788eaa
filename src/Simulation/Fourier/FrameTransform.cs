using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace GpIdent.Simulation;

/// <summary>The Fourier transform of a real frame. Along the last axis it keeps only the wave numbers from zero upwards.</summary>
internal sealed class FrameTransform
{
    private readonly int[] shape;
    private readonly (LineTransform Transform, int Block)[] leading;
    private readonly LineTransform last;
    private readonly Complex[] twiddles;
    private readonly Complex[] line;
    private readonly int length;
    private readonly int kept;

    public FrameTransform(int[] shape)
    {
        (this.shape, length, kept) = (shape, shape[^1], (shape[^1] / 2) + 1);
        (leading, ModeCount) = (new (LineTransform, int)[shape.Length - 1], kept);
        for (var axis = shape.Length - 2; axis >= 0; ModeCount *= shape[axis--])
        {
            leading[axis] = (new(shape[axis], ModeCount), shape[axis] * ModeCount);
        }

        (last, line, twiddles) = (new(length % 2 == 0 ? length / 2 : length), new Complex[length], new Complex[kept]);
        for (var k = 0; k < kept; k++)
        {
            twiddles[k] = -Complex.ImaginaryOne * LineTransform.Root(k, length);
        }
    }

    public int ModeCount { get; }

    /// <summary>How many periods of a mode fit along an axis, with sign.</summary>
    public int Harmonic(int mode, int axis)
    {
        var index = axis == shape.Length - 1 ? mode % kept : mode % leading[axis].Block / (leading[axis].Block / shape[axis]);
        return 2 * index > shape[axis] ? index - shape[axis] : index;
    }

    public void Forward(ReadOnlySpan<double> frame, Span<Complex> modes)
    {
        for (var row = 0; row < ModeCount / kept; row++)
        {
            ForwardRow(frame.Slice(row * length, length), modes.Slice(row * kept, kept));
        }

        TransformLeadingAxes(modes);
    }

    /// <summary>Undoes <see cref="Forward"/>, and spoils the modes.</summary>
    public void Inverse(Span<Complex> modes, Span<double> frame)
    {
        if (leading.Length > 0)
        {
            Conjugate(modes);
            TransformLeadingAxes(modes);
            Conjugate(modes);
        }

        for (var row = 0; row < ModeCount / kept; row++)
        {
            InverseRow(modes.Slice(row * kept, kept), frame.Slice(row * length, length), 1.0 / frame.Length);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Conjugate(Span<Complex> values)
    {
        foreach (ref var value in MemoryMarshal.Cast<Complex, Vector128<double>>(values))
        {
            value *= Vector128.Create(1.0, -1.0);
        }
    }

    private void TransformLeadingAxes(Span<Complex> modes)
    {
        foreach (var (transform, block) in leading)
        {
            for (var first = 0; first < ModeCount; first += block)
            {
                transform.Forward(modes[first..]);
            }
        }
    }

    private void ForwardRow(ReadOnlySpan<double> values, Span<Complex> modes)
    {
        if (length % 2 == 1)
        {
            for (var i = 0; i < length; i++)
            {
                line[i] = values[i];
            }

            last.Forward(line);
            line.AsSpan(0, kept).CopyTo(modes);
            return;
        }

        // Even and odd points travel as the real and imaginary parts of a line half as long.
        MemoryMarshal.Cast<double, Complex>(values).CopyTo(modes);
        last.Forward(modes);
        modes[^1] = modes[0];
        Untangle(modes, 0.5, inverse: false);
    }

    private void InverseRow(Span<Complex> modes, Span<double> values, double scale)
    {
        if (length % 2 == 1)
        {
            for (var k = 0; k < kept; k++)
            {
                (line[k], line[(length - k) % length]) = (Complex.Conjugate(modes[k]), modes[k]);
            }

            last.Forward(line);
            for (var i = 0; i < length; i++)
            {
                values[i] = scale * line[i].Real;
            }

            return;
        }

        Untangle(modes, scale, inverse: true);
        last.Forward(modes);
        MemoryMarshal.Cast<Complex, double>(modes[..^1]).CopyTo(values);
    }

    /// <summary>
    /// Turns the transform of paired points into that of the real line. The same butterfly, with its inputs exchanged, goes the other way
    /// and leaves the line reversed, so that a forward transform completes the inverse.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe void Untangle(Span<Complex> modes, double scale, bool inverse)
    {
        fixed (Complex* first = modes[..kept], twiddle = twiddles)
        {
            for (int k = 0, mirror = kept - 1; k <= mirror; k++, mirror--)
            {
                var low = OneComplex.Load(first + (inverse ? mirror : k)) * scale;
                var high = OneComplex.Load(first + (inverse ? k : mirror)).Conjugate() * scale;
                var (even, odd) = (low + high, (low - high).Times(twiddle + k));
                (even + odd).Store(first + k);
                (even - odd).Conjugate().Store(first + mirror);
            }
        }
    }
}
