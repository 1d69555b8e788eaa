namespace GpIdent.Reports;

/// <summary>The best model of each size, with the share of the signal that it leaves.</summary>
internal static class LadderSection
{
    private static readonly MathMLNotation Notation = new();

    public static Html Render(Identification result)
    {
        var equations = result.Equations.Where(equation => equation.Ladder.Count > 0).ToArray();
        return equations.Length == 0 ? Html.Empty : Page.Section(
            "The ladder of laws",
            Html.Join(equations.Select(equation => Page.Beside(Table(equation), Draw(equation)))),
            Page.Note("The best model of each size. What it leaves is the root mean square of its misfit to the measured values, as a "
                + "share of their spread. Angle brackets hold the median of a coefficient that varies. An ill-posed model, such as one "
                + "whose diffusivity goes negative, cannot be stepped forward in time."));
    }

    public static IEnumerable<Plot> Plots(Identification result) => result.Equations.SelectMany(Draw);

    private static Html Table(Equation equation) => Page.Table(
        ["Terms", "Leaves", "Model", "Remark"],
        equation.Ladder.Select(rung => new Html[]
        {
            Numbers.Whole(rung.Terms.Count),
            Page.Figures(Numbers.Percent(rung.Unexplained)),
            rung.Terms.Count == 0 ? "no terms"
                : MathMLNotation.Block([Notation.Of(equation.LeftSide) + Notation.Symbol('='), .. Summands(rung)]),
            LadderText.Remark(rung),
        }),
        highlightedRow: equation.Ladder.TakeWhile(rung => !rung.IsChosen).Count());

    private static IEnumerable<string> Summands(Rung rung) => rung.Terms.Select((term, position) =>
    {
        var size = Notation.Number(LadderText.Magnitude(term));
        var coefficient = term.Varies ? Notation.Words("⟨") + size + Notation.Words("⟩") : size;
        return Notation.Summand(position, term.Typical < 0, coefficient, term.Term);
    });

    private static Plot[] Draw(Equation equation)
    {
        var rungs = equation.Ladder;
        Curve Of(string label, Func<Rung, bool> isShown, int style) => new(
            label,
            [.. rungs.Select((_, position) => (double)position)],
            [.. rungs.Select(rung => isShown(rung) ? 100 * rung.Unexplained : double.NaN)])
        {
            Marks = style == 0 ? CurveMarks.LineAndMarkers : CurveMarks.Markers,
            Style = style,
        };
        Curve[] curves = [Of("", _ => true, 0), Of("leads", rung => rung.IsChosen, 1), Of("ill-posed", rung => !rung.IsWellPosed, 2)];
        var isSteep = rungs.All(rung => rung.Unexplained > 0) && rungs.Any(rung => rung.Unexplained > 10 * rungs[^1].Unexplained);
        var plot = new LinePlot(
            $"{equation.LeftSide.Field}-ladder",
            $"What the best models of {equation.LeftSide} leave",
            new PlotAxis("terms") { Categories = [.. rungs.Select(rung => Numbers.Whole(rung.Terms.Count))] },
            new PlotAxis("% of the signal") { Minimum = isSteep ? null : 0, IsLogarithmic = isSteep },
            [.. curves.Where(curve => curve.Y.Any(double.IsFinite))]);
        return rungs.Count > 1 ? [plot] : [];
    }
}
