using GpIdent.Numerics;

namespace GpIdent.Simulation;

/// <summary>
/// Centred differences along one axis. At an open end they are not made one-sided: they reach into a mirror image, or the points that
/// they cannot reach take boundary values. So each operator stays symmetric or skew, and is stable whatever its order.
/// </summary>
internal sealed class AxisStencils
{
    private const int ExtrapolatedFrom = 4;

    private readonly double[][] weights;
    private readonly double[][] beyond;
    private readonly double[] padded;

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
        padded = new double[(Axis.Count + (2 * Reach)) * Stride];
        beyond = [.. Enumerable.Range(1, Reach).Select(Extrapolation)];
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

    /// <summary>Adds a multiple of a stencil's result. Past a followed end, which is all that an input has, a cubic continues.</summary>
    public void Add(double[] stencil, double scale, ReadOnlySpan<double> frame, Ends ends, Span<double> sum)
    {
        var (length, margin) = (Axis.Count * Stride, Reach * Stride);
        Span<double> taps = stackalloc double[stencil.Length];
        Vectors.AddScaled(stencil, scale, taps);
        for (var block = 0; block < frame.Length; block += length)
        {
            var source = frame.Slice(block, length);
            source.CopyTo(padded.AsSpan(margin));
            if (Axis.IsPeriodic)
            {
                source[^margin..].CopyTo(padded);
                source[..margin].CopyTo(padded.AsSpan(margin + length));
            }
            else
            {
                Continue(ends.Low, margin, Stride);
                Continue(ends.High, margin + length - Stride, -Stride);
            }

            Stencil.Add(taps, padded, Stride, sum.Slice(block, length));
        }
    }

    /// <summary>Fills the margin beyond an end, whose points start at <paramref name="edge"/>.</summary>
    private void Continue(End end, int edge, int inwards)
    {
        for (var outside = 1; outside <= Reach; outside++)
        {
            var (ghost, image, cubic) = (edge - (outside * inwards), edge + (end.Mirror(outside) * inwards), beyond[outside - 1]);
            for (var i = 0; i < Stride; i++)
            {
                padded[ghost + i] = end.Kind switch
                {
                    EndKind.NoFlux => padded[image + i],
                    EndKind.Fixed => (2 * padded[edge + i]) - padded[image + i],
                    EndKind.Pole =>
                        (padded[image + ((i + (Stride / 2)) % Stride)] + padded[image + ((i + ((Stride + 1) / 2)) % Stride)]) / 2,
                    _ => 0,
                };
                for (var node = 0; end.Kind == EndKind.Followed && node < cubic.Length; node++)
                {
                    padded[ghost + i] += cubic[node] * padded[edge + i + (node * inwards)];
                }
            }
        }
    }

    private double[] Extrapolation(int outside)
    {
        var cubic = new double[Math.Min(ExtrapolatedFrom, Axis.Count)];
        Lagrange.Weights(-outside, 0, cubic);
        return cubic;
    }

    private double[] Difference(int order, double scale)
    {
        var stencil = new double[(2 * Reach) + 1];
        Lagrange.Weights(Reach, order, stencil);
        Vectors.Scale(stencil, scale);
        return stencil;
    }
}
