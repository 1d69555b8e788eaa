using System.Text;

namespace GpIdent.Reports;

/// <summary>A result as the terminal shows it.</summary>
public static class TextReport
{
    private const int LineWidth = 100;
    private const int RivalsShown = 5;

    /// <summary>
    /// The equations, their coefficients, the noise, what the run chose, the ladder of laws and the nearest rival models.
    /// <see cref="Identification.Warnings"/> are left to the caller, since they belong on standard error.
    /// </summary>
    public static string Render(Identification result)
    {
        ArgumentNullException.ThrowIfNull(result);
        result = ShownResult.Of(result);
        var equations = EquationSummary.Of(result);
        string[] paragraphs =
        [
            Equations(result),
            Coefficients(equations),
            RunText.Render(result),
            NoiseText.Render(result),
            Choices(result.Choices),
            .. result.Equations.Select(LadderText.Render),
            .. equations.Select(Rivals),
        ];
        return string.Join('\n', paragraphs.Where(paragraph => paragraph.Length > 0));
    }

    /// <summary>The equations alone, each ending with a line break.</summary>
    public static string Equations(Identification result)
    {
        ArgumentNullException.ThrowIfNull(result);
        return string.Concat(result.Equations.Select((_, at) => Spell(result, at)));
    }

    private static string Spell(Identification result, int equation)
    {
        var left = result.Equations[equation].LeftSide.ToString();
        if (result.Equations[equation].Terms.Count == 0)
        {
            return $"{left}: no equation. No term explains the data well enough to be kept.\n";
        }

        var pieces = Array.ConvertAll(CompactForm.Pieces(result, equation), PlainText.Safe);
        var (text, lineStart) = (new StringBuilder(pieces[0]), 0);
        foreach (var next in pieces.Skip(1))
        {
            if (text.Length - lineStart + next.Length > LineWidth)
            {
                lineStart = text.Append('\n').Length;
                text.Append(' ', left.Length);
            }

            text.Append(next);
        }

        return text.Append('\n').ToString();
    }

    private static string Coefficients(IReadOnlyList<EquationSummary> equations)
    {
        string Label(EquationSummary equation, object name) => equations.Count > 1 ? $"{equation.Source.LeftSide}: {name}" : $"{name}";
        var rows = equations.SelectMany(equation => equation.Terms
            .Select(term => new[] { Label(equation, term.Source.Term), term.Function, Estimate(term) })
            .Concat(equation.Source.Constants.Select(constant => new[] { Label(equation, constant.Name), "", Estimate(constant) })))
            .ToArray();
        return rows.Length == 0 ? "" : "Coefficients, ± one standard error\n" + PlainText.Table(rows);
    }

    private static string Estimate(TermSummary term)
    {
        var (lead, joint) = term.IsConstant ? ("", " ± ") : ("from ", ", typically ± ");
        return lead + term.Value + (term.Error is { } error ? joint + error : "");
    }

    private static string Estimate(FittedConstant constant) => Numbers.Estimate(constant.Value, constant.StandardError)
        + (Numbers.IsKnownError(constant.StandardError) ? " ± " + Numbers.Significant(constant.StandardError, 2) : "");

    private static string Choices(IReadOnlyList<Choice> choices) =>
        choices.Count == 0 ? "" : "Chosen for this run\n" + PlainText.Table(choices.Select(choice => new[] { choice.Key, choice.Value }));

    private static string Rivals(EquationSummary equation)
    {
        var rows = equation.NearestRivals(RivalsShown).Select(rival => new[]
        {
            rival.IsChosen ? "chosen" : "",
            Numbers.Short(rival.Score, 5),
            Numbers.Percent(rival.Residual),
            rival.Terms.Count == 0 ? "none" : string.Join(", ", rival.Terms),
        }).ToArray();
        var rule = equation.Source.Rivals.MinBy(rival => rival.Score) is { IsChosen: false }
            ? ", but the selector also favours few terms"
            : "";
        return rows.Length == 0
            ? ""
            : $"Rival models for {equation.Source.LeftSide} (lower scores are better{rule})\n"
                + PlainText.Table([["", "score", "residual", "terms"], .. rows]);
    }
}
