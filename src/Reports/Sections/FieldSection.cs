namespace GpIdent.Reports;

/// <summary>Shows whether the equation, stepped forward, gives the data back.</summary>
internal static class FieldSection
{
    private const double FarOff = 0.15;

    public static Html Render(IReadOnlyList<FieldComparison> fields, ReportData data, Detail detail)
    {
        var isSimulated = fields.Any(field => field.Simulated is not null);
        var content = new List<Html>();
        if (data.SimulationProblem is { } problem)
        {
            content.Add(Page.Alert(isSimulated ? "The simulation stops early." : "No simulation.", problem));
        }

        content.AddRange(data.SimulationWarnings.Select(warning => Page.Alert($"Simulation: {warning.Code}.", warning.Message)));
        foreach (var field in fields.Take(detail.MostFields))
        {
            var plots = new FieldPlots(field, detail);
            content.Add(fields.Count > 1 ? Page.Subheading($"Field {field.Name}") : Html.Empty);
            content.Add(Verdict(field));
            content.AddRange(plots.MapRows().Select(Page.Gallery));
            content.Add(Page.Gallery(plots.Curves()));
        }

        string[] notes =
        [
            isSimulated ? "The residual is the data minus the simulation: "
                + "it looks like noise where the equation holds, and shows a pattern where it does not." : "",
            .. data.SimulationNotes,
            !isSimulated && fields.Any(field => field.Denoised is not null) ? "The residual is the data minus the denoised field." : "",
            fields.Any(field => !field.Recorded.Field.Filled.IsEmpty) ? "Grey marks values that were not measured." : "",
            fields.Count > detail.MostFields ? $"Only the first {Numbers.Whole(detail.MostFields)} fields are drawn." : "",
        ];
        content.Add(Page.Note(string.Join(' ', notes.Where(note => note.Length > 0))));
        return Page.Section(isSimulated ? "The data and the simulated equation" : "The data", content);
    }

    /// <summary>A sentence for the top of the page, so that a failed simulation is not met only after a confident equation.</summary>
    public static string Outcome(IReadOnlyList<FieldComparison> fields, ReportData? data)
    {
        var errors = fields.Select(field => field.Simulated?.RelativeErrorFrom(field.Denoised ?? field.Recorded)).OfType<double>()
            .ToArray();
        return data?.SimulationProblem is not null ? "The equation's simulation did not finish. "
            : errors.Length == 0 ? ""
            : $"Simulated, the equation is {Numbers.Percent(errors.Max())} off the {(data!.Denoised is null ? "" : "denoised ")}data. "
                + (errors.Max() > FarOff ? "So either it is wrong, or the field is chaotic and only early times can agree. " : "");
    }

    private static Html Verdict(FieldComparison field)
    {
        if (field.Simulated is not { } simulated)
        {
            return Html.Empty;
        }

        var fromData = Numbers.Percent(simulated.RelativeErrorFrom(field.Recorded));
        var time = simulated.Grid.Time;
        var subject = time.Count < field.Recorded.Grid.Time.Count
            ? $"Up to t = {Numbers.Short(time.End)}, the simulation"
            : "The simulation";
        return Page.Paragraph(field.Denoised is { } denoised
            ? Html.Of($"""
                {subject} differs from the denoised field by <strong>{Numbers.Percent(simulated.RelativeErrorFrom(denoised))}</strong>,
                and from the data with their noise by {fromData} (relative L1 error).
                """)
            : Html.Of($"{subject} differs from the data by <strong>{fromData}</strong> (relative L1 error)."));
    }
}
