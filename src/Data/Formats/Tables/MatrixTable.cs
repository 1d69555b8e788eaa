namespace GpIdent.Data;

/// <summary>A table that is one field, with or without coordinates in its top and left margins.</summary>
internal static class MatrixTable
{
    public static List<Variable> Variables(Table table, string[]? labels, string sheetName)
    {
        var (sheet, left) = (table.Sheet, table.Columns.Start);
        var corner = labels?[0] ?? "";
        var top = labels?.Skip(1).Select(TableShape.CoordinateIn).ToList();
        if (labels is null && table.Rows.Count > 3 && IsMargin([.. table.Rows.Take(3).Select(row => Cells(table, row)[1..])], sheet))
        {
            labels = Array.ConvertAll(Cells(table, table.Rows[0]), sheet.TextOf);
            (top, table) = ([.. labels.Skip(1).Select(TableShape.CoordinateIn)], table with { Rows = table.Rows[1..] });
        }

        // A corner like x\t names the left margin, then the top one.
        var names = corner.Split(['\\', '/', '|'], StringSplitOptions.TrimEntries) is [var first, var second] && AxisNames.Suggested(second) is not null
            ? (Left: first, Top: second)
            : (Left: corner, Top: top?.FirstOrDefault()?.Name ?? "");
        var hasTop = top?.TrueForAll(label => label is not null) == true;
        if (!hasTop && top?.Count(label => label is null) * 5 <= top?.Count)
        {
            var odd = top!.IndexOf(null) + 1;
            throw new InputException(
                $"Column {left + odd + 1} is headed {Wording.Quote(labels![odd])}, where the others have their coordinates. Give it its own.");
        }

        var hasLeft = !Sheet.IsNumber(sheet[table.Rows[0], left]) && !Sheet.IsEmpty(sheet[table.Rows[0], left])
            || (labels is not null && TableShape.CoordinateIn(labels[0]) is null && (hasTop || AxisNames.Suggested(corner) is not null || corner == ""))
            || IsMargin([.. Enumerable.Range(left, 3).Select(table.Column)], sheet);

        var prefix = sheetName == "" ? "" : sheetName + "/";
        string[] dimensions = [hasLeft && TableShape.CoordinateIn(names.Left) is null && names.Left != "" ? names.Left : "rows", names.Top is "" ? "columns" : names.Top];
        dimensions[0] = dimensions[0] == dimensions[1] ? "rows" : dimensions[0];
        var columns = hasLeft ? new IndexRange(left + 1, table.Columns.Count - 1) : table.Columns;
        var margins = new List<Variable>();
        if (hasLeft && TableShape.Column(table, left, prefix + dimensions[0]) is { IsNumeric: true } side && !IsRowNumbers(side, corner, hasTop))
        {
            margins.Add(side with { ShortName = dimensions[0], Dimensions = [dimensions[0]] });
        }

        if (hasTop && (hasLeft ? top! : [TableShape.CoordinateIn(labels![0]), .. top!]).Select(label => label!.Value.Value).ToList() is var texts)
        {
            var isTime = texts.TrueForAll(TimeText.IsTime);
            double[] values = isTime ? TimeText.Seconds(texts) : [.. texts.Select(text => NumberText.TryParse(text, out var value, out _) ? value : double.NaN)];
            margins.Add(Variable.InMemory(prefix + dimensions[1], [values.Length], values) with
            {
                ShortName = dimensions[1],
                Dimensions = [dimensions[1]],
                Unit = isTime ? "s" : null,
            });
        }

        var field = new Variable(sheetName == "" ? "matrix" : sheetName, [table.Rows.Count, columns.Count], "float64", _ => new CellValues(table, columns))
        {
            Dimensions = margins.Count > 0 ? dimensions : null,
        };
        return [field, .. margins];
    }

    private static double[] Cells(Table table, int row) => [.. Enumerable.Range(table.Columns.Start, table.Columns.Count).Select(column => table.Sheet[row, column])];

    /// <summary>The index that pandas and R write beside named columns.</summary>
    private static bool IsRowNumbers(Variable side, string corner, bool hasTop) =>
        corner == "" && !hasTop && side.Type != "time" && side.ReadAll() is [0 or 1, ..] numbers && numbers.Select((number, i) => number - i).Distinct().Count() == 1;

    /// <summary>
    /// Whether the first of three neighbouring lines holds coordinates and not data: dates, or numbers that only rise or only fall
    /// and that are far from, or much more orderly than, the data beside them.
    /// </summary>
    private static bool IsMargin(double[][] lines, Sheet sheet)
    {
        var (outer, next, inner) = (lines[0], lines[1], lines[2]);
        static (int Rises, int Falls) Trend(double[] line) =>
            (line.Zip(line.Skip(1)).Count(pair => pair.Second > pair.First), line.Zip(line.Skip(1)).Count(pair => pair.Second < pair.First));
        static double Distance(double[] one, double[] other) => one.Zip(other, (a, b) => Math.Abs(a - b)).Where(double.IsFinite).DefaultIfEmpty().Average();

        var ((rises, falls), (nextRises, nextFalls), steps) = (Trend(outer), Trend(next), outer.Length - 1);
        return Array.TrueForAll(outer, sheet.IsTime) || (steps >= 2 && Math.Min(rises, falls) == 0 && rises + falls >= 0.9 * steps
            && (Distance(outer, next) > 5 * Distance(next, inner) || Math.Min(nextRises, nextFalls) > Math.Max(3, 0.2 * steps)));
    }
}
