namespace GpIdent.Data;

/// <summary>Makes the arrays of a wide table and the vectors of their margins, once each column has its role.</summary>
internal sealed class WideArrays(
    Table table, Header? header, string sheetName, ReadOptions options, List<List<TableColumn>> fields, List<TableColumn> columns)
{
    private readonly string prefix = sheetName == "" ? "" : sheetName + "/";

    /// <summary>The coordinates that head the sensors. Null if they have none, or only numbers that count them.</summary>
    public static List<Place>? Top(List<TableColumn> sensors)
    {
        var places = sensors.Select(column => column.Heading.Place).OfType<Place>().ToList();
        var counts = places is [{ MayCount: true, Number: 0 or 1 }, ..] && ColumnRoles.Counts([.. places.Select(place => place.Number)]);
        return places.Count == sensors.Count && !counts ? places : null;
    }

    /// <summary>The names of the left and the top margin in a corner like x\t. Null for any other, such as "Time / s".</summary>
    public static (string Rows, string Columns)? CornerNames(string corner) =>
        corner.Split(['\\', '/', '|'], StringSplitOptions.TrimEntries) is [var rows, var columns]
        && AxisNames.Suggested(columns) is { } axis && axis != AxisNames.Suggested(rows)
            ? (rows, columns)
            : null;

    public List<Variable> Variables(List<Side> sides, List<TableColumn> inputs)
    {
        var isKept = Readings();
        var (top, readings) = (Top(fields[0]), table with { Rows = [.. table.Rows.Where((_, row) => isKept[row])] });
        var (rowName, columnName) = DimensionNames(sides is [var only] ? only.Column : null, top?[0].Name ?? "");
        Variable Along(TableColumn column) =>
            KeptValues.Of(column.Variable, [isKept]) with { Dimensions = [rowName], Lines = readings.Rows.ConvertAll(table.Sheet.Line) };
        var arrays = fields.ConvertAll(field => new Variable(
            SensorChoice.NameOf(field) is [_, ..] name ? prefix + name : sheetName == "" ? "matrix" : sheetName,
            [readings.Rows.Count, field.Count],
            "float64",
            _ => new CellValues(readings, [.. field.Select(column => column.Index)]))
        {
            Dimensions = sides.Count > 0 || top is not null ? [rowName, columnName] : null,
        });
        var margin = top is null ? null : Place.Vector(prefix + columnName, top) with { ShortName = columnName, Dimensions = [columnName] };
        if (sides.Count > 1)
        {
            return Melted(arrays, sides.ConvertAll(side => Along(side.Column)), margin);
        }

        var left = sides.Select(side => Along(side.Column) with
        {
            Name = side.Column.Label == "" || rowName != "rows" ? prefix + rowName : side.Column.Variable.Name,
            ShortName = rowName,
            Parent = "",
        });
        return [.. arrays, .. left, .. margin is null ? [] : new[] { margin }, .. inputs.Select(Along)];
    }

    /// <summary>Whether each row holds readings. A logger notes events in rows of their own, between the times of those.</summary>
    private bool[] Readings()
    {
        var (sheet, sensors) = (table.Sheet, fields.SelectMany(field => field).ToList());
        var notes = columns.FindAll(column => column.Variable.Type == "text" && column.Index > sensors[0].Index);
        return [.. table.Rows.Select(row => !notes.Exists(note => sheet.IsText(sheet[row, note.Index]))
            || sensors.Exists(sensor => !Sheet.IsEmpty(sheet[row, sensor.Index])))];
    }

    /// <summary>A corner names the left margin, unless it names a space axis and the rows are known to be times.</summary>
    private (string Rows, string Columns) DimensionNames(TableColumn? side, string topName)
    {
        var corner = side is { Heading.Place: null } ? side.Label : "";
        var isTime = side?.Variable.Type == "time" || options.Axes is ["t", _];
        var (rows, top) = CornerNames(corner)
            ?? (isTime && AxisNames.Suggested(corner) is not (null or "t") ? ("", corner) : (corner, header?.TopName ?? topName));
        return (rows == "" || rows == top ? "rows" : rows, top == "" ? "columns" : top);
    }

    /// <summary>Rows that are placed by several columns, as the nodes of a mesh are, as a long table.</summary>
    private List<Variable> Melted(List<Variable> arrays, List<Variable> sides, Variable? top)
    {
        var (taken, sensors) = (sides.ConvertAll(ColumnRoles.AxisOf), fields[0]);
        var axis = new[] { top is null ? null : ColumnRoles.AxisOf(top), "t", "x", "y", "z" }.Except(taken).OfType<string>()
            .FirstOrDefault()
            ?? throw new InputException("Its rows have all of x, y, z and t, so no axis is left for its columns. Choose one with --field.");
        if (top is null && !options.Grid.ContainsKey(axis))
        {
            throw Ambiguity.Of(
                $"The columns {sensors[0].Name} to {sensors[^1].Name} have no coordinates. Give --grid {axis}=FIRST:LAST, or a list.",
                "--grid",
                $"{axis}=FIRST:LAST");
        }

        var lines = sides[0].Lines!.SelectMany(line => Enumerable.Repeat(line, sensors.Count)).ToList();
        Variable Flat(Variable variable) => variable with { Shape = [lines.Count], Parent = sheetName, Dimensions = null, Lines = lines };
        Variable Spread(Variable vector, Func<double[], IEnumerable<double>> spread) =>
            Flat(vector) with { Open = _ => new MemoryValues(spread(vector.ReadAll()).ToArray()) };
        top ??= Variable.InMemory($"{axis} (columns)", [sensors.Count], sensors.Select((_, i) => (double)i).ToArray());
        return
        [
            .. sides.Select(side => Spread(side, values => values.SelectMany(value => Enumerable.Repeat(value, sensors.Count)))),
            Spread(top with { DeclaredAxis = axis }, values => Enumerable.Repeat(values, sides[0].Lines!.Count).SelectMany(row => row)),
            .. arrays.Select(Flat),
        ];
    }
}
