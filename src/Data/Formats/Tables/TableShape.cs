namespace GpIdent.Data;

/// <summary>Tells a long table, with a row for each point, from a wide one, and turns it into variables.</summary>
internal static class TableShape
{
    /// <param name="table">The values.</param>
    /// <param name="sheetName">The name of its worksheet if there are several, or else nothing.</param>
    /// <param name="options">What the user said about its columns.</param>
    /// <param name="context">Receives what was worked out.</param>
    public static Contents Read(Table table, string sheetName, ReadOptions options, RunContext context)
    {
        var header = TableHeader.Find(table, options);
        if (table.Rows.Count == 1 && header is null)
        {
            int[] all = [.. Enumerable.Range(table.Columns.Start, table.Columns.Count)];
            return new("", [new(sheetName == "" ? "row" : sheetName, [all.Length], "float64", _ => new CellValues(table, all))]);
        }

        var columns = TableColumn.AllOf(table, header, sheetName);
        if (IsLong(table, header, columns, options))
        {
            return new(
                "", [.. columns.Where(column => column.Variable.Type != "empty" || column.Label != "").Select(column => column.Variable)]);
        }

        if (header is null && MatrixMargins.TopRow(table) is { } labels)
        {
            (header, table) = (new(labels), table with { Rows = table.Rows[1..] });
            columns = TableColumn.AllOf(table, header, sheetName);
        }

        return new WideTable(table, header, columns, sheetName, options).Read(context);
    }

    private static bool IsLong(Table table, Header? header, List<TableColumn> columns, ReadOptions options)
    {
        string? AxisOf(TableColumn column) => column.Heading.Place is not null ? null
            : options.Grid.FirstOrDefault(flag => AxisNames.AreAlike(flag.Value, column.Name)).Key ?? ColumnRoles.AxisOf(column.Variable);
        var named = columns.FindAll(column => AxisOf(column) is not null);
        var axes = named.Select(AxisOf).Distinct().ToList();
        var others = columns.Except(named).ToList();
        var placed = others.Count(column => column.Heading.Place is { IsEmbedded: false });
        if (options.Steady || (options.Files is { } along && placed < 2 && (along != "t" || named.Count > 0)))
        {
            return true;
        }

        if (options.Columns.Count > 0 || (placed >= 2 && (2 * placed > others.Count || axes.Count < 2)))
        {
            return false;
        }

        bool IsSeries() => named.Exists(column =>
            AxisOf(column) == "t" && column is { Name: not "T", Variable.IsNumeric: true } && Levels.Repeating(column.Variable) is null);
        if (axes.Count < 2)
        {
            // A matrix of so few columns would have too few points along one axis to be of use.
            var isListed = header is null && options.Grid.Count == 0 && table.Columns.Count == options.Axes.Count + 1;
            return table.Columns.Count <= 2 || isListed || (!IsSeries() && HasRepeatingColumns(table, header is null ? 8 : 64));
        }

        // Like columns are sensors if no time repeats, unless the rows are scattered points. Without any time they may be frames.
        bool IsPosition(TableColumn column) => AxisOf(column) != "t"
            && (AxisNames.Spelt(column.Name) is not null || options.Grid.Values.Any(source => AxisNames.AreAlike(source, column.Name)));
        var alike = SensorChoice.Families(others).Find(family => family.Count >= SensorChoice.FewestAlike);
        return alike is null || (axes.Contains("t")
            ? !IsSeries() || named.Exists(IsPosition)
            : alike[0].Heading.Place is null && !CoordinateSearch.IsNumbers(options.Grid.GetValueOrDefault("t", "")));
    }

    /// <summary>Whether two columns repeat each of their values about equally often, as the coordinates of a grid do.</summary>
    private static bool HasRepeatingColumns(Table table, int mostColumns)
    {
        var (rows, columns) = (table.Rows.Count, table.Columns.Count);
        bool Repeats(int column)
        {
            var counts = table.Rows.CountBy(row => BitConverter.DoubleToInt64Bits(table.Sheet[row, column])).ToList();
            return counts.Count > 1 && counts.Count <= rows / 2 && counts.Max(entry => entry.Value) <= 1.5 * rows / counts.Count;
        }

        return columns <= mostColumns && rows > 2 * columns && Enumerable.Range(table.Columns.Start, columns).Count(Repeats) >= 2;
    }
}
