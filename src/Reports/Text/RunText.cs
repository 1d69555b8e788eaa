namespace GpIdent.Reports;

/// <summary>The runs that share a result's equations, as a table.</summary>
internal static class RunText
{
    public static string[] Headings => ["run", "grid", "duration", "noise", "residual", "agrees"];

    /// <summary>The terminal's paragraph. Empty for a single recording.</summary>
    public static string Render(Identification result) =>
        result.Runs.Count == 0 ? "" : "Runs that share the equation\n" + PlainText.Table([Headings, .. result.Runs.Select(Row)]);

    public static string[] Row(RunFit run) =>
    [
        run.Name,
        run.Grid.ToString(),
        Numbers.Short(run.Grid.Time.Length),
        string.Join(", ", run.Noise.Select(noise => (run.Noise.Count > 1 ? $"{noise.Field} " : "") + Numbers.Short(noise.Level, 2))),
        Numbers.Percent(run.Residual),
        run.Agrees ? "yes" : "no",
    ];
}
