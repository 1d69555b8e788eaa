namespace GpIdent.Reports;

/// <summary>The typeset equations with their formulas, then the warnings.</summary>
internal static class EquationSection
{
    private static readonly MathMLNotation Notation = new();

    public static Html Render(Identification result, IReadOnlyList<EquationSummary> equations, string simulationOutcome)
    {
        var formulas = equations.SelectMany(equation => equation.Terms).Where(term => term.Formula is not null).Select(Formula)
            .Concat(result.Equations.SelectMany(equation => equation.Constants).Select(Notation.Of)
                .Select(constant => MathMLNotation.Block([constant.Name + Notation.Symbol('=') + constant.Value]))).ToArray();
        var where = formulas.Length == 0 ? Html.Empty : Html.Of($"<div class=\"where\">\n{formulas}</div>\n");
        var warnings = result.Warnings.Select(warning => Page.Alert($"Warning: {warning.Code}.", warning.Message));
        var hasLadder = result.Equations.Any(equation => equation.Ladder.Count > 0);
        var outlook = equations.All(equation => equation.Terms.Count == 0) ? Html.Empty : Page.Note(
            $"{(result.Warnings.Count == 0 ? "The fit gave no warnings. " : "")}{simulationOutcome}"
            + $"A close fit is not proof: see how near the {(hasLadder ? "other models on the ladder" : "rival models")} come.");
        return Html.Of($"<section>\n<div class=\"equations\">\n{equations.Select(Equation)}{where}</div>\n{warnings}{outlook}</section>\n");
    }

    private static Html Equation(EquationSummary equation)
    {
        var left = Notation.Of(equation.Source.LeftSide);
        return equation.Terms.Count == 0
            ? Page.Paragraph(Html.Of(
                $"<strong>No equation</strong> for {MathMLNotation.Inline(left)}. No term explains the data well enough to be kept."))
            : MathMLNotation.Block([left + Notation.Symbol('='), .. Notation.Summands(equation)]);
    }

    private static Html Formula(TermSummary term) =>
        MathMLNotation.Block([Notation.Function(term) + Notation.Symbol('≈'), .. FormulaTypesetter.Pieces(Notation, term.Formula!)]);
}
