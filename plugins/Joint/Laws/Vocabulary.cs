namespace GpIdent.Plugins.Joint;

/// <summary>The left sides and terms that laws are made of, and the factors that they need.</summary>
internal sealed class Vocabulary
{
    public Vocabulary(Record record, IReadOnlyList<Factor> leftSides, IReadOnlyList<Term> terms)
    {
        (Record, LeftSides, Terms, Evaluator) = (record, leftSides, terms, new([.. terms.Select(record.InOwnUnits)], leftSides));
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

    public string Spell(Law law) => string.Join(", ", law.Terms.Select(term =>
        Terms[term.Term] + (term.Axes == 0 ? "" : $"({string.Concat(Record.Axes.Where((_, at) => ((term.Axes >> at) & 1) == 1).Select(axis => axis.Name))})")));

    /// <summary>Whether a term is an even derivative of its equation's own field along one axis, whose coefficient must keep its sign.</summary>
    public bool IsDiffusive(LawTerm term) => Terms[term.Term] is { IsMonomial: true, Factors: [{ Order: > 0 } factor] }
        && factor.Field == LeftSides[term.Equation].Field && factor.Order % 2 == 0 && factor.Derivative.Distinct().Count() == 1;
}
