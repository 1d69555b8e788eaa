using GpIdent.Reports;

namespace GpIdent.Studies;

/// <summary>A study's summary as one page that needs no network.</summary>
internal static class SummaryPage
{
    // More curves than this cannot be told apart, so the pipelines are then spread over several plots.
    private const int CurvesPerPlot = 7;

    public static string Render(Summary summary)
    {
        List<Html> sections = [Page.Paragraph(summary.Study.Description), Page.Note(Summary.Legend)];
        if (summary.Failures is { Count: > 0 } failures)
        {
            sections.Add(Page.Section("Unfinished runs", failures.Select(failure => Page.Alert("", failure))));
        }

        foreach (var (index, (name, cells)) in summary.Problems.Index())
        {
            var id = $"problem-{Numbers.Whole(index)}";
            sections.Add(Page.Section(
                name,
                Page.Gallery([.. AgainstNoise(id, summary.Study, cells)]),
                Page.Note(
                    "Bands show the range over seeds; for the recovery rate, one standard error. Noise levels are drawn equally apart."),
                Table(Summary.Scores(cells)),
                Html.Of($"<details><summary>Terms found, and each one's error</summary>{Table(Summary.Findings(cells))}</details>\n"),
                Page.Gallery(summary.Study.PlotScores ? [.. AgainstSize(id, cells)] : [])));
        }

        if (summary.Trust is { Rows.Count: > 0 } trust)
        {
            sections.Add(Page.Section("Warnings and error bands, over all problems", Page.Note(Summary.TrustLegend), Table(trust)));
        }

        if (summary.Exam is { Rows.Count: > 0 } exam)
        {
            sections.Add(Page.Section("Marks of the exam", Page.Note(Summary.ExamLegend), Table(exam)));
        }

        return Page.Render(summary.Study.Title, summary.Scope, sections);
    }

    private static Html Table(SummaryTable table) =>
        Page.Table(table.Headings, table.Rows.Select(row => (Html[])[.. row.Select(Html.Text)]));

    private static IEnumerable<Plot> AgainstNoise(string id, Study study, Cell[] cells)
    {
        var levels = cells.Select(cell => cell.Noise).Union(study.StatesNoise ? study.NoiseLevels : []).Order().ToArray();
        double[] positions = [.. levels.Select((_, position) => (double)position)];
        var noise = new PlotAxis("noise, %") { Categories = [.. levels.Select(level => level.Spell(percent => Numbers.Short(percent)))] };
        (string Title, PlotAxis Axis, Func<Cell, Spread?> Figure)[] figures =
        [
            ("Recovery rate", new("exact runs, %") { Minimum = -4, Maximum = 104 }, cell => cell.Recovery),
            ("Worst coefficient error", new("error, %") { IsLogarithmic = true }, cell => cell.Error),
            ("Trajectory error", new("error, %") { IsLogarithmic = true }, cell => cell.TrajectoryError),
            ("Time", new("seconds") { IsLogarithmic = true }, cell => cell.Seconds),
        ];
        var byPipeline = cells.ToLookup(cell => cell.Pipeline);
        var plotCount = (study.Pipelines.Count + CurvesPerPlot - 1) / CurvesPerPlot;
        var number = 0;
        foreach (var pipelines in study.Pipelines.Chunk((study.Pipelines.Count + plotCount - 1) / plotCount))
        {
            foreach (var (title, axis, figure) in figures.Where(shown => cells.Any(cell => shown.Figure(cell) is not null)))
            {
                yield return new LinePlot($"{id}-{Numbers.Whole(number++)}", title, noise, axis, [.. pipelines.Select(pipeline =>
                {
                    var spreads = Array.ConvertAll(
                        levels, level => byPipeline[pipeline.Label].Where(cell => cell.Noise == level).Select(figure).FirstOrDefault());
                    double[] Along(Func<Spread, double> part) =>
                        Array.ConvertAll(spreads, spread => spread is null ? double.NaN : part(spread));
                    return new Curve(pipeline.Label, positions, Along(spread => spread.Middle))
                    {
                        Marks = CurveMarks.LineAndMarkers,
                        Band = (Along(spread => spread.Low), Along(spread => spread.High)),
                    };
                })]);
            }
        }
    }

    /// <summary>What each selector saw, on the first seed of each noise level.</summary>
    private static IEnumerable<Plot> AgainstSize(string id, Cell[] cells)
    {
        var weighed =
            from cell in cells
            from equation in cell.Runs[0].Record.Equations
            let best = equation.Rivals.GroupBy(rival => rival.Terms.Count).OrderBy(size => size.Key)
                .Select(size => size.MinBy(rival => rival.Score)!)
            group (cell.Noise, Rivals: best.ToArray()) by $"{cell.Pipeline}, {equation.Lhs}";
        foreach (var (index, levels) in weighed.Index())
        {
            LinePlot Draw(string what, Func<RivalScore, double> value) =>
                new($"{id}-{what}-{Numbers.Whole(index)}", levels.Key, new PlotAxis("terms"),
                    new PlotAxis(what) { IsLogarithmic = what == "residual" },
                [
                    .. levels.Select(level => new Curve(
                        $"{level.Noise.Spell(percent => Numbers.Short(percent))}% noise",
                        [.. level.Rivals.Select(rival => (double)rival.Terms.Count)],
                        [.. level.Rivals.Select(value)])
                    {
                        Marks = CurveMarks.LineAndMarkers,
                    }),
                ]);
            yield return Draw("residual", rival => rival.Residual);
            yield return Draw("score", rival => rival.Score);
        }
    }
}
