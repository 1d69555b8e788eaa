namespace GpIdent.Reports;

/// <summary>Shows how a joint fit accounts for the values that were measured.</summary>
internal static class MeasuredSection
{
    private const string Heading = "The measurements and the fit";

    public static Html Render(IReadOnlyList<MeasuredField> fields, ReportData data, Detail detail)
    {
        if (fields.Count == 0)
        {
            return Page.Section(Heading, Page.Note("Drawing them takes the observations, and the result as the run returned it."));
        }

        var content = new List<Html>(FieldSection.Doubts(data, fields.Any(field => field.Simulated is not null)));
        foreach (var field in fields.Take(detail.MostFields))
        {
            content.Add(fields.Count > 1 ? Page.Subheading($"Field {field.Name}") : Html.Empty);
            content.AddRange(Parts(field, detail));
        }

        string[] notes = [.. data.SimulationNotes, FieldSection.Omission(fields.Count, detail)];
        content.Add(Page.Note(string.Join(' ', notes).Trim()));
        return Page.Section(Heading, content);
    }

    /// <summary>A sentence for the top of the page.</summary>
    public static string Outcome(IReadOnlyList<MeasuredField> fields, ReportData? data) =>
        FieldSection.Outcome(fields.Select(field => field.SimulationError), "fitted field", data);

    /// <summary>All the plots of one field.</summary>
    public static IEnumerable<Plot> Plots(MeasuredField field, Detail detail) => Galleries(field, detail).SelectMany(part => part.Plots);

    private static IEnumerable<Html> Parts(MeasuredField field, Detail detail) =>
    [
        Verdict(field),
        .. Galleries(field, detail).Where(part => part.Plots.Count > 0)
            .Select(part => Html.Join(part.Caption.Length == 0 ? Html.Empty : Page.Note(part.Caption), Page.Gallery(part.Plots))),
    ];

    private static IEnumerable<(string Caption, IReadOnlyList<Plot> Plots)> Galleries(MeasuredField field, Detail detail)
    {
        var curves = new MeasuredCurves(field, detail);
        var (traces, profiles) = (curves.Traces(), curves.Profiles());
        static string Share(IReadOnlyList<Plot> pairs, int[][] all, string kind) =>
            pairs.Count == 2 * all.Length ? $"Each {kind}" : $"{Numbers.Whole(pairs.Count / 2)} of the {Numbers.Whole(all.Length)} {kind}s";
        var against = $" against the {field.ModelName}, and beside it what that leaves. "
            + "Dots are measured values, thinned where they are many; a band is the range that a line stands for.";
        const string Maps = "Grey was not measured. The fitted field is a model, not data: white marks on it show where values were "
            + "measured, or where they lie close, the edge of that region. Values that fall on one pixel are averaged.";
        return
        [
            .. MeasuredMaps.Rows(field, detail).Select((row, index) => (index == 0 ? Maps : "", row)),
            ($"A residual is a measured value less the {field.ModelName} and its sensor's error. "
                + "Residuals look like noise where the equation holds, and show a pattern where it does not.", curves.Overview()),
            (Share(traces, field.Sensors, "sensor") + against, traces),
            ("Close up: a stretch from the middle of the record, with every value.", curves.CloseUps()),
            (Share(profiles, field.Frames, "frame") + against, profiles),
        ];
    }

    private static Html Verdict(MeasuredField field)
    {
        var (values, positions, times) =
            (Numbers.Whole(field.Values.Length), Numbers.Whole(field.Sensors.Length), Numbers.Whole(field.Frames.Length));
        var (spread, residual) = (Numbers.Short(field.Spread, 3), Numbers.Short(MeasuredField.RootMeanSquare(field.Residuals), 3));
        var simulation = field is { Simulated: { } simulated, SimulationError: { } error } && double.IsFinite(error)
            ? Html.Of($"""
                 {FieldSection.Subject(simulated, field.Fitted)} differs from the fitted field at those points by
                <strong>{Numbers.Percent(error)}</strong> of that spread.
                """)
            : Html.Empty;
        return Page.Paragraph(Html.Of($"""
            {values} values were measured, at {positions} positions and {times} times. Their spread is {Page.Figures(spread)} and
            that of the residuals is <strong>{Page.Figures(residual)}</strong> (root mean squares).{simulation}
            """));
    }
}
