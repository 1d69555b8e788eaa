using System.Globalization;
using GpIdent.Reports;

namespace GpIdent.Studies;

/// <summary>The tables for scripts and spreadsheets.</summary>
internal static class CsvTables
{
    private static readonly Column[] Identity =
    [
        new("problem", outcome => Text(outcome.Run.Problem.Name)),
        new("pipeline", outcome => Text(outcome.Run.Pipeline.Label)),
        new("noise", outcome => outcome.Run.Job.Noise.Percent.ToString(CultureInfo.InvariantCulture)),
        new("seed", outcome => Numbers.Whole(outcome.Run.Job.Seed)),
    ];

    private static readonly Column[] Findings =
    [
        new("status", outcome => outcome.Record.Status.ToString().ToLowerInvariant()),
        new("jaccard", outcome => Number(outcome.Jaccard)),
        new("error", outcome => Number(outcome.Error)),
        new("seconds", outcome => Number(outcome.Record.Seconds)),
        new("cpu_seconds", outcome => Number(outcome.Record.CpuSeconds)),
        new("terms", outcome => Text(outcome.Terms)),
        new("iterations", outcome => outcome.IsOk ? Numbers.Whole(outcome.Record.Equations.Sum(found => (long)found.Iterations)) : ""),
        new("warnings", outcome => Text(string.Join(' ', outcome.Record.Warnings))),
        new("term_errors", outcome => PerTerm(outcome, outcome.Record.TrueTerms, term => Number(term.Error))),
        new("varies_in", outcome => PerTerm(outcome, outcome.FoundTerms, term => term.VariesRightly ? "right" : "wrong")),
        new("coverage", outcome => Number(outcome.FoundTerms.Average(term => (double?)term.Coverage))),
        new("trajectory_error", outcome => Number(outcome.Record.TrajectoryError)),
        new("message", outcome => Text(outcome.Record.Message)),
        new("record", outcome => $"runs/{outcome.Run.Job.Key()}.json"),
        new("noise_kind", outcome => outcome.Run.Job.Noise.KindName),
    ];

    /// <summary>A row for each run, and a last column for each swept key.</summary>
    public static string Runs(StudyResults results)
    {
        var keys = results.Plan.Study.Pipelines.SelectMany(pipeline => pipeline.Swept).Select(value => value.Setting.Key).Distinct();
        Column[] columns = [.. Identity, .. Findings, .. keys.Select(key => new Column(Text(key), outcome => SweptValue(outcome, key)))];
        return Lines(
            columns.Select(column => column.Name), results.Outcomes.Select(outcome => columns.Select(column => column.Cell(outcome))));
    }

    /// <summary>A row for each model that a selector weighed.</summary>
    public static string Rivals(StudyResults results) => Lines(
        [.. Identity.Select(column => column.Name), "lhs", "size", "score", "residual", "chosen", "terms"],
        from outcome in results.Outcomes
        from equation in outcome.Record.Equations
        from rival in equation.Rivals
        select Identity.Select(column => column.Cell(outcome)).Concat(
        [
            Text(equation.Lhs), Numbers.Whole(rival.Terms.Count), Number(rival.Score, 10), Number(rival.Residual),
            rival.IsChosen ? "1" : "0", Text(string.Join(" + ", rival.Terms)),
        ]));

    /// <summary>
    /// A spreadsheet would run text that starts like a formula, and rewrite one that is a number or a date. An apostrophe stops both.
    /// </summary>
    internal static string Text(string text)
    {
        var safe = PlainText.Safe(text);
        var start = safe.TrimStart();
        var isNumberOrDate = start.Any(char.IsAsciiDigit)
            && start.All(character => char.IsAsciiDigit(character) || ".,:/-+%eE ".Contains(character));
        safe = isNumberOrDate || start is ['=' or '+' or '-' or '@' or '＝' or '＋' or '－' or '＠', ..] ? $"'{safe}" : safe;

        // Where the list separator is a semicolon, an unquoted one would start a new cell.
        return safe.AsSpan().ContainsAny(",;\"") ? $"\"{safe.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : safe;
    }

    private static string SweptValue(Outcome outcome, string key) =>
        outcome.Run.Pipeline.Swept.FirstOrDefault(value => value.Setting.Key == key) is not { } swept ? ""
        : swept.Label == swept.Setting.Json && double.TryParse(swept.Label, CultureInfo.InvariantCulture, out _) ? swept.Label
        : Text(swept.Label);

    private static string PerTerm(Outcome outcome, IEnumerable<TermScore> terms, Func<TermScore, string> value) =>
        Text(string.Join("; ", terms.Select(term => $"{outcome.NameOf(term)} = {value(term)}")));

    private static string Number(double? value, int digits = 6) => value is { } known ? Numbers.Short(known, digits) : "";

    private static string Lines(IEnumerable<string> header, IEnumerable<IEnumerable<string>> rows) =>
        string.Concat(rows.Prepend(header).Select(cells => string.Join(',', cells) + "\n"));

    private sealed record Column(string Name, Func<Outcome, string> Cell);
}
