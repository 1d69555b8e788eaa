namespace GpIdent.Data;

/// <summary>A column of a table, with what its heading says.</summary>
/// <param name="Index">Its place in the sheet, from 0.</param>
/// <param name="Label">Its heading as written. Empty if it has none.</param>
/// <param name="Heading">What that says.</param>
/// <param name="Variable">Its values. A fault in them is reported only if they are read.</param>
internal sealed record TableColumn(int Index, string Label, Heading Heading, Variable Variable)
{
    public string Name => Variable.ShortName;

    /// <summary>From the row of units, or else from the heading.</summary>
    public string Unit { get; init; } = "";

    /// <summary>The columns of a table. Those that together spell one time, such as a date and its clock time, become one.</summary>
    public static List<TableColumn> AllOf(Table table, Header? header, string sheetName)
    {
        var (columns, taken) = (new List<TableColumn>(), new HashSet<string>());
        var lines = table.Rows.ConvertAll(table.Sheet.Line);
        for (var i = 0; i < table.Columns.Count; i++)
        {
            var (index, label) = (table.Columns.Start + i, header?.Labels[i] ?? "");
            if (i > 0 && TimeColumns.IsClockOfDate(table, index))
            {
                continue;
            }

            var name = label != "" ? label : sheetName != "" && table.Columns.Count == 1 ? sheetName : $"column{index + 1}";
            name = taken.Add(name) ? name : $"{name} (column {index + 1})";
            var heading = Heading.Of(label);
            heading = header?.Quantities?[i] is { } quantity && heading.Place is not null ? heading with { Quantity = quantity } : heading;
            var variable = Values(table, index, name) with
            {
                Name = Wording.Printable(sheetName == "" || name == sheetName ? name : $"{sheetName}/{name}"),
                ShortName = name,
                Parent = name == sheetName ? "" : sheetName,
                Lines = lines,
            };
            columns.Add(new(index, label, heading, variable) { Unit = header?.Units?[i] is [_, ..] unit ? unit : heading.Unit });
        }

        return TimeColumns.JoinParts(columns);
    }

    private static Variable Values(Table table, int column, string name)
    {
        var (sheet, rows) = (table.Sheet, table.Rows);
        var (numbers, times, texts) = (0, 0, 0);
        foreach (var row in rows)
        {
            var cell = sheet[row, column];
            numbers += double.IsNaN(cell) ? 0 : 1;
            times += sheet.IsTime(cell) ? 1 : 0;
            texts += sheet.IsText(cell) ? 1 : 0;
        }

        return times > numbers + texts ? TimeColumns.FromTexts(table, column, name)
            : numbers == rows.Count && TimeColumns.FromNumbers(table, column, name) is { } stamps ? stamps
            : numbers > 0 && 4 * numbers > texts ? new(name, [rows.Count], "float64", _ => new CellValues(table, [column]))
            : (texts == rows.Count ? Places(table, column, name) : null) ?? new(name, [rows.Count], texts > 0 ? "text" : "empty", null);
    }

    /// <summary>Texts like "5 cm" or "T_5cm", which melting a table leaves in a column, as coordinates. Null for any others.</summary>
    private static Variable? Places(Table table, int column, string name)
    {
        var (texts, headings) = (Array.ConvertAll(table.Column(column), table.Sheet.TextOf), new Dictionary<string, Heading>());
        foreach (var text in texts.Distinct())
        {
            if ((headings[text] = Heading.Of(text)) is not { Place: { MayCount: false, Name: not "" } } heading
                || heading.Quantity != headings[texts[0]].Quantity || heading.Place.Name != headings[texts[0]].Place!.Name)
            {
                return null;
            }
        }

        var axis = AxisNames.Suggested(name) ?? AxisNames.Suggested(headings[texts[0]].Place!.Name);
        return axis is null
            ? null
            : Place.Vector(name, Array.ConvertAll(texts, text => headings[text].Place!)) with { DeclaredAxis = axis };
    }
}
