namespace GpIdent.Reports;

/// <summary>Tabulates the coefficients, and draws those that vary.</summary>
internal static class CoefficientSection
{
    private static readonly MathMLNotation Notation = new();

    public static Html Render(Grid grid, IReadOnlyList<EquationSummary> equations, Detail detail)
    {
        var terms = equations.SelectMany(equation => equation.Terms).ToArray();
        if (terms.Length == 0)
        {
            return Html.Empty;
        }

        var table = Page.Table(["Name", "Term", "Value", "Standard error"], terms.Select(Row));
        var varying = terms.Where(term => !term.IsConstant).ToArray();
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

    private static Html[] Row(TermSummary term) =>
    [
        MathMLNotation.Inline(Notation.Function(term)),
        MathMLNotation.Inline(Notation.Of(term.Source.Term)),
        Page.Figures(term.Value),
        Page.Figures(term.Error ?? "not estimated"),
    ];
}
