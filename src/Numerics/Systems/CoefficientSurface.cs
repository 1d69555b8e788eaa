namespace GpIdent.Numerics;

/// <summary>Turns basis weights into a coefficient on the grid, with its standard error.</summary>
internal sealed class CoefficientSurface
{
    private readonly FittedGroup fit;
    private readonly IReadOnlyList<AxisFunctions> functions;
    private readonly Lazy<Expansion> values;
    private readonly Lazy<Expansion> variances;

    public CoefficientSurface(FittedGroup fit)
    {
        (this.fit, functions) = (fit, fit.Group.Functions);
        (values, variances) = (new(ExpandValues), new(ExpandVariances));
    }

    /// <summary>
    /// The coefficient of a fitted group, evaluated when it is read. Its standard error is 0 if the fit has no covariance.
    /// </summary>
    /// <param name="fit">The group and its weights.</param>
    /// <param name="repeatedAxes">The positions of periodic axes that get their first point again at the end.</param>
    public static Coefficient Of(FittedGroup fit, IReadOnlyCollection<int>? repeatedAxes = null)
    {
        var surface = new CoefficientSurface(fit);
        int[] shape = [.. fit.Group.Functions.Select((along, axis) =>
            along.Size == 1 && !along[0].ContainsAnyExcept(along[0][0])
                ? 1
                : along.PointCount + (repeatedAxes?.Contains(axis) == true ? 1 : 0))];
        return new Coefficient(shape, points => surface.Evaluate(surface.values.Value, points), surface.StandardErrors);
    }

    /// <summary>Writes the values at all combinations of some points per axis, row-major.</summary>
    public void WriteValues(IReadOnlyList<int[]> points, Span<double> destination) => Evaluate(values.Value, points, destination);

    private static double[] SamplesOf(AxisFunctions along)
    {
        var samples = new double[along.Size * along.PointCount];
        for (var function = 0; function < along.Size; function++)
        {
            along[function].CopyTo(samples.AsSpan(function * along.PointCount));
        }

        return samples;
    }

    private static bool IsWhole(int[] points)
    {
        var matching = 0;
        while (matching < points.Length && points[matching] == matching)
        {
            matching++;
        }

        return matching == points.Length;
    }

    /// <summary>Picks points along the middle axis of an array. A point past the end wraps around.</summary>
    private static void Gather(double[] source, int length, int inner, int[] points, Span<double> destination)
    {
        for (int block = 0, next = 0; block < source.Length; block += length * inner)
        {
            foreach (var point in points)
            {
                source.AsSpan(block + (point % length * inner), inner).CopyTo(destination[next..]);
                next += inner;
            }
        }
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
        var result = new double[Tensors.Size([.. points.Select(along => along.Length)])];
        Evaluate(expansion, points, result);
        return result;
    }

    private void Evaluate(Expansion expansion, IReadOnlyList<int[]> points, Span<double> destination)
    {
        var (tensor, shape) = (expansion.Weights, expansion.Shape.ToArray());
        for (var axis = 0; axis < shape.Length && tensor.Length > 0; axis++)
        {
            var (along, period) = (points[axis], functions[axis].PointCount);
            var next = axis < shape.Length - 1 ? new double[tensor.Length / shape[axis] * along.Length] : null;
            var target = next is null ? destination : next;
            if (expansion.Samples[axis] is not { } samples)
            {
                Gather(tensor, period, Tensors.Size(shape.AsSpan(axis + 1)), along, target);
            }
            else if (along.Length == period && IsWhole(along))
            {
                Tensors.Along(new MatrixView(samples, shape[axis], period).Transposed, tensor, shape, axis, target);
            }
            else if (along.Length > 0)
            {
                var chosen = new double[shape[axis] * along.Length];
                Gather(samples, period, 1, along, chosen);
                Tensors.Along(new MatrixView(chosen, shape[axis], along.Length).Transposed, tensor, shape, axis, target);
            }

            (tensor, shape[axis]) = (next ?? [], along.Length);
        }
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
