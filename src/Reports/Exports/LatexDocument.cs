namespace GpIdent.Reports;

/// <summary>Lays out a result's equations for LaTeX.</summary>
internal static class LatexDocument
{
    private const int SummandsPerLine = 4;

    public static string Of(Identification result)
    {
        var notation = new LatexNotation();
        var equations = EquationSummary.Of(result);
        var lines = new List<string>();
        foreach (var equation in equations)
        {
            var left = notation.Of(equation.Source.LeftSide);
            var rows = notation.Summands(equation).Chunk(SummandsPerLine).Select(summands => string.Concat(summands)).ToArray();
            lines.Add(rows.Length == 0 ? $"{left} &{notation.Words(": no equation")}" : $"{left} &= {rows[0]}");
            lines.AddRange(rows.Skip(1).Select(row => @"&\quad" + row));
        }

        lines.AddRange(equations.SelectMany(equation => equation.Terms).Where(term => term.Formula is not null)
            .Select(term => $@"{notation.Function(term)} &\approx {string.Concat(FormulaTypesetter.Pieces(notation, term.Formula!))}"));

        lines.AddRange(result.Equations.SelectMany(equation => equation.Constants).Select(notation.Of)
            .Select(constant => $"{constant.Name} &= {constant.Value}"));

        // Whoever pastes the equation into a paper should meet the doubts about it.
        var doubts = result.Warnings.Select(warning => $"% {PlainText.Safe($"Warning ({warning.Code}): {warning.Message}")}\n");
        return $"{string.Concat(doubts)}\\begin{{align*}}\n  {string.Join(" \\\\\n  ", lines)}\n\\end{{align*}}\n";
    }
}
