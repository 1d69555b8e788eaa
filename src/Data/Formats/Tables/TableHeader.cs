using System.Text.RegularExpressions;

namespace GpIdent.Data;

/// <summary>What the lines above a table's values say about each column.</summary>
/// <param name="Labels">The headings, some perhaps empty.</param>
internal sealed record Header(string[] Labels)
{
    /// <summary>The row of units under the headings.</summary>
    public string[]? Units { get; init; }

    /// <summary>Where the headings are coordinates, a row beside them that names the field of each column.</summary>
    public string[]? Quantities { get; init; }

    /// <summary>What those coordinates are called, if another row says so.</summary>
    public string? TopName { get; init; }
}

/// <summary>Finds the line that names a table's columns, among titles, comments and rows of units.</summary>
internal static partial class TableHeader
{
    private const int LinesSearched = 6;

    /// <summary>Null if there is no header.</summary>
    public static Header? Find(Table table, ReadOptions options)
    {
        var wanted = options.Fields.Concat(options.Inputs).Concat(options.Grid.Values).Select(AxisNames.WithoutUnit)
            .ToHashSet(StringComparer.OrdinalIgnoreCase);
        int Telling(string[] labels) =>
            labels.Count(label => AxisNames.Suggested(label) is not null || wanted.Contains(AxisNames.WithoutUnit(label)));
        int Placed(string[] labels) => labels.Count(label => Heading.Of(label).Place is not null);

        // A comment is a header only if it names an axis. Of the rest, the nearest line wins unless another says more.
        var lines = Candidates(table).Where(line => !line.IsComment || Telling(line.Labels) > 0).Select(line => line.Labels).ToList();
        var margins = lines.FindAll(labels => labels.Count(Heading.IsCoordinate) is >= 2 and var count && 2 * count >= labels.Length);
        if (margins.Count > 0)
        {
            return MarginHeader.Of(table, margins, lines);
        }

        var best = lines.MaxBy(labels => (Telling(labels), Placed(labels), labels.Distinct().Count()));
        return best is null ? null : new(best) { Units = lines.IndexOf(best) is > 0 and var at ? lines[at - 1] : null };
    }

    /// <summary>The lines above the values that have a label for most columns, nearest first.</summary>
    private static IEnumerable<(string[] Labels, bool IsComment)> Candidates(Table table)
    {
        var (sheet, row) = (table.Sheet, table.Rows[0] - 1);
        for (int line = sheet.Line(table.Rows[0]) - 1, searched = 0; line > 0 && searched < LinesSearched; line--)
        {
            var text = sheet.Opening.GetValueOrDefault(line, "");
            var isRow = row >= 0 && sheet.Line(row) == line;
            if (!isRow && !TextFormat.IsComment(text))
            {
                continue;
            }

            // A lone # may head the column of row numbers.
            searched++;
            var splittings = isRow
                ? Splittings(text).Prepend([.. sheet.Row(row--).Select(sheet.TextOf)])
                : (text is ['#', ',' or ';', ..] ? Splittings(text) : []).Concat(Splittings(CommentStart().Replace(text, "")))
                    .Concat(text is ['#', '\t', ..] ? Splittings(text) : []);
            var aligned = splittings.Select((cells, i) => Align(cells, table, isOwnSeparator: isRow && i == 0 && !sheet.IsSpaceAligned));
            if (aligned.FirstOrDefault(labels => labels is not null) is { } found)
            {
                yield return (found, !isRow);
            }
        }
    }

    /// <summary>A header need not use the separator of its values, and in space-aligned text its names may hold spaces.</summary>
    private static IEnumerable<List<string>> Splittings(string text) =>
        "\t;,|".Select(separator => CellSplitter.Split(text, separator))
            .Append([.. WordWithUnit().Matches(text).Select(match => match.Value.Trim('"', ',', ';'))])
            .Append([.. WideSpace().Split(text.Trim())]);

    private static string[]? Align(List<string> cells, Table table, bool isOwnSeparator)
    {
        var (sheet, columns) = (table.Sheet, table.Columns);
        var (named, first) = (cells.FindAll(cell => cell.Length > 0), table.Rows[0]);
        if (named.Count == columns.Count)
        {
            return [.. named];
        }

        // A header one short leaves out the corner of a matrix or the row names that R writes, or spans a date and its clock time.
        if (cells.Count == columns.Count - 1 && named.Count == cells.Count && cells.Count > 1)
        {
            bool IsTime(int i) => sheet.IsTime(sheet[first, columns.Start + i]);
            var clock = Enumerable.Range(1, cells.Count).FirstOrDefault(i => IsTime(i) && IsTime(i - 1));
            var isLabelled = named.TrueForAll(Heading.IsCoordinate)
                || table.Rows.Take(3).Select((row, i) => sheet[row, columns.Start] - i).Distinct().Count() == 1;
            return clock > 0 || isLabelled ? [.. cells[..clock], "", .. cells[clock..]] : isOwnSeparator ? [.. cells, ""] : null;
        }

        // Runs of tabs that align the columns leave empty ones, which need not be those of the header.
        var used = Enumerable.Range(0, columns.Count).Where(i => table.Rows.Exists(row => !Sheet.IsEmpty(sheet[row, columns.Start + i])))
            .ToList();
        if (named.Count == used.Count)
        {
            return [.. Enumerable.Range(0, columns.Count).Select(i => used.BinarySearch(i) is var at and >= 0 ? named[at] : "")];
        }

        string[] labels = [.. Enumerable.Range(columns.Start, columns.Count).Select(column => cells.ElementAtOrDefault(column) ?? "")];
        return isOwnSeparator && labels.Count(label => label.Length > 0) >= Math.Max(2, (used.Count + 1) / 2) ? labels : null;
    }

    [GeneratedRegex(@"^\s*([#%!]+|//)\s*((columns?|fields|variables)\s*[:=]\s*)?", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex CommentStart();

    [GeneratedRegex(@"""[^""]{0,200}""|\S+(\s+(\([^)]{0,40}\)|\[[^\]]{0,40}\]|=\s*\S+))?(\s+@\s*\S+)?")]
    private static partial Regex WordWithUnit();

    [GeneratedRegex(@"\s{2,}|\t")]
    private static partial Regex WideSpace();
}
