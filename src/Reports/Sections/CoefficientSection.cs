namespace GpIdent.Reports;

/// <summary>Tabulates the coefficients, and draws those that vary.</summary>
internal static class CoefficientSection
{
    private static readonly MathMLNotation Notation = new();

    public static Html Render(Grid grid, IReadOnlyList<EquationSummary> equations, Detail detail)
    {
        var terms = equations.SelectMany(equation => equation.Terms, (equation, term) => (equation.Source.LeftSide, Term: term)).ToArray();
        if (terms.Length == 0)
        {
            return Html.Empty;
        }

        string[] headings = ["Equation", "Term", "Coefficient", "Value", "Standard error"];
        var columns = (equations.Count > 1 ? 0 : 1)..;
        var table = Page.Table(headings[columns], terms.Select(entry => Row(entry.LeftSide, entry.Term)[columns]));

        var varying = terms.Select(entry => entry.Term).Where(term => !term.IsConstant).ToArray();
        var drawn = varying.Take(detail.MostCoefficients).ToLookup(term => term.VaryingAxes.Length == 1);
        IReadOnlyList<Plot> Draw(TermSummary term) => CoefficientPlots.Of(grid, term, detail.MapPoints);
        var omitted = varying.Length > detail.MostCoefficients
            ? $" Only the first {Numbers.Whole(detail.MostCoefficients)} are drawn here; gpident export draws them all."
            : "";
        return Page.Section(
            "Coefficients",
            table,
            Page.Gallery([.. drawn[true].SelectMany(Draw)]),
            Html.Join(drawn[false].Select(term => Page.Gallery(Draw(term)))),
            Page.Note("Standard errors assume that the terms are the right ones, and leave out any bias from smoothing."
                + (varying.Length > 0 ? " For a coefficient that varies, the table gives the median over the grid." + omitted : "")));
    }

    private static Html[] Row(Factor leftSide, TermSummary term) =>
    [
        MathMLNotation.Inline(Notation.Of(leftSide)),
        MathMLNotation.Inline(Notation.Of(term.Source.Term)),
        MathMLNotation.Inline(Notation.Function(term)),
        Page.Figures(term.Value),
        Page.Figures(term.Error ?? "not estimated"),
    ];
}
