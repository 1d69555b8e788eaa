using System.Collections.Concurrent;

namespace GpIdent.Plugins.Joint;

/// <summary>All that a fit needs of one mesh, whatever the law and the error levels. Several threads may use it at once.</summary>
/// <remarks>
/// The equation is imposed at the knots in space, and at the midpoints and both ends in time. That is just as many conditions as
/// leave the initial and boundary values free. More would lock the spline.
/// </remarks>
internal sealed class Discretisation
{
    private readonly ConcurrentDictionary<string, SparseRows> derivatives = new();
    private readonly ConcurrentDictionary<Shape, double[]> shapes = new();
    private readonly ConcurrentBag<BandMatrix> spare = [];
    private readonly BandMatrix information;
    private readonly double[] ones;

    public Discretisation(Vocabulary vocabulary, Readings[] readings, Mesh mesh, Modes[]? modes = null)
    {
        (Vocabulary, Readings, Mesh) = (vocabulary, readings, mesh);
        Modes = modes ?? [.. mesh.Axes.Select((axis, at) => new Modes(vocabulary.Record, at, axis.Period))];
        Observing = Array.ConvertAll(readings, field => field.RowsOn(mesh));
        Differences = [.. Enumerable.Range(0, mesh.Rank).Select(mesh.Differences)];
        IsFree = [.. Differences.Select((rows, along) => Enumerable.Range(0, rows.Count).Select(row => Enumerable.Range(0, mesh.Rank)
            .Any(across => across != along && mesh.IsAtEdge(rows.ColumnsOf(row)[0], across))).ToArray())];
        var time = mesh.Time;
        Nodes = Lattice.Points(
        [
            .. mesh.Axes[..^1].Select(NodesInSpace),
            [0, .. Enumerable.Range(0, time.Cells).Select(cell => time.Knot(cell) + (time.Width(cell) / 2)), 1],
        ]);
        NodeScales = Array.ConvertAll(Nodes[^1], t => Math.Pow(time.Width(time.CellOf(t)) * time.Cells, vocabulary.TimeOrder));
        ones = Array.ConvertAll(NodeScales, _ => 1.0);
        information = Rent();
        for (var field = 0; field < FieldCount; field++)
        {
            Observing[field].AddSquareTo(information, field, FieldCount, 1, readings[field].Weights);
        }
    }

    public Vocabulary Vocabulary { get; }

    public Readings[] Readings { get; }

    public Mesh Mesh { get; }

    public Modes[] Modes { get; }

    public int FieldCount => Readings.Length;

    /// <summary>For each field, the rows that give its readings.</summary>
    public SparseRows[] Observing { get; }

    /// <summary>For each axis, the rows that measure roughness.</summary>
    public SparseRows[] Differences { get; }

    /// <summary>For each of those rows, whether it lies on initial or boundary values, which no equation decides.</summary>
    public bool[][] IsFree { get; }

    /// <summary>The coordinates along each axis of the points at which the equation is imposed.</summary>
    public double[][] Nodes { get; }

    /// <summary>The weight of each node's equation, so that its error counts by what it adds up to over a cell.</summary>
    public double[] NodeScales { get; }

    /// <summary>The rows that give a factor at the nodes. All factors have their entries in the same columns.</summary>
    public SparseRows RowsOf(int factor) =>
        derivatives.GetOrAdd(Vocabulary.Evaluator.Factors[factor].Derivative, _ => Mesh.RowsAt(Nodes, Vocabulary.Orders[factor]));

    public double[] ValuesOf(Shape? shape) => shape is null ? ones : shapes.GetOrAdd(shape, _ => shape.At(Nodes));

    /// <summary>Gives each factor of some fields at the nodes, computing it when it is first asked for.</summary>
    public Func<int, double[]> FactorsOf(double[][] fields)
    {
        var known = new double[]?[Vocabulary.Fields.Length + Vocabulary.Evaluator.Coordinates.Count];
        return factor =>
        {
            if (factor >= Vocabulary.Fields.Length)
            {
                return known[factor] ??= Vocabulary.Coordinate(factor, Nodes);
            }

            if (known[factor] is not { } values)
            {
                values = RowsOf(factor).Times(fields[Vocabulary.Fields[factor]]);
                Vectors.AddScaled(ones, Vocabulary.Shifts[factor], values);
                known[factor] = values;
            }

            return values;
        };
    }

    /// <summary>A matrix over all unknowns that holds the readings' precision at some noise levels, or zeros for null.</summary>
    public BandMatrix Rent(double[]? noise = null)
    {
        if (!spare.TryTake(out var matrix))
        {
            matrix = new(Mesh.Size * FieldCount, ((Mesh.Reach + 1) * FieldCount) - 1);
        }

        if (noise is null)
        {
            matrix.Clear();
        }
        else
        {
            matrix.CopyScaledRows(information, Array.ConvertAll(noise, level => 1 / (level * level)));
        }

        return matrix;
    }

    public void Return(BandMatrix matrix) => spare.Add(matrix);

    // The knots alone would leave an open end more freedom than its boundary value, enough to fit the next sensor whatever the law.
    private static double[] NodesInSpace(SplineAxis axis)
    {
        var knots = Enumerable.Range(0, axis.Period is null ? axis.Cells + 1 : axis.Cells).Select(axis.Knot);
        var endCells = Enumerable.Range(0, axis.Period is null ? (axis.Degree - 3) / 2 : 0)
            .SelectMany(cell => new[] { cell, axis.Cells - 1 - cell });
        return [.. knots.Union(endCells.Select(cell => axis.Knot(cell) + (axis.Width(cell) / 2))).Order()];
    }
}
