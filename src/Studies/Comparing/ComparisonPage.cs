using GpIdent.Reports;

namespace GpIdent.Studies;

/// <summary>A comparison as a page that needs no other file.</summary>
internal static class ComparisonPage
{
    private const int MostCurves = 5;

    private static readonly MathMLNotation Notation = new();

    public static string Render(Comparison comparison)
    {
        var ranked = comparison.Ranked;
        var rows = ranked.Select((entry, at) => new[]
        {
            ComparisonText.Rank(entry, at), entry.Name, ComparisonText.Error(entry), ComparisonText.Seconds(entry), Finding(entry),
        });
        var hasWinner = ranked[0].Error is not null;
        var ranking = Page.Section(
            "Ranking",
            comparison.Doubt is { } doubt ? Page.Alert($"Warning: {doubt.Code}.", doubt.Message) : Html.Empty,
            Page.Table(["Rank", "Pipeline", "Error", "Seconds", "Equation"], rows, highlightedRow: hasWinner ? 0 : null),
            Page.Note(string.Join(' ', comparison.Legend) + " The seconds are those of the whole command."));
        return Page.Render(
            $"Pipelines compared on {comparison.Title}",
            comparison.Scope,
            hasWinner ? [ranking, Growth(comparison), Next(ranked[0])] : [ranking]);
    }

    private static Html Finding(Entry entry) => Html.Join(
    [
        .. (entry.Result is null ? [] : EquationSummary.Of(entry.Result)).Where(equation => equation.Terms.Count > 0).Select(equation =>
            MathMLNotation.Block([Notation.Of(equation.Source.LeftSide) + Notation.Symbol('='), .. Notation.Summands(equation)])),
        ComparisonText.Remark(entry) is { Length: > 0 } remark ? Page.Note(remark) : Html.Empty,
    ]);

    private static Html Growth(Comparison comparison)
    {
        var leaders = comparison.Ranked.Where(entry => entry.Error is not null).Take(MostCurves)
            .Select(entry => Line(entry.Name, entry.Error!));
        Curve[] curves = comparison.Noise is { } noise
            ? [.. leaders, Line("no change", comparison.NoChange!), Line("noise alone", noise)]
            : [.. leaders];
        var (along, up) = (new PlotAxis("share of the forecast's length") { Minimum = 0, Maximum = 1 }, new PlotAxis("error (%)"));
        var errors = comparison.Ranked.Take(MostCurves).Select(entry => entry.Error).Append(comparison.NoChange).OfType<ForecastError>();
        var isWide = errors.Max(error => error.Total) > 10 * errors.Min(error => error.Total);
        return Page.Section(
            "How the errors grow",
            Page.Gallery([new LinePlot("growth", "Error during a forecast", along, up with { IsLogarithmic = isWide }, curves)]),
            Page.Note($"The held-out times are forecast in up to {Numbers.Whole(HeldOutEnd.MostStretches)} stretches, each from a "
                + "state that is taken from the data. A good equation stays near the noise. "
                + "Coefficients that vary in time are held at their last values."));
    }

    private static Curve Line(string label, ForecastError error)
    {
        var steps = error.ByStep.Index().Where(step => double.IsFinite(step.Item)).ToArray();
        return new(label, [.. steps.Select(step => (step.Index + 1.0) / ForecastError.Steps)], [.. steps.Select(step => 100 * step.Item)])
        {
            Marks = CurveMarks.LineAndMarkers,
        };
    }

    private static Html Next(Entry winner) => Page.Section(
        "Next",
        Page.Paragraph("A rank says which equation forecasts best, not that it is true. This runs the first pipeline on all the data:"),
        Page.Code(Shell.Quote(["gpident", .. winner.Command, "--out", "result"])));
}
