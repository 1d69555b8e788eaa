namespace GpIdent.Data;

/// <summary>Tells unlabelled coordinates along the edge of a matrix from its data.</summary>
internal static class MatrixMargins
{
    /// <summary>The first row as labels, if it holds coordinates.</summary>
    public static string[]? TopRow(Table table)
    {
        double[] Cells(int row) =>
            [.. Enumerable.Range(table.Columns.Start, table.Columns.Count).Select(column => table.Sheet[row, column])];
        return table.Rows.Count > 3 && IsMargin([.. table.Rows.Take(3).Select(row => Cells(row)[1..])], table.Sheet)
            ? Array.ConvertAll(Cells(table.Rows[0]), table.Sheet.TextOf)
            : null;
    }

    /// <summary>The mean difference between two lines of cells.</summary>
    public static double Distance(double[] one, double[] other) =>
        one.Zip(other, (a, b) => Math.Abs(a - b)).Where(double.IsFinite).DefaultIfEmpty().Average();

    /// <summary>The index that pandas and R write beside named columns.</summary>
    public static bool IsRowNumbers(Variable side) =>
        side.Type != "time" && side.ReadAll() is [0 or 1, ..] numbers && numbers.Select((number, i) => number - i).Distinct().Count() == 1;

    /// <summary>
    /// Whether the first of three neighbouring lines holds coordinates and not data: dates, or numbers that only rise or only fall
    /// and that are far from, or much more orderly than, the data beside them.
    /// </summary>
    public static bool IsMargin(double[][] lines, Sheet sheet)
    {
        var (outer, next, inner) = (lines[0], lines[1], lines[2]);
        static (int Rises, int Falls) Trend(double[] line) =>
            (line.Zip(line.Skip(1)).Count(pair => pair.Second > pair.First),
                line.Zip(line.Skip(1)).Count(pair => pair.Second < pair.First));

        var ((rises, falls), (nextRises, nextFalls), steps) = (Trend(outer), Trend(next), outer.Length - 1);
        return Array.TrueForAll(outer, sheet.IsTime) || (steps >= 2 && Math.Min(rises, falls) == 0 && rises + falls >= 0.9 * steps
            && (Distance(outer, next) > 5 * Distance(next, inner) || Math.Min(nextRises, nextFalls) > Math.Max(3, 0.2 * steps)));
    }
}
