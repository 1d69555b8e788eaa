namespace GpIdent.Data;

/// <summary>Reads a header of several rows, one of which holds coordinates, as pandas writes for the levels of its columns.</summary>
internal static class MarginHeader
{
    /// <param name="table">The values.</param>
    /// <param name="margins">The lines above them that hold coordinates.</param>
    /// <param name="lines">All lines above them that have a label for most columns, nearest first.</param>
    public static Header Of(Table table, List<string[]> margins, List<string[]> lines)
    {
        var margin = Choose(margins);
        var (sheet, sides) = (table.Sheet, Math.Max(1, Array.FindIndex(margin, Heading.IsCoordinate)));
        string[] Row(int row) => row < 0
            ? []
            : [.. Enumerable.Range(table.Columns.Start, margin.Length).Select(column => sheet.TextOf(sheet[row, column]))];
        var corner = margin[..sides].LastOrDefault(label => label != "");

        // The row above the values may name only the left margin. The corner is then that of the row of coordinates.
        var last = Row(table.Rows[0] - 1);
        var namesLeft = last.Skip(sides).All(label => label == "") && Array.Exists(last, label => label != "" && !Units.IsUnit(label));
        bool NamesOtherAxis(string label) => AxisNames.Suggested(label) is { } axis && axis != AxisNames.Suggested(corner ?? "");
        var left = namesLeft ? last : lines.Except(margins).FirstOrDefault(line => line[..sides].Any(NamesOtherAxis));
        left = left is not null && (corner is null || AxisNames.Suggested(corner) is not null || left == last) ? left : null;

        // A row that repeats a few names, or spans them over the columns, names the fields or the coordinates.
        var spans = lines.Except(margins).Concat([Row(table.Rows[0] - 2), Row(table.Rows[0] - 3)]).Where(line => line.Length > sides)
            .Where(line => line[sides] != "" && !Heading.IsCoordinate(line[sides])).Select(Spanned)
            .Where(line => 2 * line[sides..].Distinct().Count() <= line.Length - sides).ToList();
        var title =
            spans.Find(line => line[sides..].Distinct().Count() == 1 && line[sides] != "T" && AxisNames.Spelt(line[sides]) is not null);
        return new(left is null ? margin : [.. left[..sides], .. margin[sides..]])
        {
            TopName = (left is null ? null : corner) ?? title?[sides],
            Quantities = spans.Where(line => line != title).MaxBy(line => line[sides..].Distinct().Count()),
        };
    }

    /// <summary>Of several rows of numbers, the one whose label names an axis, or else the one that does not just count.</summary>
    private static string[] Choose(List<string[]> margins)
    {
        static bool Counts(string[] labels) =>
            ColumnRoles.Counts([.. labels.Where(Heading.IsCoordinate).Select(label => Heading.Of(label).Place!.Number)]);
        var named = margins.FindAll(labels => labels.Take(3).Any(label => AxisNames.Suggested(label) is not null));
        return (margins.Count == 1 ? margins : named.Count > 0 ? named : margins.FindAll(labels => !Counts(labels))) is [var only]
            ? only
            : throw new InputException(
                $"Its header has {margins.Count} rows of numbers ({Wording.List(Enumerable.Reverse(margins).Select(Start))}), and does not "
                + "say which row holds the coordinates. Label only that row with its axis, such as \"depth\", or remove the others.");
    }

    private static string Start(string[] labels) => Wording.Quote(string.Join(' ', labels.Take(3)).Trim() + " …");

    /// <summary>A merged cell leaves those after it empty.</summary>
    private static string[] Spanned(string[] labels)
    {
        var last = "";
        return Array.ConvertAll(labels, label => last = label == "" ? last : label);
    }
}
