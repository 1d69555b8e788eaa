using System.Numerics;
using System.Runtime.InteropServices;

namespace GpIdent.Simulation;

/// <summary>The Fourier transform of a real frame. Along the last axis it keeps only the wave numbers from zero upwards.</summary>
internal sealed class FrameTransform
{
    private readonly int[] shape;
    private readonly LineTransform[] transforms;
    private readonly Complex[] twiddles;
    private readonly Complex[] line;
    private readonly int length;
    private readonly int kept;

    public FrameTransform(int[] shape)
    {
        (this.shape, length, kept) = (shape, shape[^1], (shape[^1] / 2) + 1);
        transforms = [.. shape[..^1].Select(count => new LineTransform(count)), new(length % 2 == 0 ? length / 2 : length)];
        twiddles = [.. Enumerable.Range(0, kept).Select(k => new Complex(-double.SinPi(2.0 * k / length) / 2, -double.CosPi(2.0 * k / length) / 2))];
        line = new Complex[shape.Max()];
        ModeCount = shape[..^1].Aggregate(kept, (product, count) => product * count);
    }

    public int ModeCount { get; }

    /// <summary>How many periods of a mode fit along an axis, with sign.</summary>
    public int Harmonic(int mode, int axis)
    {
        for (var later = shape.Length - 1; later > axis; later--)
        {
            mode /= later == shape.Length - 1 ? kept : shape[later];
        }

        var index = mode % (axis == shape.Length - 1 ? kept : shape[axis]);
        return 2 * index > shape[axis] ? index - shape[axis] : index;
    }

    public void Forward(ReadOnlySpan<double> frame, Span<Complex> modes)
    {
        for (var row = 0; row < ModeCount / kept; row++)
        {
            ForwardRow(frame.Slice(row * length, length), modes.Slice(row * kept, kept));
        }

        TransformColumns(modes, forward: true);
    }

    /// <summary>Undoes <see cref="Forward"/>, and spoils the modes.</summary>
    public void Inverse(Span<Complex> modes, Span<double> frame)
    {
        TransformColumns(modes, forward: false);
        for (var row = 0; row < ModeCount / kept; row++)
        {
            InverseRow(modes.Slice(row * kept, kept), frame.Slice(row * length, length));
        }
    }

    private static Complex Half(Complex value) => new(value.Real / 2, value.Imaginary / 2);

    private void ForwardRow(ReadOnlySpan<double> values, Span<Complex> modes)
    {
        if (length % 2 == 1)
        {
            for (var i = 0; i < length; i++)
            {
                line[i] = values[i];
            }

            transforms[^1].Forward(line.AsSpan(0, length));
            line.AsSpan(0, kept).CopyTo(modes);
            return;
        }

        // Even and odd points travel as the real and imaginary parts of a line half as long.
        var half = length / 2;
        MemoryMarshal.Cast<double, Complex>(values).CopyTo(modes);
        transforms[^1].Forward(modes[..half]);
        modes[half] = modes[0];
        for (var k = 0; 2 * k <= half; k++)
        {
            var (low, high) = (modes[k], Complex.Conjugate(modes[half - k]));
            var (even, odd) = (Half(low + high), twiddles[k] * (low - high));
            (modes[k], modes[half - k]) = (even + odd, Complex.Conjugate(even - odd));
        }
    }

    private void InverseRow(Span<Complex> modes, Span<double> values)
    {
        if (length % 2 == 1)
        {
            for (var k = 0; k < kept; k++)
            {
                (line[k], line[(length - k) % length]) = (modes[k], Complex.Conjugate(modes[k]));
            }

            transforms[^1].Inverse(line.AsSpan(0, length));
            for (var i = 0; i < length; i++)
            {
                values[i] = line[i].Real;
            }

            return;
        }

        var half = length / 2;
        for (var k = 0; 2 * k <= half; k++)
        {
            var (low, high) = (modes[k], Complex.Conjugate(modes[half - k]));
            var (even, odd) = (Half(low + high), Complex.Conjugate(twiddles[k]) * (low - high));
            (modes[k], modes[half - k]) = (even + odd, Complex.Conjugate(even - odd));
        }

        transforms[^1].Inverse(modes[..half]);
        MemoryMarshal.Cast<Complex, double>(modes[..half]).CopyTo(values);
    }

    private void TransformColumns(Span<Complex> modes, bool forward)
    {
        for (int axis = shape.Length - 2, stride = kept; axis >= 0; stride *= shape[axis--])
        {
            var column = line.AsSpan(0, shape[axis]);
            for (var index = 0; index < ModeCount / column.Length; index++)
            {
                var strided = modes[((index / stride * stride * column.Length) + (index % stride))..];
                for (var i = 0; i < column.Length; i++)
                {
                    column[i] = strided[i * stride];
                }

                if (forward)
                {
                    transforms[axis].Forward(column);
                }
                else
                {
                    transforms[axis].Inverse(column);
                }

                for (var i = 0; i < column.Length; i++)
                {
                    strided[i * stride] = column[i];
                }
            }
        }
    }
}
