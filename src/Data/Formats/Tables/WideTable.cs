namespace GpIdent.Data;

/// <summary>A column that places the rows of a wide table.</summary>
/// <param name="Column">The column.</param>
/// <param name="Axis">Its axis, or null if only <c>--axes</c> can say.</param>
internal sealed record Side(TableColumn Column, string? Axis);

/// <summary>Gives each column its role in a table that has a column for each sensor or frame.</summary>
internal sealed class WideTable(Table table, Header? header, List<TableColumn> columns, string sheetName, ReadOptions options)
{
    /// <summary>Fewer rows than this can rise by one by chance.</summary>
    private const int FewestCounted = 8;

    /// <summary>Loggers put their counters among this many first columns.</summary>
    private const int Leading = 3;

    private readonly Dictionary<TableColumn, ColumnUse> uses = new(ReferenceEqualityComparer.Instance);

    private Contents Vectors => new("", columns.ConvertAll(column => column.Variable));

    public Contents Read(RunContext context)
    {
        var sides = Sides();
        var inputs = options.Inputs.Select(Named).OfType<TableColumn>().Where(column => !uses.ContainsKey(column)).ToList();
        inputs.ForEach(column => Use(column, ColumnRole.Field, "an input along the rows"));
        var candidates = columns.FindAll(column => !uses.ContainsKey(column) && !SetAside(column));
        List<List<TableColumn>> fields;
        try
        {
            fields = candidates.Count > 0 ? new SensorChoice(table, candidates, options, context).Fields() : throw new InputException(
                $"None of its columns ({Wording.List(columns.Select(column => column.Name))}) holds a sensor's values. Check the file.");
            RequireClearCorner(sides, fields[0]);
            ProposePositions(sides, fields[0]);
        }
        catch (InputException refusal)
        {
            // The columns can still be listed, and another worksheet may be the one that is wanted.
            return Vectors with { Refusal = refusal };
        }

        foreach (var field in fields)
        {
            var name = SensorChoice.NameOf(field);
            field.ForEach(column => Use(column, ColumnRole.Sensor, name));
            if (header is not null && (field[0].Heading.Place is not { IsEmbedded: false } || options.Columns.Count > 0))
            {
                context.Record("sensors", $"{field.Count} columns, from {field[0].Name} to {field[^1].Name}");
            }
        }

        var reason = options.Columns.Count > 0 ? "not among --columns" : "unlike the sensors";
        candidates.FindAll(column => !uses.ContainsKey(column)).ForEach(column => Use(column, ColumnRole.Other, reason));
        var all = columns.ConvertAll(column => uses[column]);
        ColumnRoles.RecordUnread(options.Columns.Count == 0 ? all : [], context);
        var arrays = new WideArrays(table, header, sheetName, options, fields, columns);
        return new("", arrays.Variables(sides, inputs)) { Columns = header is null && sides.Count == 0 ? [] : all };
    }

    private static bool IsMonotonic(double[] values) =>
        Math.Abs(values.Zip(values.Skip(1), (one, next) => next > one ? 1 : next < one ? -1 : 0).Sum()) >= 0.8 * (values.Length - 1);

    private void Use(TableColumn column, ColumnRole role, string reason) => uses[column] = new(column.Name, role, reason);

    private TableColumn? Named(string name) => CoordinateSearch.IsNumbers(name) || Vectors.Find(name) is not [var found, ..]
        ? null
        : columns.Find(column => column.Heading.Place is null && ReferenceEquals(column.Variable, found));

    /// <summary>The columns that <c>--grid</c> or their headings make coordinates, or else a first one that looks like one.</summary>
    private List<Side> Sides()
    {
        var sides = options.Grid.Select(flag => Named(flag.Value) is { } column ? new Side(column, flag.Key) : null).OfType<Side>()
            .ToList();
        var coordinates = Coordinates().FindAll(column => !sides.Exists(side => side.Column == column));
        foreach (var alike in coordinates.GroupBy(column => ColumnRoles.AxisOf(column.Variable)))
        {
            static int Distinct(TableColumn column) => column.Variable.ReadAll().Distinct().Count();
            var best = alike.Count() == 1 ? alike.First() : alike.MaxBy(Distinct)!;
            if (!sides.Exists(side => side.Axis == alike.Key) && (best.Variable.Type == "time" || Distinct(best) > 1))
            {
                sides.Add(new(best, alike.Key));
            }
        }

        // Times that do not repeat place each row by themselves, so a depth beside them is a reading.
        if (sides.Count > 1 && sides.Find(side => side.Axis == "t") is { } time && Levels.Repeating(time.Column.Variable) is null)
        {
            sides = [time];
        }

        if (sides.Count == 0 && IsBareSide(columns[0]))
        {
            sides.Add(new(columns[0], null));
        }

        coordinates.ForEach(column => Use(column, ColumnRole.Other, "a further time or position"));
        foreach (var (column, axis) in sides)
        {
            Use(column, axis == "t" ? ColumnRole.Time : ColumnRole.Position, axis is null ? "or time, as --axes says" : "");
        }

        return sides;
    }

    /// <summary>Among sensors called A to Z, a heading like T or X is a coordinate only if it leads the table or keeps rising.</summary>
    private List<TableColumn> Coordinates()
    {
        static bool NamesAxis(TableColumn column) => column.Heading.Place is null && ColumnRoles.AxisOf(column.Variable) is not null;
        var leading = columns.TakeWhile((column, i) => column.Label == "" ? i == 0 : NamesAxis(column) || column.Variable.Type == "text");
        return columns.FindAll(column => column.Variable.Type == "time"
            || (column.Variable.IsNumeric && NamesAxis(column) && (leading.Contains(column) || IsMonotonic(column.Variable.ReadAll()))));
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
        var (isLeading, isIndex) = (column.Index < table.Columns.Start + Leading, header is not null && column.Label == "");
        var mayCount = column is { Heading.Place: null, Variable.IsNumeric: true } && (table.Rows.Count >= FewestCounted || isIndex)
            && (header is null ? isLeading && uses.Count > 0 : isLeading || !column.Label.Any(char.IsAsciiDigit));
        if (column.Variable.Type == "text" || (column.Variable.Type == "empty" && isIndex))
        {
            Use(column, ColumnRole.Other, "no numbers");
        }
        else if (mayCount && table.Column(column.Index) is var values && ColumnRoles.IsCounter(values) && IsMonotonic(values))
        {
            Use(column, ColumnRole.Counter, "only numbering the rows");
        }

        return uses.ContainsKey(column);
    }

    /// <summary>
    /// A corner names the left margin, as pandas writes it, but people also put "Depth" before a row of depths. Times start at 0 more often
    /// than sensors do, so the convention is doubted where only the left margin does.
    /// </summary>
    private void RequireClearCorner(List<Side> sides, List<TableColumn> sensors)
    {
        if (sides is [{ Axis: not (null or "t"), Column: var side }] && AxisNames.Spelt(side.Label) is null && header?.TopName is null
            && options.Axes.Count == 0 && options.Grid.Count == 0 && WideArrays.Top(sensors) is [{ Name: "", Number: not 0 }, ..]
            && WideArrays.CornerNames(side.Label) is null && table.Sheet[table.Rows[0], side.Index] == 0)
        {
            throw Ambiguity.Of(
                $"Its corner {Wording.Quote(side.Label)} could name the first row or the first column. "
                + "Give --axes t,x if each row is a time, or --axes x,t if each column is.",
                "--axes",
                "t,x");
        }
    }

    /// <summary>Headings like T_5, T_10 and T_20 probably give positions, but without a unit that is for the user to confirm.</summary>
    private void ProposePositions(List<Side> sides, List<TableColumn> sensors)
    {
        if (sides is [{ Axis: "t" }] && header is not null && sheetName == "" && WideArrays.Top(sensors) is null
            && options.Grid.Keys.All(axis => axis == "t")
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
}
