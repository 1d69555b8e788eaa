namespace GpIdent.Reports;

/// <summary>Shows each of several runs beside the shared equation's simulation of it.</summary>
internal static class RunSection
{
    public static Html Render(Identification result, ReportData? data, Detail detail)
    {
        if (result.Runs.Count == 0)
        {
            return Html.Empty;
        }

        List<Html> content =
        [
            Page.Table(RunText.Headings, result.Runs.Select(run => RunText.Row(run).Select(Html.Text).ToArray())),
            Page.Note("A run's residual is the share of the left side's square that the equation leaves there, noise included."),
        ];

        // Those that disagree are the ones to look at, so they are the last to be left out.
        var drawn = Compared(result, data).OrderBy(run => run.Fit.Agrees).Take(detail.MostTraces).OrderBy(run => run.Number).ToArray();
        foreach (var (_, fit, own, fields) in drawn)
        {
            content.Add(Page.Subheading(fit.Agrees ? fit.Name : $"{fit.Name}, which disagrees"));
            content.AddRange(FieldSection.Doubts(own, own.Simulated is not null));
            content.AddRange(fields.Take(detail.MostFields).SelectMany(field =>
                new FieldPlots(field, detail).MapRows().Select(Page.Gallery).Prepend(FieldSection.Verdict(field))));
        }

        content.Add(drawn.Length == 0 ? Html.Empty : Page.Note("Each run is simulated from its own start. A map of the residual looks like "
            + "noise where the equation holds."
                + (drawn.Length < result.Runs.Count ? $" Only {Numbers.Whole(drawn.Length)} runs are drawn." : "")));
        return Page.Section("The runs", content);
    }

    /// <summary>Each run that comes with its data, numbered from 1.</summary>
    public static IEnumerable<(int Number, RunFit Fit, ReportData Data, FieldComparison[] Fields)> Compared(
        Identification result, ReportData? data) =>
        result.Runs.Zip(data?.Runs ?? []).Select((run, at) => (at + 1, run.First, run.Second, FieldComparison
            .Of(result with { Grid = run.First.Grid, Runs = [] }, run.Second)
            .Select(field => field with { PlotName = $"run{Numbers.Whole(at + 1)}-{field.Name}" }).ToArray()));

    /// <summary>The sentence for the top of the page, about the run that is simulated worst.</summary>
    public static string Outcome(Identification result, ReportData? data) => FieldSection.Outcome(
        Compared(result, data).SelectMany(run => run.Fields)
            .Select(field => field.Simulated?.RelativeErrorFrom(field.Denoised ?? field.Recorded)),
        "denoised data in the run that it follows worst",
        data?.Runs.FirstOrDefault(run => run.SimulationProblem is not null));
}
