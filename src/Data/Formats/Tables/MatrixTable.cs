namespace GpIdent.Data;

/// <summary>A table that is one field, with or without coordinates in its top and left margins.</summary>
internal static class MatrixTable
{
    public static List<Variable> Variables(Table table, string[]? labels, string sheetName)
    {
        var (sheet, left, corner) = (table.Sheet, table.Columns.Start, labels?[0] ?? "");
        if (labels is null && table.Rows.Count > 3 && IsMargin([.. table.Rows.Take(3).Select(row => Cells(table, row)[1..])], sheet))
        {
            (labels, table) = (Array.ConvertAll(Cells(table, table.Rows[0]), sheet.TextOf), table with { Rows = table.Rows[1..] });
        }

        var top = TopMargin(labels, left);
        var isCornerALabel = labels is not null && TableShape.CoordinateIn(labels[0]) is null;
        var hasLeft = (isCornerALabel && (top is not null || AxisNames.Suggested(corner) is not null || corner == ""))
            || sheet.IsTime(sheet[table.Rows[0], left]) || sheet.IsText(sheet[table.Rows[0], left])
            || IsMargin([.. Enumerable.Range(left, 3).Select(table.Column)], sheet);

        var (prefix, margins) = (sheetName == "" ? "" : sheetName + "/", new List<Variable>());
        var (rowName, columnName) = DimensionNames(hasLeft && isCornerALabel ? corner : "", top?[0].Name ?? "");
        if (hasLeft && TableShape.Column(table, left, prefix + rowName) is { IsNumeric: true } side
            && !(labels is not null && corner == "" && top is null && IsRowNumbers(side)))
        {
            margins.Add(side with { ShortName = rowName, Dimensions = [rowName] });
        }

        if (top is not null)
        {
            var headings = hasLeft ? top : [TableShape.CoordinateIn(labels![0])!.Value, .. top];
            var coordinates = Coordinates(prefix + columnName, headings.ConvertAll(heading => heading.Value));
            margins.Add(coordinates with { ShortName = columnName, Dimensions = [columnName] });
        }

        var columns = hasLeft ? new IndexRange(left + 1, table.Columns.Count - 1) : table.Columns;
        long[] shape = [table.Rows.Count, columns.Count];
        var field = new Variable(sheetName == "" ? "matrix" : sheetName, shape, "float64", _ => new CellValues(table, columns));
        return [margins.Count > 0 ? field with { Dimensions = [rowName, columnName] } : field, .. margins];
    }

    /// <summary>The columns that <c>--columns</c> names as one field, beside the others as vectors.</summary>
    public static List<Variable> Chosen(Table table, string[]? labels, ReadOptions options)
    {
        var all = TableShape.Columns(table, labels, "");
        var sensors = all.FindAll(column => column.IsNumeric && options.Columns.Any(pattern =>
            System.IO.Enumeration.FileSystemName.MatchesSimpleExpression(pattern, column.Name, ignoreCase: false)));
        if (sensors.Count < 2)
        {
            throw new InputException(
                $"--columns {string.Join(',', options.Columns)} matches {Wording.Count(sensors.Count, "column")} of numbers, but a field "
                + $"needs several. Choose from {Wording.List(all.Select(column => column.Name))}.");
        }

        return
        [
            Series.Stacked(sensors, "columns") with { Name = "matrix", ShortName = "matrix", Dimensions = ["columns", "rows"] },
            .. all.Except(sensors).Select(column => column with { Dimensions = ["rows"] }),
        ];
    }

    /// <summary>The coordinates that head the columns after the first. Null if they have other labels, or none.</summary>
    private static List<(string Name, string Value)>? TopMargin(string[]? labels, int left)
    {
        var top = labels?.Skip(1).Select(TableShape.CoordinateIn).ToList();
        if (top is null || 5 * top.Count(heading => heading is null) > top.Count)
        {
            return null;
        }

        var odd = top.IndexOf(null) + 1;
        return odd == 0 ? top.ConvertAll(heading => heading!.Value) : throw new InputException(
            $"Column {left + odd + 1} is headed {Wording.Quote(labels![odd])}, where the others have their coordinates. Give it its own.");
    }

    /// <summary>A corner like x\t names the left margin and then the top one. Any other names only the left one.</summary>
    private static (string Rows, string Columns) DimensionNames(string corner, string topName)
    {
        var parts = corner.Split(['\\', '/', '|'], StringSplitOptions.TrimEntries);
        var (rows, columns) = parts.Length == 2 && AxisNames.Suggested(parts[1]) is not null ? (parts[0], parts[1]) : (corner, topName);
        return (rows == "" || rows == columns ? "rows" : rows, columns == "" ? "columns" : columns);
    }

    private static Variable Coordinates(string name, List<string> texts)
    {
        var isTime = texts.TrueForAll(TimeText.IsTime);
        static double Number(string text) => NumberText.TryParse(text, out var value, out _) ? value : double.NaN;
        double[] values = isTime ? TimeText.Seconds(texts) : [.. texts.Select(Number)];
        return Variable.InMemory(name, [values.Length], values) with { Unit = isTime ? "s" : null };
    }

    private static double[] Cells(Table table, int row) =>
        [.. Enumerable.Range(table.Columns.Start, table.Columns.Count).Select(column => table.Sheet[row, column])];

    /// <summary>The index that pandas and R write beside named columns.</summary>
    private static bool IsRowNumbers(Variable side) =>
        side.Type != "time" && side.ReadAll() is [0 or 1, ..] numbers && numbers.Select((number, i) => number - i).Distinct().Count() == 1;

    /// <summary>
    /// Whether the first of three neighbouring lines holds coordinates and not data: dates, or numbers that only rise or only fall
    /// and that are far from, or much more orderly than, the data beside them.
    /// </summary>
    private static bool IsMargin(double[][] lines, Sheet sheet)
    {
        var (outer, next, inner) = (lines[0], lines[1], lines[2]);
        static (int Rises, int Falls) Trend(double[] line) =>
            (line.Zip(line.Skip(1)).Count(pair => pair.Second > pair.First),
                line.Zip(line.Skip(1)).Count(pair => pair.Second < pair.First));
        static double Distance(double[] one, double[] other) =>
            one.Zip(other, (a, b) => Math.Abs(a - b)).Where(double.IsFinite).DefaultIfEmpty().Average();

        var ((rises, falls), (nextRises, nextFalls), steps) = (Trend(outer), Trend(next), outer.Length - 1);
        return Array.TrueForAll(outer, sheet.IsTime) || (steps >= 2 && Math.Min(rises, falls) == 0 && rises + falls >= 0.9 * steps
            && (Distance(outer, next) > 5 * Distance(next, inner) || Math.Min(nextRises, nextFalls) > Math.Max(3, 0.2 * steps)));
    }
}
