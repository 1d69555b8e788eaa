using GpIdent.Numerics;

namespace GpIdent.Simulation;

/// <summary>
/// Centred differences along one axis. At an open end they are not made one-sided: the points that they cannot reach take boundary values.
/// So each operator stays symmetric or skew, and is stable whatever its order.
/// </summary>
internal sealed class AxisStencils
{
    private readonly double[][] weights;
    private readonly double[] wrapped;

    /// <exception cref="InputException">The axis has too few points for the derivative.</exception>
    public AxisStencils(SpaceGrid space, int position, int highestOrder)
    {
        (Axis, Stride) = (space.Axes[position], space.Stride(position));
        var least = (highestOrder + 1) / 2;
        var wanted = Axis.IsPeriodic ? 5 : Math.Clamp(Axis.Count / 24, Math.Min(3, Axis.Count / 8), highestOrder > 2 ? 5 : 3);
        Reach = highestOrder == 0 ? 0 : Math.Min(Math.Max(wanted, least), (Axis.Count - 1) / 2);
        if (Reach < least)
        {
            throw new InputException(
                $"Axis {Axis.Name} has {Axis.Count} points, but a derivative of order {highestOrder} needs {(2 * least) + 1}. "
                + "Give data with more points.");
        }

        weights = [.. Enumerable.Range(0, highestOrder + 1).Select(order => Difference(order, Math.Pow(Axis.Step, -order)))];
        wrapped = new double[Axis.IsPeriodic ? (Axis.Count + (2 * Reach)) * Stride : 0];
        Damping = Difference(2 * Reach, 1);
        Vectors.Scale(Damping, Reach == 0 ? 0 : -1 / (Reach * Damping[Reach]));
    }

    public Axis Axis { get; }

    /// <summary>The distance between neighbours in a frame.</summary>
    public int Stride { get; }

    /// <summary>How many points a stencil spans on each side.</summary>
    public int Reach { get; }

    /// <summary>The highest even difference, scaled so that adding it to a centred first difference gives the upwind one.</summary>
    public double[] Damping { get; }

    public double[] Derivative(int order) => weights[order];

    /// <summary>Whether a stencil fits around a position.</summary>
    public bool Reaches(int index) => Axis.IsPeriodic || (index >= Reach && index < Axis.Count - Reach);

    /// <summary>Adds a multiple of a stencil's result wherever it fits.</summary>
    public void Add(double[] stencil, double scale, ReadOnlySpan<double> frame, Span<double> sum)
    {
        var (length, margin) = (Axis.Count * Stride, Reach * Stride);
        Span<double> taps = stackalloc double[stencil.Length];
        Vectors.AddScaled(stencil, scale, taps);
        for (var block = 0; block < frame.Length; block += length)
        {
            var source = frame.Slice(block, length);
            var target = sum.Slice(block, length);
            if (Axis.IsPeriodic)
            {
                source[^margin..].CopyTo(wrapped);
                source.CopyTo(wrapped.AsSpan(margin));
                source[..margin].CopyTo(wrapped.AsSpan(margin + length));
                Stencil.Add(taps, wrapped, Stride, target);
            }
            else
            {
                Stencil.Add(taps, source, Stride, target[margin..^margin]);
            }
        }
    }

    private double[] Difference(int order, double scale)
    {
        var stencil = new double[(2 * Reach) + 1];
        Lagrange.Weights(Reach, order, stencil);
        Vectors.Scale(stencil, scale);
        return stencil;
    }
}
