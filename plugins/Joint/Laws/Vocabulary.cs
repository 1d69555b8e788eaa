namespace GpIdent.Plugins.Joint;

/// <summary>The left sides and terms that laws are made of, and the factors that they need.</summary>
internal sealed class Vocabulary
{
    private readonly (int Axis, int Carried)[][] fluxes;

    public Vocabulary(Record record, IReadOnlyList<Factor> leftSides, IReadOnlyList<Term> terms)
    {
        List<Term> evaluated = [.. terms.Select(record.InOwnUnits)];
        (int Axis, int Carried) Keep(TermFlux flux)
        {
            evaluated.Add(flux.Carried);
            return (record.IndexOf(flux.Axis), evaluated.Count - 1);
        }

        fluxes = [.. evaluated.ToArray().Select(term => term.Fluxes.Select(Keep).ToArray())];
        (Record, LeftSides, Terms, Evaluator) = (record, leftSides, terms, new(evaluated, leftSides));
        Fields = [.. Evaluator.Factors.Select(record.FieldOf)];
        Orders = [.. Evaluator.Factors.Select(record.OrdersOf)];
        Shifts = [.. Evaluator.Factors.Select(record.ShiftOf)];
    }

    public Record Record { get; }

    public IReadOnlyList<Factor> LeftSides { get; }

    public IReadOnlyList<Term> Terms { get; }

    /// <summary>Its factor <c>e</c> is the left side of equation <c>e</c>.</summary>
    public TermEvaluator Evaluator { get; }

    /// <summary>The field of each factor.</summary>
    public int[] Fields { get; }

    /// <summary>The order of each factor along each axis.</summary>
    public int[][] Orders { get; }

    /// <summary>What turns the value of a spline into that of each factor.</summary>
    public double[] Shifts { get; }

    public int SpaceOrder => Orders.Max(orders => orders[..^1].Max());

    public int TimeOrder => LeftSides[0].Order;

    /// <summary>
    /// What a column of a flux has beside its shape times its term: the shape's slopes, times further terms of the evaluator.
    /// </summary>
    public IEnumerable<(Shape Slope, int Term)> SlopesOf(Column column) => column.Shape is { } shape && fluxes[column.Term].Length > 0
        ? fluxes[column.Term].Select(flux => (shape.Slope(flux.Axis, Record.Span(flux.Axis)), flux.Carried)) : [];

    /// <summary>An input of the evaluator that follows the factors: a coordinate of some points, in the data's units.</summary>
    public double[] Coordinate(int input, double[][] points)
    {
        var axis = Record.IndexOf(Evaluator.Coordinates[input - Fields.Length]);
        return Array.ConvertAll(points[axis], share => Record.Axes[axis].Start + (share * Record.Span(axis)));
    }

    /// <summary>
    /// Whether a term is an even derivative of its equation's own field along one axis, whose coefficient must keep its sign.
    /// </summary>
    public bool IsDiffusive(LawTerm term) => Terms[term.Term] is { IsMonomial: true, Factors: [{ Order: > 0 } factor] }
        && factor.Field == LeftSides[term.Equation].Field && factor.Order % 2 == 0 && factor.Derivative.Distinct().Count() == 1;
}
