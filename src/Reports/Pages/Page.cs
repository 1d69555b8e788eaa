namespace GpIdent.Reports;

/// <summary>The parts of a page that needs no other file, no script and no network.</summary>
internal static class Page
{
    /// <summary>A whole document.</summary>
    /// <param name="title">The heading, also shown on the browser's tab.</param>
    /// <param name="subtitle">A line under the heading.</param>
    /// <param name="sections">The content.</param>
    public static string Render(string title, string subtitle, params IEnumerable<Html> sections) => Html.Of($"""
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
        <link rel="icon" href="data:,">
        <title>{title} · GpIdent</title>
        <style>
        {StyleSheet()}</style>
        </head>
        <body>
        <header><p class="brand">GpIdent</p><h1>{title}</h1><p class="note">{subtitle}</p></header>
        <main>
        {sections}</main>
        </body>
        </html>

        """).ToString();

    public static Html Section(string heading, params IEnumerable<Html> content) =>
        Html.Of($"<section>\n<h2>{heading}</h2>\n{content}</section>\n");

    public static Html Subheading(Html heading) => Html.Of($"<h3>{heading}</h3>\n");

    public static Html Paragraph(Html text) => Html.Of($"<p>{text}</p>\n");

    /// <summary>A paragraph in smaller, paler type, that says how to read what is beside it.</summary>
    public static Html Note(Html text) => Html.Of($"<p class=\"note\">{text}</p>\n");

    /// <summary>A box that stands out.</summary>
    public static Html Alert(string label, string message) => Html.Of($"<p class=\"alert\"><strong>{label}</strong> {message}</p>\n");

    /// <summary>Text that is mostly numbers, with true minus signs, which never end a line.</summary>
    public static Html Figures(string text) => text.Replace('-', '−');

    public static Html Code(string text) => Html.Of($"<pre><code>{text}</code></pre>\n");

    /// <summary>Plots side by side, as many to a row as fit.</summary>
    public static Html Gallery(IReadOnlyList<Plot> plots)
    {
        var kind = plots.Any(plot => plot is MapPlot or LinePlot { IsSmall: true }) ? "gallery maps" : "gallery";
        var figures = plots.Select(plot => Html.Of($"<figure>{Html.Trusted(plot.ToSvg())}</figure>\n"));
        return plots.Count == 0 ? Html.Empty : Html.Of($"<div class=\"{kind}\">\n{figures}</div>\n");
    }

    /// <summary>A table with its plot beside it, or below it on a narrow screen.</summary>
    public static Html Beside(Html table, IReadOnlyList<Plot> plots) => Html.Of($"<div class=\"beside\">\n{table}{Gallery(plots)}</div>\n");

    /// <summary>A table that scrolls sideways where the screen is too narrow. Strings convert to cells.</summary>
    public static Html Table(IReadOnlyList<string> headings, IEnumerable<IReadOnlyList<Html>> rows, int? highlightedRow = null)
    {
        var head = headings.Select(heading => Html.Of($"<th scope=\"col\">{heading}</th>"));
        Html Marker(int row) => Html.Trusted(row == highlightedRow ? " class=\"highlight\"" : "");
        var body = rows.Select((row, index) => Html.Of($"<tr{Marker(index)}>{row.Select(cell => Html.Of($"<td>{cell}</td>"))}</tr>\n"));
        return Html.Of($"<div class=\"scroll\"><table>\n<thead><tr>{head}</tr></thead>\n<tbody>\n{body}</tbody>\n</table></div>\n");
    }

    /// <summary>Names with their values: side by side, or stacked on a narrow screen.</summary>
    public static Html Definitions(IEnumerable<(string Name, Html Value)> entries) =>
        Html.Of($"<dl>\n{entries.Select(entry => Html.Of($"<div><dt>{entry.Name}</dt><dd>{entry.Value}</dd></div>\n"))}</dl>\n");

    private static Html StyleSheet()
    {
        using var reader = new StreamReader(typeof(Page).Assembly.GetManifestResourceStream("page.css")!);
        return Html.Trusted(reader.ReadToEnd());
    }
}
