namespace GpIdent.Plugins.Joint;

/// <summary>A stored result as a law in the fit's units: each coefficient is one shape, with the weight 1.</summary>
internal static class KnownLaw
{
    public static (Vocabulary Vocabulary, LawFit Fit) Of(Identification result, Record record)
    {
        Equation[] equations = [.. result.Equations.Where(equation => equation.Terms.Count > 0)];
        Term[] terms = [.. equations.SelectMany(equation => equation.Terms).Select(term => term.Term).Distinct()];
        var vocabulary = new Vocabulary(record, [.. equations.Select(equation => equation.LeftSide)], terms);
        var law = new Law(
            equations.SelectMany((equation, at) => equation.Terms.Select(term => new LawTerm(at, Array.IndexOf(terms, term.Term),
            [new(1, [ShapeOf(term.Coefficient, result.Grid, record, record.UnitOf(equation.LeftSide, term.Term))], [1])]))));
        return (vocabulary, new(law, Array.ConvertAll(law.Columns, column => column.Shape is null ? 0.0 : 1)));
    }

    private static Shape ShapeOf(Coefficient coefficient, Grid grid, Record record, double unit) => new(points =>
    [
        .. points[0].Select((_, point) => Interpolation.Linear(
            grid, coefficient.Shape, coefficient.Values.Span, axis =>
                record.Axes[axis].Start + (points[axis][point] * record.Span(axis))) / unit),
    ]);
}
