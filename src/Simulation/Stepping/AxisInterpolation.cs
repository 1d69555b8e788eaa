using GpIdent.Numerics;

namespace GpIdent.Simulation;

/// <summary>
/// Takes values from the points of one axis to those of another, by local cubics. A periodic source wraps around, and an open one stays
/// level from a step beyond its ends.
/// </summary>
internal sealed class AxisInterpolation
{
    private const int Width = 4;

    private readonly int sourceCount;
    private readonly int[] firstNodes;
    private readonly double[][] weights;

    public AxisInterpolation(Axis source, Axis target)
    {
        (sourceCount, firstNodes, weights) = (source.Count, new int[target.Count], new double[target.Count][]);
        for (var point = 0; point < target.Count; point++)
        {
            var at = (target[point] - source.Start) / source.Step;
            at = source.IsPeriodic ? (at % source.Count) + (2 * source.Count) : Math.Clamp(at, -1, source.Count);
            weights[point] = new double[Math.Min(Width, source.Count)];
            firstNodes[point] = Lagrange.FirstNode(at, weights[point].Length, source.IsPeriodic ? int.MaxValue : source.Count);
            Lagrange.Weights(at - firstNodes[point], 0, weights[point]);
        }
    }

    /// <summary>Whether two axes have the same points, to a hundredth of a step.</summary>
    public static bool SamePoints(Axis one, Axis other) =>
        one.Count == other.Count && Math.Max(Math.Abs(one.Start - other.Start), Math.Abs(one.End - other.End)) < 0.01 * one.Step;

    /// <summary>Interpolates a row-major array along one of its dimensions, whose length in <paramref name="shape"/> is updated.</summary>
    public double[] Along(ReadOnlySpan<double> values, int[] shape, int dimension)
    {
        var (outer, inner) = (Tensors.Size(shape.AsSpan(0, dimension)), Tensors.Size(shape.AsSpan(dimension + 1)));
        var result = new double[outer * weights.Length * inner];
        for (var line = 0; line < outer * weights.Length; line++)
        {
            var (block, point) = Math.DivRem(line, weights.Length);
            for (var node = 0; node < weights[point].Length; node++)
            {
                var source = (block * shape[dimension]) + ((firstNodes[point] + node) % sourceCount);
                Vectors.AddScaled(values.Slice(source * inner, inner), weights[point][node], result.AsSpan(line * inner, inner));
            }
        }

        shape[dimension] = weights.Length;
        return result;
    }
}
