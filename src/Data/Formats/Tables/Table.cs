namespace GpIdent.Data;

/// <summary>The block of values in a sheet, without the titles, headers and notes around it.</summary>
/// <param name="Sheet">All rows.</param>
/// <param name="Rows">The rows of values.</param>
/// <param name="Columns">The columns that hold anything in those rows, or lie between such columns.</param>
internal sealed record Table(Sheet Sheet, List<int> Rows, IndexRange Columns)
{
    private const int SampledRows = 1000, MostHeaderRows = 50;

    /// <summary>Null if the sheet has no values.</summary>
    public static Table? Find(Sheet sheet, bool endsAbruptly, RunContext context)
    {
        if (TypicalRow(sheet) is not { } model)
        {
            return null;
        }

        var (width, full) = (sheet.Width(model), CountValues(sheet, model));
        var valued = Enumerable.Range(0, width).Where(column => sheet.IsValue(sheet[model, column])).ToArray();
        bool IsClean(int row) => CountValues(sheet, row) > 0 && !Array.Exists(valued, column => sheet.IsText(sheet[row, column]));
        bool IsWhole(int row) => CountValues(sheet, row) >= full && IsClean(row);
        bool Belongs(int row) => sheet.IsValue(sheet[row, valued[0]])
            ? 2 * CountValues(sheet, row) > full || (IsClean(row) && sheet.Width(row) == width)
            : sheet.IsText(sheet[row, valued[0]]) && row + 1 < sheet.RowCount && row > 0 && IsWhole(row - 1) && IsWhole(row + 1);

        // Rows with gaps or typing errors may stand before the first whole row and after the last.
        var first = Enumerable.Range(0, model).FirstOrDefault(row => IsWhole(row) && !IsLabels(sheet, row, valued), model);
        var last = Enumerable.Range(0, sheet.RowCount).Last(IsWhole);
        while (first > 0 && sheet.Width(first - 1) == width && !IsLabels(sheet, first - 1, valued)
            && (Belongs(first - 1) || (first > 1 && NamesAxes(sheet, first - 2))))
        {
            first--;
        }

        while (last + 1 < sheet.RowCount && (Belongs(last + 1) || (IsClean(last + 1) && sheet.IsValue(sheet[last + 1, valued[0]]))))
        {
            last++;
        }

        // Downloads that were joined repeat their header, which may hold numbers.
        var opening = Enumerable.Range(0, Math.Min(first, MostHeaderRows)).Select(row => Bits(sheet.Row(first - 1 - row))).ToList();
        bool RepeatsHeader(int row) =>
            !sheet.IsValue(sheet[row, valued[0]]) && opening.Exists(above => above.SequenceEqual(Bits(sheet.Row(row))));
        var rows = Enumerable.Range(first, last - first + 1).Where(row => CountValues(sheet, row) > 0 && !RepeatsHeader(row)).ToList();
        if (sheet.RowCount - first - rows.Count is > 0 and var skipped)
        {
            var example = Enumerable.Range(first, sheet.RowCount - first).First(row => rows.BinarySearch(row) < 0);
            context.Record(
                "not read", $"{Wording.Count(skipped, "line")} of text among or after the values, from line {sheet.Line(example)}");
        }

        RequireEvenRows(sheet, rows, width, endsAbruptly && last == sheet.RowCount - 1);
        bool IsUsed(int column) => rows.Exists(row => !Sheet.IsEmpty(sheet[row, column]));
        var used = Enumerable.Range(0, rows.Max(sheet.Width));
        var left = used.First(IsUsed);
        return new Table(sheet, rows, new IndexRange(left, used.Last(IsUsed) - left + 1));
    }

    /// <summary>The cells of a column.</summary>
    public double[] Column(int column)
    {
        var cells = new double[Rows.Count];
        for (var i = 0; i < cells.Length; i++)
        {
            cells[i] = Sheet[Rows[i], column];
        }

        return cells;
    }

    /// <summary>A cell as a number, with NaN for an empty one.</summary>
    /// <exception cref="InputException">It holds text.</exception>
    public double Number(int row, int column) => Sheet[row, column] is var cell && Sheet.IsNumber(cell) ? cell
        : Sheet.IsEmpty(cell) ? double.NaN
        : throw new InputException(
            $"Line {Sheet.Line(row)}, column {column + 1}: {Wording.Quote(Sheet.TextOf(cell))} is not a number. Mend it, "
            + "or leave the cell empty.");

    /// <summary>A row with the commonest number of values and of cells, from a sample over the whole sheet.</summary>
    private static int? TypicalRow(Sheet sheet)
    {
        var count = Math.Min(SampledRows, sheet.RowCount);
        var rows = Enumerable.Range(0, count).Select(i => count < SampledRows ? i : RobustScales.Sample(i, sheet.RowCount))
            .Select(row => (Row: row, Values: CountValues(sheet, row))).Where(row => row.Values > 0);
        return rows.GroupBy(row => (row.Values, Width: sheet.Width(row.Row)))
            .MaxBy(alike => ((long)alike.Count() * alike.Key.Values, alike.Key.Values))?.Max(row => row.Row);
    }

    private static long[] Bits(double[] cells) => Array.ConvertAll(cells, BitConverter.DoubleToInt64Bits);

    private static int CountValues(Sheet sheet, int row)
    {
        var count = 0;
        for (var column = 0; column < sheet.Width(row); column++)
        {
            count += sheet.IsValue(sheet[row, column]) ? 1 : 0;
        }

        return count;
    }

    /// <summary>Whether a row is mostly names or units. A unit may be a dash, which elsewhere is a missing value.</summary>
    private static bool IsLabels(Sheet sheet, int row, int[] valued) =>
        2 * valued.Count(column => sheet.IsText(sheet[row, column])) >= valued.Length
        || (Array.TrueForAll(sheet.Row(row), cell => double.IsNaN(cell) && !sheet.IsTime(cell)) && row > 0 && NamesAxes(sheet, row - 1));

    private static bool NamesAxes(Sheet sheet, int row) =>
        sheet.Row(row).Where(sheet.IsText).Select(cell => AxisNames.Suggested(sheet.TextOf(cell))).OfType<string>().Distinct().Count() >= 2
        || (Array.TrueForAll(sheet.Row(row), sheet.IsText) && AxisNames.Spelt(sheet.TextOf(sheet[row, 0])) is not (null or "t"));

    private static void RequireEvenRows(Sheet sheet, List<int> rows, int width, bool endsAbruptly)
    {
        if (endsAbruptly && rows.Count > 1 && sheet.Width(rows[^1]) < width)
        {
            throw new InvalidDataException($"its last line has {sheet.Width(rows[^1])} of {width} cells");
        }

        if (sheet.IsSpaceAligned && rows.FindIndex(row => sheet.Width(row) != width) is var odd and >= 0)
        {
            throw new InputException(
                $"Line {sheet.Line(rows[odd])} has {sheet.Width(rows[odd])} cells where the others have {width}, "
                + "and spaces do not show which is which. Write NaN for a missing value.");
        }
    }
}
