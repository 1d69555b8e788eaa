namespace GpIdent.Data;

/// <summary>A table with a column for each sensor or frame. It gives each column its role, and makes the arrays and their margins.</summary>
internal sealed class WideTable(Table table, Header? header, List<TableColumn> columns, string sheetName, ReadOptions options)
{
    /// <summary>Fewer rows than this can rise by one by chance.</summary>
    private const int FewestCounted = 8;

    private readonly Dictionary<TableColumn, ColumnUse> uses = new(ReferenceEqualityComparer.Instance);
    private readonly string prefix = sheetName == "" ? "" : sheetName + "/";

    public Contents Read(RunContext context)
    {
        var sides = Sides();
        var named = new Contents("", columns.ConvertAll(column => column.Variable));
        var inputs = columns.FindAll(column => Is(named, options.Inputs, column) && !uses.ContainsKey(column));
        inputs.ForEach(column => Use(column, ColumnRole.Field, "an input along the rows"));
        var candidates = columns.FindAll(column => !uses.ContainsKey(column) && !SetAside(column));
        List<List<TableColumn>> fields;
        try
        {
            fields = candidates.Count > 0
                ? new SensorChoice(table, candidates, options, context).Fields()
                : throw new InputException($"None of its columns ({Wording.List(columns.Select(c => c.Name))}) holds a sensor's values.");
            RequireClearCorner(sides, fields[0]);
            ProposePositions(sides, fields[0]);
        }
        catch (InputException fault)
        {
            // The columns can still be listed, and another worksheet may be the one that is wanted.
            return named with { Refusal = fault };
        }

        fields.ForEach(field => field.ForEach(column => Use(column, ColumnRole.Sensor, SensorChoice.NameOf(field))));
        candidates.FindAll(column => !uses.ContainsKey(column))
            .ForEach(column => Use(column, ColumnRole.Other, options.Columns.Count > 0 ? "not among --columns" : "unlike the sensors"));
        List<ColumnUse> all = [.. columns.Select(column => uses[column])];
        ColumnRoles.RecordUnread(all.Where(use => options.Columns.Count == 0), context);
        if (header is not null && (fields[0][0].Heading.Place is not { IsEmbedded: false } || options.Columns.Count > 0))
        {
            fields.ForEach(field => context.Record("sensors", $"{field.Count} columns, from {field[0].Name} to {field[^1].Name}"));
        }

        return new("", Variables(sides, fields, inputs)) { Columns = header is null && sides.Count == 0 ? [] : all };
    }

    private static bool Is(Contents named, IEnumerable<string> names, TableColumn column) =>
        column.Heading.Place is null && names.SelectMany(named.Find).Contains(column.Variable);

    private static bool IsMonotonic(double[] values) =>
        Math.Abs(values.Zip(values.Skip(1), (one, next) => next > one ? 1 : next < one ? -1 : 0).Sum()) >= 0.8 * (values.Length - 1);

    /// <summary>The coordinates that head the sensors. Null if they have none, or only numbers that count them.</summary>
    private static List<Place>? Top(List<TableColumn> sensors) =>
        sensors.ConvertAll(column => column.Heading.Place!) is var places && places.TrueForAll(place => place is not null)
        && !(places.Exists(place => place.MayCount) && places[0].Number is 0 or 1 && ColumnRoles.Counts([.. places.Select(p => p.Number)]))
            ? places
            : null;

    private void Use(TableColumn column, ColumnRole role, string reason) => uses[column] = new(column.Name, role, reason);

    /// <summary>The columns that place the rows: those named by <c>--grid</c> or by their headings, or else a first one that looks it.</summary>
    private List<(TableColumn Column, string? Axis)> Sides()
    {
        var named = new Contents("", columns.ConvertAll(column => column.Variable));
        var stated = options.Grid.Where(flag => !CoordinateSearch.IsNumbers(flag.Value))
            .Select(flag => (Column: columns.Find(column => Is(named, [flag.Value], column))!, Axis: (string?)flag.Key))
            .Where(side => side.Column is not null).ToList();

        // Among sensors called A to Z, a heading like T or X is a coordinate only if it leads the table or keeps rising.
        var leading = columns.TakeWhile(column => column.Label == "" ? column == columns[0]
            : column.Heading.Place is null && (!column.Variable.IsNumeric || ColumnRoles.AxisOf(column.Variable) is not null)).ToHashSet();
        var coordinates = columns.FindAll(column => column.Variable.IsNumeric && (column.Variable.Type == "time"
            || (column.Heading.Place is null && ColumnRoles.AxisOf(column.Variable) is not null
                && (leading.Contains(column) || IsMonotonic(column.Variable.ReadAll())))));
        int Distinct(TableColumn column) => table.Column(column.Index).Select(BitConverter.DoubleToInt64Bits).Distinct().Count();
        var best = coordinates.GroupBy(column => ColumnRoles.AxisOf(column.Variable))
            .Select(alike => (Column: alike.Count() == 1 ? alike.First() : alike.MaxBy(c => c.Variable.ReadAll().Distinct().Count())!, Axis: alike.Key))
            .Where(side => Distinct(side.Column) > 1 || side.Column.Variable.Type == "time");
        List<(TableColumn Column, string? Axis)> sides = [.. stated.Concat(best).DistinctBy(side => side.Axis).DistinctBy(side => side.Column)];

        // Times that do not repeat place each row by themselves, so a depth beside them is a reading.
        if (sides.Count > 1 && sides.Find(side => side.Axis == "t") is { Column: not null } time && Levels.Repeating(time.Column.Variable) is null)
        {
            sides = [time];
        }

        if (sides.Count == 0 && IsBareSide(columns[0]))
        {
            sides.Add((columns[0], null));
        }

        coordinates.ForEach(column => Use(column, ColumnRole.Other, "a further time or position"));
        sides.ForEach(side => Use(side.Column, side.Axis == "t" ? ColumnRole.Time : ColumnRole.Position, side.Axis is null ? "or time, by --axes" : ""));
        return sides;
    }

    private bool IsBareSide(TableColumn first)
    {
        var hasTop = columns.Count > 1 && columns[1].Heading.Place is { IsEmbedded: false };
        var isCorner = header is not null && first.Heading.Place is not { IsEmbedded: false };
        return first.Variable.IsNumeric && (isCorner && first.Label == "" && !hasTop
            ? !MatrixMargins.IsRowNumbers(first.Variable)
            : (isCorner && hasTop) || MatrixMargins.IsMargin([.. Enumerable.Range(first.Index, 3).Select(table.Column)], table.Sheet));
    }

    /// <summary>Gives a role to a column that cannot be a sensor.</summary>
    private bool SetAside(TableColumn column)
    {
        var (isPlaced, isLeading) = (column.Heading.Place is not null, column.Index < table.Columns.Start + 3);
        if (column.Variable.Type == "text" || (column.Variable.Type == "empty" && header is not null && column.Label == ""))
        {
            Use(column, ColumnRole.Other, "no numbers");
        }
        else if (!isPlaced && column.Variable.IsNumeric && (header is null ? isLeading && uses.Count > 0 : !column.Heading.Family.Contains('#') || isLeading)
            && (table.Rows.Count >= FewestCounted || column.Label == "" && header is not null) && table.Column(column.Index) is var values
            && ColumnRoles.IsCounter(values) && IsMonotonic(values))
        {
            Use(column, ColumnRole.Counter, "only numbering the rows");
        }

        return uses.ContainsKey(column);
    }

    /// <summary>
    /// A corner names the left margin, as pandas writes it, but people also put "Depth" before a row of depths. Times start at 0 more often
    /// than sensors do, so the convention is doubted where only the left margin does.
    /// </summary>
    private void RequireClearCorner(List<(TableColumn Column, string? Axis)> sides, List<TableColumn> sensors)
    {
        if (sides is [{ Axis: not (null or "t"), Column: var side }] && AxisNames.Spelt(side.Label) is null && header?.TopName is null
            && options.Axes.Count == 0 && options.Grid.Count == 0 && Top(sensors) is [{ Name: "", Number: not 0 }, ..]
            && side.Label.IndexOfAny(['\\', '|']) < 0 && table.Sheet[table.Rows[0], side.Index] == 0)
        {
            throw Ambiguity.Of(
                $"Its corner {Wording.Quote(side.Label)} could name the first row or the first column. "
                + "Give --axes t,x if each row is a time, or --axes x,t if each column is.",
                "--axes",
                "t,x");
        }
    }

    /// <summary>Headings like T_5, T_10 and T_20 probably give positions, but without a unit that is for the user to confirm.</summary>
    private void ProposePositions(List<(TableColumn Column, string? Axis)> sides, List<TableColumn> sensors)
    {
        if (sides is [{ Axis: "t" }] && header is not null && sheetName == "" && Top(sensors) is null && options.Grid.Keys.All(axis => axis == "t")
            && SeriesNames.Numbers(sensors.ConvertAll(column => column.Name))?.Select(SeriesNames.Value).ToArray() is { } numbers
            && !ColumnRoles.IsCounter(numbers))
        {
            var list = string.Join(',', numbers.Select(Wording.Number));
            throw Ambiguity.Of(
                $"The headings {sensors[0].Name} to {sensors[^1].Name} have no unit of length. If their numbers are positions, "
                + $"give --grid x={list}; otherwise list the true ones.",
                "--grid",
                $"x={list}");
        }
    }

    private List<Variable> Variables(List<(TableColumn Column, string? Axis)> sides, List<List<TableColumn>> fields, List<TableColumn> inputs)
    {
        // A logger notes events in rows of their own, between the times of its readings.
        var sensors = fields.SelectMany(field => field).ToList();
        var notes = columns.FindAll(column => column.Variable.Type == "text");
        bool[] isKept = [.. table.Rows.Select(row => !notes.Exists(note => table.Sheet.IsText(table.Sheet[row, note.Index]) && note.Index > sensors[0].Index)
            || sensors.Exists(sensor => !Sheet.IsEmpty(table.Sheet[row, sensor.Index])))];
        var (top, readings) = (Top(fields[0]), table with { Rows = [.. table.Rows.Where((_, row) => isKept[row])] });
        var (rowName, columnName) = DimensionNames(sides is [var side] ? side.Column : null, top?[0].Name ?? "");
        Variable Along(TableColumn column) => KeptValues.Of(column.Variable, [isKept]) with
        {
            Dimensions = [rowName],
            Lines = readings.Rows.ConvertAll(table.Sheet.Line),
        };
        var arrays = fields.ConvertAll(field => new Variable(
            SensorChoice.NameOf(field) is [_, ..] name ? prefix + name : sheetName == "" ? "matrix" : sheetName,
            [readings.Rows.Count, field.Count],
            "float64",
            _ => new CellValues(readings, [.. field.Select(column => column.Index)]))
        {
            Dimensions = sides.Count > 0 || top is not null ? [rowName, columnName] : null,
        });
        List<Variable> margin = top is null ? [] : [Place.Vector(prefix + columnName, top) with { ShortName = columnName, Dimensions = [columnName] }];
        if (sides.Count > 1)
        {
            return Melted(arrays, sides.ConvertAll(side => Along(side.Column)), margin.SingleOrDefault(), fields[0]);
        }

        var left = sides.Select(side => Along(side.Column) with
        {
            Name = side.Column.Label == "" || rowName != "rows" ? prefix + rowName : side.Column.Variable.Name,
            ShortName = rowName,
            Parent = "",

        });
        return [.. arrays, .. left, .. margin, .. inputs.Select(Along)];
    }

    /// <summary>A corner like x\t names the left margin and then the top one. Any other names the left one, unless that is time.</summary>
    private (string Rows, string Columns) DimensionNames(TableColumn? side, string topName)
    {
        var corner = side is { Heading.Place: null } ? side.Label : "";
        var parts = corner.Split(['\\', '/', '|'], StringSplitOptions.TrimEntries);
        var isTime = side?.Variable.Type == "time" || options.Axes is ["t", _];
        var (rows, columns) = parts.Length == 2 && AxisNames.Suggested(parts[1]) is not null && !(isTime && AxisNames.Suggested(parts[1]) == "t")
            ? (parts[0], parts[1])
            : isTime && AxisNames.Suggested(corner) is not (null or "t") ? ("", corner)
            : (corner, header?.TopName ?? topName);
        return (rows == "" || rows == columns ? "rows" : rows, columns == "" ? "columns" : columns);
    }

    /// <summary>Rows that are placed by several columns, as the nodes of a mesh are, as a long table.</summary>
    private List<Variable> Melted(List<Variable> arrays, List<Variable> sides, Variable? top, List<TableColumn> sensors)
    {
        var taken = sides.ConvertAll(ColumnRoles.AxisOf);
        var axis = top is not null && ColumnRoles.AxisOf(top) is { } own && !taken.Contains(own) ? own : "txyz".Select(c => $"{c}").First(free => !taken.Contains(free));
        if (top is null && !options.Grid.ContainsKey(axis))
        {
            throw Ambiguity.Of(
                $"The columns {sensors[0].Name} to {sensors[^1].Name} have no coordinates. Give --grid {axis}=FIRST:LAST, or a list.",
                "--grid",
                $"{axis}=FIRST:LAST");
        }

        Variable Flat(Variable vector, Func<double[], IEnumerable<double>> spread) => vector with
        {
            Shape = [(long)arrays[0].Size],
            Parent = sheetName,
            Dimensions = null,
            Lines = [.. sides[0].Lines!.SelectMany(line => Enumerable.Repeat(line, sensors.Count))],
            Open = _ => new MemoryValues(spread(vector.ReadAll()).ToArray()),
        };
        top ??= Variable.InMemory(axis, [sensors.Count], sensors.Select((_, i) => (double)i).ToArray());
        return
        [
            .. sides.Select(side => Flat(side, values => values.SelectMany(value => Enumerable.Repeat(value, sensors.Count)))),
            Flat(top with { DeclaredAxis = axis }, values => Enumerable.Repeat(values, sides[0].Lines!.Count).SelectMany(row => row)),
            .. arrays.Select(array => array with { Shape = [(long)array.Size], Parent = sheetName, Dimensions = null }),
        ];
    }
}
