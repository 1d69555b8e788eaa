using System.Collections.Concurrent;

namespace GpIdent.Plugins.Forms;

/// <summary>The factors on an evenly thinned grid, where a model can be linearised cheaply.</summary>
internal sealed class SampledFactors
{
    private readonly Dictionary<Factor, double[]> values;
    private readonly ConcurrentDictionary<AxisFunctions, double[]>[] functions;
    private readonly ConcurrentDictionary<(Term Term, int Varied), double[]> partials = new();

    /// <param name="grid">The whole grid.</param>
    /// <param name="points">The ascending points kept along each axis.</param>
    /// <param name="factors">The factors, whose values come later through <see cref="Capture"/>.</param>
    public SampledFactors(Grid grid, int[][] points, IEnumerable<Factor> factors)
    {
        (Grid, Points, Shape) = (grid, points, [.. points.Select(along => along.Length)]);
        Count = Tensors.Size(Shape);
        values = factors.ToDictionary(factor => factor, _ => new double[Count]);
        functions = [.. points.Select(_ => new ConcurrentDictionary<AxisFunctions, double[]>())];
    }

    public Grid Grid { get; }

    public int[][] Points { get; }

    public int[] Shape { get; }

    public int Count { get; }

    public IEnumerable<Factor> Factors => values.Keys;

    public double[] this[Factor factor] => values[factor];

    /// <summary>The steps of an axis from one of its points to the next.</summary>
    public int Spacing(Index axis) => Points[axis] is [var first, var second, ..] ? second - first : 1;

    /// <summary>Each point's index along each axis of the grid.</summary>
    public IEnumerable<int[]> Indices() => Points.Aggregate(
        (IEnumerable<int[]>)[[]], (earlier, along) => earlier.SelectMany(_ => along, (point, index) => (int[])[.. point, index]));

    /// <summary>The first test functions of an axis, or a derivative of them, at its points.</summary>
    public AxisMatrix Tests(TestFunctions tests, int count, int order = 0)
    {
        var functions = tests.At(count, [.. Points[Grid.IndexOf(tests.Axis.Name)].Select(point => (double)point)], order);

        // A test's derivative sums to zero, and must do so on these points too, or an offset would seem to change in time.
        return AxisMatrix.FromRows(order == 0 ? functions : Array.ConvertAll(functions, function =>
            function.Average() is var mean ? Array.ConvertAll(function, value => value - mean) : []));
    }

    /// <summary>About <paramref name="count"/> points of a range, as evenly spaced as the grid allows.</summary>
    public static int[] Thin(IndexRange range, int count)
    {
        var stride = Math.Max(1, range.Count / count);
        var kept = (range.Count + (stride / 2)) / stride;
        return [.. Enumerable.Range(0, kept).Select(i => range.Start + ((range.Count - 1 - ((kept - 1) * stride)) / 2) + (i * stride))];
    }

    /// <summary>Takes on the factors of other samples at the same points.</summary>
    public void Include(SampledFactors other)
    {
        foreach (var (factor, known) in other.values)
        {
            values[factor] = known;
        }
    }

    public void Capture(Factor factor, IndexRange slab, ReadOnlySpan<double> slabValues)
    {
        if (values.TryGetValue(factor, out var target))
        {
            Pick(slabValues, Grid.Shape(), Points, slab, target);
        }
    }

    /// <summary>The same factors at no more than about <paramref name="count"/> of these points along each axis.</summary>
    public SampledFactors Thinned(int count, bool keepsTimes = false)
    {
        int[][] kept = [.. Shape.Select((length, axis) => Thin(new(0, length), keepsTimes && axis == Shape.Length - 1 ? length : count))];
        var thinned = new SampledFactors(Grid, [.. kept.Select((along, axis) => Array.ConvertAll(along, i => Points[axis][i]))], Factors);
        foreach (var (factor, source) in values)
        {
            Pick(source, Shape, kept, new(0, Shape[0]), thinned.values[factor]);
        }

        return thinned;
    }

    /// <summary>How the right-hand side changes with each factor: the sum over terms of coefficient times partial derivative.</summary>
    public Dictionary<Factor, double[]> Sensitivities(IReadOnlyList<FittedGroup> model)
    {
        var sensitivities = new Dictionary<Factor, double[]>();
        foreach (var parts in model.Where(part => part.Group.Term.Factors.Count > 0).GroupBy(part => part.Group.Term))
        {
            var coefficient = new double[Count];
            foreach (var part in parts)
            {
                Vectors.AddScaled(Transform(part.Group, part.Weights.Span, toWeights: false), 1, coefficient);
            }

            for (var i = 0; i < parts.Key.Factors.Count; i++)
            {
                var product = TimesPartial(parts.Key, i, coefficient);
                if (!sensitivities.TryAdd(parts.Key.Factors[i], product))
                {
                    Vectors.AddScaled(product, 1, sensitivities[parts.Key.Factors[i]]);
                }
            }
        }

        return sensitivities;
    }

    /// <summary>Some values times a term's partial derivative by one of its factors, in a new array.</summary>
    public double[] TimesPartial(Term term, int varied, double[] start)
    {
        double[] product = [.. start];
        if (!term.IsMonomial)
        {
            Vectors.Multiply(product, partials.GetOrAdd((term, varied), key => Partial(key.Term, key.Varied)), product);
            return product;
        }

        for (var i = 0; i < term.Degree; i++)
        {
            if (i != varied)
            {
                Vectors.Multiply(product, values[term.Factors[i]], product);
            }
        }

        return product;
    }

    /// <summary>Turns a group's weights into its coefficient at the points, or sums values at the points against its functions.</summary>
    public double[] Transform(Group group, ReadOnlySpan<double> source, bool toWeights)
    {
        int[] shape = toWeights ? [.. Shape] : [.. group.Functions.Select(along => along.Size)];
        double[] result = [];
        for (var step = 0; step < shape.Length; step++)
        {
            // The first axis is the cheapest for a product, so it is done while the array is largest.
            var axis = toWeights ? step : shape.Length - 1 - step;
            var along = group.Functions[axis];
            var sampled = functions[axis].GetOrAdd(along.Source, (all, points) =>
                [.. Enumerable.Range(0, all.Size).SelectMany(function => points.Select(point => all[function][point]))], Points[axis]);
            var matrix = new MatrixView(sampled.AsSpan(along.Offset * Shape[axis]), along.Size, Shape[axis]);
            source = result = Tensors.Along(toWeights ? matrix : matrix.Transposed, source, shape, axis);
        }

        return result;
    }

    private double[] Partial(Term term, int varied)
    {
        double[] Coordinates(int axis) => [.. Indices().Select(point => TermSlabs.Coordinate(Grid.Axes[axis], point[axis]))];
        var evaluator = new TermEvaluator([term], []);
        double[][] inputs =
            [.. evaluator.Factors.Select(factor => values[factor]), .. evaluator.Coordinates.Select(Grid.IndexOf).Select(Coordinates)];
        return evaluator.TimesPartial(0, varied, input => inputs[input], [.. Enumerable.Repeat(1.0, Count)]);
    }

    private static void Pick(ReadOnlySpan<double> slabValues, int[] shape, int[][] points, IndexRange slab, double[] target)
    {
        int[] offsets = [0];
        for (var axis = 1; axis < shape.Length; axis++)
        {
            var (length, along) = (shape[axis], points[axis]);
            offsets = [.. offsets.SelectMany(offset => along.Select(point => (offset * length) + point))];
        }

        var stride = Tensors.Size(shape.AsSpan(1..));
        for (var i = 0; i < points[0].Length; i++)
        {
            for (var j = 0; j < offsets.Length && points[0][i] >= slab.Start && points[0][i] < slab.End; j++)
            {
                target[(i * offsets.Length) + j] = slabValues[((points[0][i] - slab.Start) * stride) + offsets[j]];
            }
        }
    }
}
