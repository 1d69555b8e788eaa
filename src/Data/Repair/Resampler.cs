using GpIdent.Numerics;

namespace GpIdent.Data;

/// <summary>Moves values from uneven positions to an even axis, each by the highest-order stencil that barely amplifies noise.</summary>
internal sealed class Resampler
{
    /// <summary>
    /// The largest factor on the variance of white noise. Interpolation itself averages a little under 1, which keeps the noise white.
    /// </summary>
    private const double MostGain = 1.5, MostGainWithoutNoise = 400;

    private static readonly (int Nodes, int Degree)[] Stencils =
        [(8, 7), (6, 5), (8, 5), (5, 4), (7, 4), (4, 3), (6, 3), (8, 3), (3, 2), (6, 2), (2, 1)];

    private readonly (int First, double[] Weights)[] rows;

    /// <summary>For each new point, the old point that stands for it, or -1 in a gap.</summary>
    private readonly int[] nearest;

    public Resampler(Axis axis, double[] positions, RobustScales scales)
    {
        var mostGain = scales.Noise < 1e-5 * scales.Spread ? MostGainWithoutNoise : MostGain;
        (rows, nearest) = (new (int, double[])[axis.Count], new int[axis.Count]);
        var polynomials = new LocalPolynomials();
        for (var point = 0; point < axis.Count; point++)
        {
            var found = Array.BinarySearch(positions, axis[point]);
            var after = Math.Clamp(found < 0 ? ~found : found, 1, positions.Length - 1);
            var closest = axis[point] - positions[after - 1] < positions[after] - axis[point] ? after - 1 : after;
            nearest[point] = Math.Abs(positions[closest] - axis[point]) < 0.9 * axis.Step ? closest : -1;
            foreach (var (wanted, degree) in Stencils)
            {
                var nodes = Math.Min(wanted, positions.Length);
                var first = Math.Clamp((nodes % 2 == 0 ? after : closest) - (nodes / 2), 0, positions.Length - nodes);
                rows[point] = (first, Weights(polynomials, positions.AsSpan(first, nodes), degree, axis[point]));
                if (Vectors.Dot(rows[point].Weights, rows[point].Weights) <= mostGain)
                {
                    break;
                }
            }
        }
    }

    /// <summary>Resamples a layer in place along the axis whose neighbours lie <paramref name="stride"/> apart.</summary>
    public void Apply(Layer layer, int stride, CancellationToken cancellation)
    {
        var (values, count, line) = (layer.Values, rows.Length, new double[rows.Length]);
        var (wasFilled, filled) = (new bool[values.Length], new List<int>());
        Array.ForEach(layer.Filled, index => wasFilled[index] = true);
        for (var number = 0; number < values.Length / count; number++)
        {
            cancellation.ThrowIfCancellationRequested();
            var start = (number / stride * stride * count) + (number % stride);
            for (var point = 0; point < count; point++)
            {
                line[point] = values[start + (point * stride)];
            }

            for (var point = 0; point < count; point++)
            {
                values[start + (point * stride)] = Vectors.Dot(rows[point].Weights, line.AsSpan(rows[point].First));
                if (nearest[point] < 0 || wasFilled[start + (nearest[point] * stride)])
                {
                    filled.Add(start + (point * stride));
                }
            }
        }

        filled.Sort();
        layer.Filled = [.. filled];
    }

    private static double[] Weights(LocalPolynomials polynomials, ReadOnlySpan<double> nodes, int degree, double point)
    {
        Span<double> atPoint = stackalloc double[LocalPolynomials.HighestDegree + 1];
        polynomials.Build(nodes);
        polynomials.At(point, atPoint);
        var weights = new double[nodes.Length];
        for (var k = 0; k <= Math.Min(degree, polynomials.Degree); k++)
        {
            Vectors.AddScaled(polynomials.AtNodes(k), atPoint[k], weights);
        }

        return weights;
    }
}
