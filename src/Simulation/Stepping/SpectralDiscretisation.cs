using System.Numerics;
using System.Runtime.InteropServices;
using GpIdent.Numerics;

namespace GpIdent.Simulation;

/// <summary>
/// Fourier collocation on periodic axes. The state holds Fourier modes. The implicit part gives each sensitivity one value
/// for all of space, so that it couples only the variables within a mode.
/// </summary>
internal sealed class SpectralDiscretisation : Discretisation
{
    private readonly FrameTransform transform;
    private readonly Complex[][] symbols;
    private readonly Complex[] modes;
    private readonly Complex[] implicitPart;
    private readonly Complex[] partOfRates;
    private readonly Complex[] inverses;
    private readonly int size;

    public SpectralDiscretisation(Dynamics dynamics)
        : this(dynamics, new FrameTransform(dynamics.Space.Shape))
    {
    }

    private SpectralDiscretisation(Dynamics dynamics, FrameTransform transform)
        : base(dynamics, 2 * transform.ModeCount)
    {
        (this.transform, size, modes) = (transform, dynamics.Variables.Length, new Complex[transform.ModeCount]);
        symbols = [.. dynamics.Partials.Select(partial => Symbol(partial.Orders))];
        implicitPart = new Complex[checked(size * size * modes.Length)];
        partOfRates = new Complex[dynamics.IsImplicit ? implicitPart.Length : 0];
        inverses = new Complex[implicitPart.Length];
    }

    public override void Encode(ReadOnlySpan<double> values, Span<double> part) =>
        transform.Forward(values, MemoryMarshal.Cast<double, Complex>(part));

    public override void Decode(ReadOnlySpan<double> part, Span<double> values)
    {
        MemoryMarshal.Cast<double, Complex>(part).CopyTo(modes);
        transform.Inverse(modes, values);
    }

    // Most stored modes stand for their mirror images too, which is exact enough for a norm.
    public override (double Mean, double Spread) Measure(ReadOnlySpan<double> part) =>
        (part[0] / Dynamics.Space.PointCount, Math.Sqrt(2 * Vectors.Dot(part[2..], part[2..])) / Dynamics.Space.PointCount);

    protected override void Factor()
    {
        for (var i = 0; i < inverses.Length; i++)
        {
            var (real, imaginary) = (-Substep * implicitPart[i].Real, -Substep * implicitPart[i].Imaginary);
            if (i < partOfRates.Length)
            {
                (real, imaginary) = (real - partOfRates[i].Real, imaginary - partOfRates[i].Imaginary);
            }

            inverses[i] = size == 1 ? Reciprocal(1 + real, imaginary) : new(real, imaginary);
        }

        for (var first = 0; size > 1 && first < inverses.Length; first += size * size)
        {
            InvertPlusIdentity(inverses.AsSpan(first, size * size));
        }
    }

    protected override void Differentiate(ReadOnlySpan<double> part, int partial, Span<double> values)
    {
        TwoComplex.Multiply(MemoryMarshal.Cast<double, Complex>(part), symbols[partial], modes);
        transform.Inverse(modes, values);
    }

    protected override void Freeze(double step)
    {
        Array.Clear(implicitPart);
        Array.Clear(partOfRates);
        foreach (var sensitivity in Dynamics.Sensitivities)
        {
            var (value, symbol) = (Representative(sensitivity), symbols[sensitivity.PartialIndex]);
            var entry = (sensitivity.Target * size) + sensitivity.Partial.Variable;
            var part = sensitivity.Partial.OfRate ? partOfRates : implicitPart;
            for (var mode = 0; mode < modes.Length; mode++)
            {
                part[(mode * size * size) + entry] += new Complex(value * symbol[mode].Real, value * symbol[mode].Imaginary);
            }
        }
    }

    protected override void Solve(double end, double[] state, double[] rates)
    {
        Vectors.Scale(rates, Substep);
        var all = MemoryMarshal.Cast<double, Complex>(rates.AsSpan());
        if (size == 1)
        {
            TwoComplex.Multiply(all, inverses, all);
            return;
        }

        Span<Complex> rate = stackalloc Complex[size];
        for (int mode = 0, entry = 0; mode < modes.Length; mode++)
        {
            for (var variable = 0; variable < size; variable++)
            {
                rate[variable] = all[(variable * modes.Length) + mode];
            }

            for (var variable = 0; variable < size; variable++)
            {
                var sum = Complex.Zero;
                foreach (var value in rate)
                {
                    sum += inverses[entry++] * value;
                }

                all[(variable * modes.Length) + mode] = sum;
            }
        }
    }

    /// <summary>A stiff term is stable only if the implicit part is at least as strong everywhere. Others are best met halfway.</summary>
    private static double Representative(Sensitivity sensitivity)
    {
        double low = double.MaxValue, high = double.MinValue;
        foreach (var value in sensitivity.Values)
        {
            (low, high) = (double.MinNative(low, value), double.MaxNative(high, value));
        }

        return sensitivity.Partial.Order < 2 ? (low + high) / 2 : double.MaxMagnitude(low, high);
    }

    private static Complex Reciprocal(double real, double imaginary)
    {
        var scale = 1 / ((real * real) + (imaginary * imaginary));
        return new(real * scale, -imaginary * scale);
    }

    /// <summary>Replaces A by (I + A)⁻¹. A vanishing pivot spoils the step, which is then repeated shorter.</summary>
    private void InvertPlusIdentity(Span<Complex> matrix)
    {
        for (var pivot = 0; pivot < size; pivot++)
        {
            var row = matrix.Slice(pivot * size, size);
            var reciprocal = Reciprocal(1 + row[pivot].Real, row[pivot].Imaginary);
            row[pivot] = Complex.One;
            foreach (ref var entry in row)
            {
                entry *= reciprocal;
            }

            for (var other = 0; other < size; other++)
            {
                if (other != pivot)
                {
                    var target = matrix.Slice(other * size, size);
                    var multiple = target[pivot];
                    target[pivot] = Complex.Zero;
                    for (var column = 0; column < size; column++)
                    {
                        target[column] -= multiple * row[column];
                    }
                }
            }
        }
    }

    private Complex[] Symbol(int[] orders)
    {
        var symbol = new Complex[modes.Length];
        Array.Fill(symbol, Complex.One);
        foreach (var (index, axis) in Dynamics.Space.Axes.Index())
        {
            for (var mode = 0; mode < symbol.Length; mode++)
            {
                // The grid sees no slope in its shortest wave.
                var harmonic = transform.Harmonic(mode, index);
                var wave = 2 * harmonic == axis.Count && orders[index] % 2 == 1 ? 0 : 2 * Math.PI * harmonic / axis.Length;
                for (var order = 0; order < orders[index]; order++)
                {
                    symbol[mode] *= new Complex(0, wave);
                }
            }
        }

        return symbol;
    }
}
