namespace GpIdent;

/// <summary>
/// A term's coefficient on the data's grid, in the data's units. Its arrays have the dimensions of the grid,
/// but length 1 along each axis on which it is constant.
/// </summary>
public sealed class Coefficient
{
    private readonly Lazy<ReadOnlyMemory<double>> values;
    private readonly Lazy<ReadOnlyMemory<double>> standardErrors;

    /// <summary>Wraps arrays that exist already.</summary>
    public Coefficient(IReadOnlyList<int> shape, ReadOnlyMemory<double> values, ReadOnlyMemory<double> standardErrors)
        : this(shape, () => values, () => standardErrors, (points, errors) => Pick(shape, errors ? standardErrors : values, points))
    {
    }

    /// <summary>Defers the arrays until they are read, since each may be as large as a field.</summary>
    /// <param name="shape">The length along each axis.</param>
    /// <param name="evaluate">Computes the coefficient at all combinations of some points per axis, row-major.</param>
    /// <param name="evaluateErrors">Computes its standard error likewise.</param>
    public Coefficient(IReadOnlyList<int> shape, Func<IReadOnlyList<int[]>, double[]> evaluate,
        Func<IReadOnlyList<int[]>, double[]> evaluateErrors)
        : this(shape, () => evaluate(AllPoints(shape)), () => evaluateErrors(AllPoints(shape)), (points, errors) =>
            (errors ? evaluateErrors : evaluate)(points))
    {
    }

    private Coefficient(
        IReadOnlyList<int> shape,
        Func<ReadOnlyMemory<double>> values,
        Func<ReadOnlyMemory<double>> standardErrors,
        Func<IReadOnlyList<int[]>, bool, double[]> sample)
    {
        Shape = [.. shape];
        this.values = new(values);
        this.standardErrors = new(standardErrors);
        Sample = sample;
    }

    /// <summary>The length along each axis of the grid.</summary>
    public IReadOnlyList<int> Shape { get; }

    /// <summary>Whether it is one number.</summary>
    public bool IsConstant => Shape.All(length => length == 1);

    /// <summary>The values, row-major.</summary>
    public ReadOnlyMemory<double> Values => values.Value;

    /// <summary>The standard error of each value.</summary>
    public ReadOnlyMemory<double> StandardErrors => standardErrors.Value;

    private Func<IReadOnlyList<int[]>, bool, double[]> Sample { get; }

    /// <summary>The values at all combinations of some indices per axis, row-major, without making the whole array.</summary>
    public double[] ValuesAt(IReadOnlyList<int[]> points) => Sample(points, false);

    /// <summary>The standard errors at all combinations of some indices per axis.</summary>
    public double[] StandardErrorsAt(IReadOnlyList<int[]> points) => Sample(points, true);

    private static int[][] AllPoints(IReadOnlyList<int> shape) => [.. shape.Select(length => Enumerable.Range(0, length).ToArray())];

    private static double[] Pick(IReadOnlyList<int> shape, ReadOnlyMemory<double> array, IReadOnlyList<int[]> points)
    {
        IEnumerable<int> offsets = [0];
        for (var axis = 0; axis < shape.Count; axis++)
        {
            var (length, indices) = (shape[axis], points[axis]);
            offsets = offsets.SelectMany(_ => indices, (offset, index) => (offset * length) + index);
        }

        return [.. offsets.Select(offset => array.Span[offset])];
    }
}
