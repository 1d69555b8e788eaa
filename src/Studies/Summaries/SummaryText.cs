using System.Text;
using GpIdent.Reports;

namespace GpIdent.Studies;

/// <summary>A study's summary for the terminal and as Markdown.</summary>
internal static class SummaryText
{
    public static string Plain(Summary summary)
    {
        static string Table(SummaryTable table) => PlainText.Table(table.Rows.Prepend(table.Headings));
        var text = new StringBuilder($"{PlainText.Safe(summary.Study.Title)}\n{summary.Scope}\n");
        foreach (var (name, cells) in summary.Problems)
        {
            text.Append('\n').Append(PlainText.Safe(name)).Append('\n').Append(Table(Summary.Scores(cells)));
        }

        if (summary.Trust is { Rows.Count: > 0 } trust)
        {
            text.Append("\nWarnings and error bands, over all problems\n").Append(Table(trust));
        }

        if (summary.Exam is { Rows.Count: > 0 } exam)
        {
            text.Append("\nMarks of the exam\n").Append(Table(exam)).Append(Summary.ExamLegend).Append('\n');
        }

        if (summary.Failures is { Count: > 0 } failures)
        {
            text.Append("\nUnfinished runs\n").Append(PlainText.Table(failures.Select(failure => new[] { failure })));
        }

        return text.Append('\n').Append(Summary.Legend.Replace(". ", ".\n", StringComparison.Ordinal)).Append('\n').ToString();
    }

    public static string Markdown(Summary summary)
    {
        List<string> blocks = [$"# {Escape(summary.Study.Title)}", Escape(summary.Study.Description), $"{summary.Scope} {Summary.Legend}"];
        foreach (var (name, cells) in summary.Problems)
        {
            blocks.AddRange($"## {Escape(name)}", MarkdownTable(Summary.Scores(cells)), MarkdownTable(Summary.Findings(cells)));
        }

        if (summary.Trust is { Rows.Count: > 0 } trust)
        {
            blocks.AddRange("## Warnings and error bands, over all problems", Summary.TrustLegend, MarkdownTable(trust));
        }

        if (summary.Exam is { Rows.Count: > 0 } exam)
        {
            blocks.AddRange("## Marks of the exam", Summary.ExamLegend, MarkdownTable(exam));
        }

        if (summary.Failures is { Count: > 0 } failures)
        {
            blocks.AddRange("## Unfinished runs", string.Join('\n', failures.Select(failure => $"- {Escape(failure)}")));
        }

        return string.Join("\n\n", blocks.Where(block => block.Length > 0)) + "\n";
    }

    private static string MarkdownTable(SummaryTable table) => string.Join(
        '\n',
        table.Rows.Prepend([.. table.Headings.Select(_ => "---")]).Prepend(table.Headings)
            .Select(row => $"| {string.Join(" | ", row.Select(Escape))} |"));

    private static string Escape(string text)
    {
        var (safe, escaped) = (PlainText.Safe(text), new StringBuilder());
        for (var i = 0; i < safe.Length; i++)
        {
            // An underscore inside a word, as in u_xx, starts no emphasis.
            var isInsideWord = i > 0 && i + 1 < safe.Length && char.IsLetterOrDigit(safe[i - 1]) && char.IsLetterOrDigit(safe[i + 1]);
            _ = safe[i] switch
            {
                '<' => escaped.Append("&lt;"),
                '>' => escaped.Append("&gt;"),
                '&' => escaped.Append("&amp;"),
                '_' when isInsideWord => escaped.Append('_'),
                '\\' or '`' or '*' or '_' or '[' or ']' or '|' or '#' or '~' or '$' => escaped.Append('\\').Append(safe[i]),
                var other => escaped.Append(other),
            };
        }

        return escaped.ToString();
    }
}
