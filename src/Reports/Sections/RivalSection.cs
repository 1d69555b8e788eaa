namespace GpIdent.Reports;

/// <summary>The models that the selector weighed, each by how it differs from the chosen one.</summary>
internal static class RivalSection
{
    private const int RivalsShown = 10;
    private const int DifferencesShown = 4;

    private static readonly MathMLNotation Notation = new();

    public static Html Render(IReadOnlyList<EquationSummary> equations)
    {
        var content = new List<Html>();
        foreach (var equation in equations)
        {
            var rivals = equation.NearestRivals(RivalsShown);
            if (rivals.Count > 0)
            {
                var left = MathMLNotation.Inline(Notation.Of(equation.Source.LeftSide));
                content.Add(equations.Count > 1 ? Page.Subheading(Html.Of($"For {left}")) : Html.Empty);
                content.Add(Page.Table(
                    ["Model", "Terms", "Score", "Residual"],
                    rivals.Select(rival => Row(rival, ChosenTerms(equation.Source))),
                    highlightedRow: rivals.TakeWhile(rival => !rival.IsChosen).Count()));
            }
        }

        if (content.Count == 0 && equations.Any(equation => equation.Source.Ladder.Count > 0))
        {
            return Html.Empty;
        }

        content.Add(Page.Note(content.Count == 0
            ? "No other model was weighed."
            : "A lower score is better; a selector with a threshold takes the smallest model under it. The residual is the share of the "
                + "left side's square that a model leaves unexplained. result.json lists every model that was weighed."));
        return Page.Section("Rival models", content);
    }

    // As the selector had them, before any were tied or multiplied out.
    private static Term[] ChosenTerms(Equation equation) =>
        [.. equation.Rivals.FirstOrDefault(rival => rival.IsChosen)?.Terms ?? equation.Terms.Select(term => term.Term)];

    private static Html[] Row(Rival rival, Term[] chosen)
    {
        var (added, dropped) = (rival.Terms.Except(chosen).ToArray(), chosen.Except(rival.Terms).ToArray());
        var model = rival.IsChosen ? Html.Of($"Chosen: {List(rival.Terms, rival.Terms.Count)}")
            : rival.Terms.Count == 0 ? List(rival.Terms)
            : (added.Length, dropped.Length) switch
            {
                (0, 0) => "the same terms",
                (_, 0) => Html.Of($"adds {List(added)}"),
                (0, _) => Html.Of($"drops {List(dropped)}"),
                _ => Html.Of($"swaps {List(dropped)} for {List(added)}"),
            };
        var (score, residual) = (Numbers.Short(rival.Score, 5), Numbers.Percent(rival.Residual));
        return [model, Numbers.Whole(rival.Terms.Count), Page.Figures(score), Page.Figures(residual)];
    }

    private static Html List(IReadOnlyList<Term> terms, int most = DifferencesShown)
    {
        var shown = terms.Take(most).Select((term, i) => Html.Of($"{(i > 0 ? " " : "")}{Spell(term, isLast: i == terms.Count - 1)}"));
        var rest = terms.Count > most ? $" and {Numbers.Whole(terms.Count - most)} more" : "";
        return terms.Count == 0 ? "no terms" : Html.Of($"{shown}{rest}");
    }

    // The comma goes inside the formula, or a line could start with it.
    private static Html Spell(Term term, bool isLast) => term.Degree == 0
        ? (isLast ? "a source" : "a source,")
        : MathMLNotation.Inline(Notation.Of(term) + (isLast ? "" : Notation.Words(",")));
}
