namespace GpIdent.Numerics;

/// <summary>Turns basis weights into a coefficient on the grid, with its standard error.</summary>
internal sealed class CoefficientSurface
{
    private readonly FittedGroup fit;
    private readonly IReadOnlyList<AxisFunctions> functions;
    private readonly Lazy<Expansion> values;
    private readonly Lazy<Expansion> variances;

    private CoefficientSurface(FittedGroup fit)
    {
        (this.fit, functions) = (fit, fit.Group.Functions);
        (values, variances) = (new(ExpandValues), new(ExpandVariances));
    }

    /// <summary>The coefficient of a fitted group, evaluated when it is read. Its standard error is 0 if the fit has no covariance.</summary>
    /// <param name="fit">The group and its weights.</param>
    /// <param name="repeatedAxes">The positions of periodic axes that get their first point again at the end.</param>
    public static Coefficient Of(FittedGroup fit, IReadOnlyCollection<int>? repeatedAxes = null)
    {
        var surface = new CoefficientSurface(fit);
        int[] shape = [.. fit.Group.Functions.Select((along, axis) =>
            along.Size == 1 && !along[0].ContainsAnyExcept(along[0][0]) ? 1 : along.PointCount + (repeatedAxes?.Contains(axis) == true ? 1 : 0))];
        return new Coefficient(shape, points => surface.Evaluate(surface.values.Value, points), surface.StandardErrors);
    }

    private static double[] SamplesOf(AxisFunctions along)
    {
        var samples = new double[along.Size * along.PointCount];
        for (var function = 0; function < along.Size; function++)
        {
            along[function].CopyTo(samples.AsSpan(function * along.PointCount));
        }

        return samples;
    }

    private static double[] Gather(double[] tensor, int[] shape, int axis, int[] points, int period)
    {
        var (outer, inner) = (Tensors.Size(shape.AsSpan(0, axis)), Tensors.Size(shape.AsSpan(axis + 1)));
        var gathered = new double[outer * points.Length * inner];
        for (var line = 0; line < outer * points.Length; line++)
        {
            Array.Copy(tensor, ((line / points.Length * shape[axis]) + (points[line % points.Length] % period)) * inner, gathered, line * inner, inner);
        }

        shape[axis] = points.Length;
        return gathered;
    }

    private double[] StandardErrors(IReadOnlyList<int[]> points)
    {
        var errors = Evaluate(variances.Value, points);
        foreach (ref var error in errors.AsSpan())
        {
            error = Math.Sqrt(Math.Max(error, 0));
        }

        return errors;
    }

    private double[] Evaluate(Expansion expansion, IReadOnlyList<int[]> points)
    {
        if (points.Any(along => along.Length == 0))
        {
            return [];
        }

        var (tensor, shape) = (expansion.Weights, expansion.Shape.ToArray());
        for (var axis = 0; axis < shape.Length; axis++)
        {
            var period = functions[axis].PointCount;
            if (expansion.Samples[axis] is not { } samples)
            {
                tensor = Gather(tensor, shape, axis, points[axis], period);
                continue;
            }

            var chosen = Gather(samples, [shape[axis], period], 1, points[axis], period);
            tensor = Tensors.Along(new MatrixView(chosen, shape[axis], points[axis].Length).Transposed, tensor, shape, axis);
        }

        return tensor;
    }

    private Expansion ExpandValues()
    {
        int[] shape = [.. functions.Select(along => along.Size)];
        var (indices, weights) = (ColumnLayout.Indices(functions), new double[fit.Weights.Length]);
        for (var column = 0; column < indices.Length; column++)
        {
            var position = 0;
            for (var axis = 0; axis < shape.Length; axis++)
            {
                position = (position * shape[axis]) + indices[column][axis];
            }

            weights[position] = fit.Weights.Span[column];
        }

        return new(weights, shape, [.. functions.Select(along => along.IsSliced ? null : SamplesOf(along))]);
    }

    /// <summary>The variance is an expansion too: in products of two functions per axis, weighted by the covariance.</summary>
    private Expansion ExpandVariances()
    {
        var pairs = functions.Select(along => along.IsSliced ? null : new FunctionPairs(along, along)).ToArray();
        int[] shape = [.. pairs.Select((along, axis) => along?.Count ?? functions[axis].Size)];
        var (indices, weights) = (ColumnLayout.Indices(functions), new double[Tensors.Size(shape)]);
        var covariance = fit.Covariance.Span;
        var width = covariance.Length / indices.Length;
        for (var entry = 0; entry < covariance.Length; entry++)
        {
            var (row, column) = Math.DivRem(entry, width);
            var (one, other, position) = (indices[row], indices[(row / width * width) + column], 0);
            for (var axis = 0; axis < shape.Length && position >= 0; axis++)
            {
                var pair = pairs[axis]?[one[axis], other[axis]] ?? one[axis];
                position = pair < 0 ? -1 : (position * shape[axis]) + pair;
            }

            if (position >= 0)
            {
                weights[position] += covariance[entry];
            }
        }

        return new(weights, shape, [.. pairs.Select(along => along?.Samples())]);
    }

    /// <summary>A tensor of weights and each axis' functions, which are null along a sliced axis.</summary>
    private sealed record Expansion(double[] Weights, int[] Shape, double[]?[] Samples);
}
