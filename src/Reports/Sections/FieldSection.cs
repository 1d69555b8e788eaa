namespace GpIdent.Reports;

/// <summary>Shows whether the equation, stepped forward, gives the data back.</summary>
internal static class FieldSection
{
    private const double FarOff = 0.15;

    public static Html Render(IReadOnlyList<FieldComparison> fields, ReportData data, Detail detail)
    {
        var isSimulated = fields.Any(field => field.Simulated is not null);
        var content = new List<Html>(Doubts(data, isSimulated));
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
            Omission(fields.Count, detail),
        ];
        content.Add(Page.Note(string.Join(' ', notes.Where(note => note.Length > 0))));
        return Page.Section(isSimulated ? "The data and the simulated equation" : "The data", content);
    }

    /// <summary>A sentence for the top of the page, so that a failed simulation is not met only after a confident equation.</summary>
    public static string Outcome(IReadOnlyList<FieldComparison> fields, ReportData? data) => Outcome(
        fields.Select(field => field.Simulated?.RelativeErrorFrom(field.Denoised ?? field.Recorded)),
        data?.Denoised is null ? "data" : "denoised data",
        data);

    /// <summary>That sentence, from each field's relative distance from some reference.</summary>
    public static string Outcome(IEnumerable<double?> distances, string reference, ReportData? data)
    {
        var errors = distances.OfType<double>().Where(distance => !double.IsNaN(distance)).ToArray();
        return data?.SimulationProblem is not null ? "The equation's simulation did not finish. "
            : errors.Length == 0 ? ""
            : $"Simulated, the equation is {Numbers.Percent(errors.Max())} off the {reference}. "
                + (errors.Max() > FarOff ? "So either it is wrong, or the field is chaotic and only early times can agree. " : "");
    }

    /// <summary>Why the simulation is absent or short, and its warnings.</summary>
    public static IEnumerable<Html> Doubts(ReportData data, bool isSimulated) =>
    [
        data.SimulationProblem is { } problem
            ? Page.Alert(isSimulated ? "The simulation stops early." : "No simulation.", problem)
            : Html.Empty,
        .. data.SimulationWarnings.Select(warning => Page.Alert($"Simulation: {warning.Code}.", warning.Message)),
    ];

    public static string Omission(int fields, Detail detail) =>
        fields > detail.MostFields ? $"Only the first {Numbers.Whole(detail.MostFields)} fields are drawn." : "";

    /// <summary>How a sentence on a simulation starts, which says so if it ends before the field that it is compared with.</summary>
    public static string Subject(FieldOnGrid simulated, FieldOnGrid reference) => simulated.Grid.Time.Count < reference.Grid.Time.Count
        ? $"Up to t = {Numbers.Short(simulated.Grid.Time.End)}, the simulation"
        : "The simulation";

    public static Html Verdict(FieldComparison field)
    {
        if (field.Simulated is not { } simulated)
        {
            return Html.Empty;
        }

        var fromData = Numbers.Percent(simulated.RelativeErrorFrom(field.Recorded));
        var subject = Subject(simulated, field.Recorded);
        return Page.Paragraph(field.Denoised is { } denoised
            ? Html.Of($"""
                {subject} differs from the denoised field by <strong>{Numbers.Percent(simulated.RelativeErrorFrom(denoised))}</strong>,
                and from the data with their noise by {fromData} (relative L1 error).
                """)
            : Html.Of($"{subject} differs from the data by <strong>{fromData}</strong> (relative L1 error)."));
    }
}
