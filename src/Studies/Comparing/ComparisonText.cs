using GpIdent.Reports;

namespace GpIdent.Studies;

/// <summary>A comparison's table for the terminal and for scripts.</summary>
internal static class ComparisonText
{
    public const string None = "–";

    private const string CsvHeader = "rank,pipeline,status,error,seconds,terms,equation,warnings,message\n";
    private const int LongestEquation = 100;

    public static string Plain(Comparison comparison)
    {
        var ranked = comparison.Ranked;
        var rows = ranked.SelectMany((entry, at) => entry.Equations.DefaultIfEmpty("failed").Select((equation, line) => line > 0
            ? new[] { "", "", "", "", "", Shortened(equation) }
            : [Rank(entry, at), entry.Name, Error(entry), Seconds(entry), Terms(entry), Shortened(equation)]));
        var notes = ranked.Select(entry => new[] { entry.Name, Remark(entry) }).Where(note => note[1].Length > 0).ToArray();
        return PlainText.Table([["Rank", "Pipeline", "Error", "Seconds", "Terms", "Equation"], .. rows], indent: "")
            + (notes.Length > 0 ? "\n" + PlainText.Table(notes, indent: "") : "")
            + $"\n{comparison.Scope}\n{string.Join('\n', comparison.Legend)}\n";
    }

    public static string Csv(Comparison comparison) => CsvHeader + string.Concat(
        comparison.Ranked.Select((entry, at) => string.Join(
            ',',
            entry.Error is null ? "" : Rank(entry, at),
            CsvTables.Text(entry.Name),
            entry.Error is not null ? "ok" : entry.Result is null ? "failed" : "no-forecast",
            entry.Error is { } error ? Numbers.Short(100 * error.Total, 6) : "",
            entry.Seconds is { } seconds ? Numbers.Short(seconds) : "",
            CsvTables.Text(string.Join("; ", entry.Result?.Equations.Select(TermsOf) ?? [])),
            CsvTables.Text(string.Join("; ", entry.Equations)),
            CsvTables.Text(string.Join(' ', entry.WarningCodes)),
            CsvTables.Text(entry.Problem?.ReplaceLineEndings(" ") ?? "")) + "\n"));

    public static string Rank(Entry entry, int position) => entry.Error is null ? None : Numbers.Whole(position + 1);

    public static string Error(Entry entry) => entry.Error is { } error ? Numbers.Percent(error.Total) : None;

    public static string Seconds(Entry entry) => entry.Seconds is { } seconds ? Numbers.Short(seconds, 2) : None;

    public static string Remark(Entry entry) => (entry.Problem?.ReplaceLineEndings(" ")
        + (entry.WarningCodes.Any() ? $" Warnings: {string.Join(", ", entry.WarningCodes)}." : "")).Trim();

    private static string Terms(Entry entry) => entry.Result is null ? None : Numbers.Whole(entry.TermCount);

    private static string TermsOf(Equation equation) =>
        $"{equation.LeftSide}: {string.Join(' ', equation.Terms.Select(term => term.Term))}";

    private static string Shortened(string equation) =>
        equation.Length > LongestEquation ? equation[..(equation.LastIndexOf(' ', LongestEquation) + 1)] + "..." : equation;
}
