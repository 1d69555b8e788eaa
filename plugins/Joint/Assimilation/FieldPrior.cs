namespace GpIdent.Plugins.Joint;

/// <summary>
/// The belief that fields are smooth and bounded. Beside an equation it is much weaker, and only settles what that leaves free.
/// </summary>
internal sealed class FieldPrior
{
    private const double WeakerInSpace = 0.1;
    private const double WeakerInTime = 0.001;

    /// <summary>Away from the initial and boundary values the equation decides the field, and smoothness would only bias the law.</summary>
    private const double Inside = 0.001;

    /// <summary>The precision of a field's smoothest shapes, each of which may be about as large as its spread.</summary>
    private const double Boundedness = 1;

    private readonly Discretisation space;
    private readonly double[][][] weights;
    private readonly double ridge;

    public FieldPrior(Discretisation space, ErrorLevels levels)
    {
        var mesh = space.Mesh;
        (this.space, ridge) = (space, Boundedness / mesh.CellCount);

        // Scaled to a mean over the domain, so that evidence can be compared between meshes.
        weights = [.. Enumerable.Range(0, space.FieldCount).Select(field => mesh.Axes.Select((along, axis) =>
        {
            var weight = levels.Stiffness[axis] * Math.Pow(along.Cells, 2 * mesh.RoughnessOrder(axis)) / mesh.CellCount;
            var hasEquation = space.Vocabulary.Fields.AsSpan(0, levels.Tolerance.Length).Contains(field);
            var edge = along == mesh.Time ? WeakerInTime : WeakerInSpace;
            return Array.ConvertAll(space.IsFree[axis], isFree => weight * (!hasEquation ? 1 : isFree ? edge : edge * Inside));
        }).ToArray())];
    }

    public double Cost(double[][] fields)
    {
        double cost = 0;
        foreach (var (field, values) in fields.Index())
        {
            cost += ridge * Vectors.Dot(values, values);
            foreach (var (axis, rows) in space.Differences.Index())
            {
                var differences = rows.Times(values);
                cost += Vectors.Dot(Weighted(differences, weights[field][axis]), differences);
            }
        }

        return cost;
    }

    public void AddPrecisionTo(BandMatrix matrix)
    {
        for (var unknown = 0; unknown < matrix.Size; unknown++)
        {
            matrix[unknown, unknown] += ridge;
        }

        for (var field = 0; field < space.FieldCount; field++)
        {
            foreach (var (axis, rows) in space.Differences.Index())
            {
                rows.AddSquareTo(matrix, field, space.FieldCount, 1, weights[field][axis]);
            }
        }
    }

    /// <summary>Adds half the cost's gradient to one column of a matrix over all unknowns.</summary>
    public void AddPullTo(double[][] fields, Span<double> column, int step)
    {
        foreach (var (field, values) in fields.Index())
        {
            var own = column[(field * step)..];
            for (var i = 0; i < values.Length; i++)
            {
                own[i * step * fields.Length] += ridge * values[i];
            }

            foreach (var (axis, rows) in space.Differences.Index())
            {
                rows.AddTransposedTimes(Weighted(rows.Times(values), weights[field][axis]), 1, own, step * fields.Length);
            }
        }
    }

    private static double[] Weighted(double[] differences, double[] weights)
    {
        var weighted = new double[differences.Length];
        Vectors.Multiply(differences, weights, weighted);
        return weighted;
    }
}
