using System.Text.RegularExpressions;

namespace GpIdent.Data;

/// <summary>Tells a long table, with a row for each point, from a matrix, and turns it into variables.</summary>
internal static partial class TableShape
{
    /// <param name="table">The values.</param>
    /// <param name="sheetName">The name of its worksheet if there are several, or else nothing.</param>
    /// <param name="options">Names that help to find the header.</param>
    public static List<Variable> Variables(Table table, string sheetName, ReadOptions options)
    {
        var labels = TableHeader.Find(table, options);
        if (options.Columns.Count > 0)
        {
            return MatrixTable.Chosen(table, labels, options);
        }

        var hasMargin = labels is not null && labels.Length > 2 && labels.Skip(1).All(label => CoordinateIn(label) is not null);
        if (table.Rows.Count == 1 && labels is null)
        {
            var name = sheetName == "" ? "row" : sheetName;
            return [new Variable(name, [table.Columns.Count], "float64", _ => new CellValues(table, table.Columns))];
        }

        var isLong = !hasMargin
            && (table.Columns.Count <= 2 || NamesTwoAxes(labels, options) || HasRepeatingColumns(table, labels is null ? 8 : 64));
        return isLong ? Columns(table, labels, sheetName) : MatrixTable.Variables(table, labels, sheetName);
    }

    /// <summary>
    /// The name and the value in a label like <c>0.5</c>, <c>t=0.5</c>, <c>x = 2 mm</c> or <c>12:00</c>. Null for any other.
    /// </summary>
    public static (string Name, string Value)? CoordinateIn(string label)
    {
        if (TimeText.IsTime(label))
        {
            return ("time", label);
        }

        var match = label.Length < 100 ? LabelledNumber().Match(label) : Match.Empty;
        var (name, number) = (match.Groups["name"].Value, match.Groups["value"].Value);
        return NumberText.TryParse(number, out var value, out _) && double.IsFinite(value)
            ? (name == "" && IsTimeUnit(match.Groups["unit"].Value) ? "time" : name, number)
            : null;
    }

    /// <summary>A column as a variable. Dates and clock times become seconds; a fault in it is reported only if it is read.</summary>
    public static Variable Column(Table table, int column, string name)
    {
        var (sheet, rows) = (table.Sheet, table.Rows);
        var (numbers, times, texts) = (0, 0, 0);
        foreach (var cell in rows.Select(row => sheet[row, column]))
        {
            numbers += double.IsNaN(cell) ? 0 : 1;
            times += sheet.IsTime(cell) ? 1 : 0;
            texts += sheet.IsText(cell) ? 1 : 0;
        }

        if (numbers == rows.Count && sheet[rows[0], column] > 1e11 && CompactStamps.Read(table.Column(column)) is { } stamps)
        {
            return Variable.InMemory(name, [rows.Count], stamps.Seconds) with { Type = "time", DeclaredAxis = "t", Unit = "s", Epoch = stamps.Epoch };
        }

        return times > numbers + texts
            ? new(name, [rows.Count], "time", _ => new MemoryValues(Seconds(table, column)))
            {
                DeclaredAxis = "t",
                Unit = "s",
                Epoch = () => TimeText.Moment(sheet.TextOf(sheet[rows[0], column]), default).AddSeconds(-Seconds(table, column)[0]),
            }
            : numbers > 0 && 4 * numbers > texts ? new(name, [rows.Count], "float64", _ => new CellValues(table, new IndexRange(column, 1)))
            : new(name, [rows.Count], texts > 0 ? "text" : "empty", null);
    }

    private static bool IsTimeUnit(string unit) => unit is "s" or "sec" or "ms" or "min" or "h" or "hr" or "hours" or "d" or "days";

    private static bool NamesTwoAxes(string[]? labels, ReadOptions options)
    {
        string? AxisOf(string label) =>
            options.Grid.FirstOrDefault(flag => AxisNames.AreAlike(flag.Value, label)).Key ?? AxisNames.Suggested(label);
        return labels?.Select(AxisOf).OfType<string>().Distinct().Count() >= 2;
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

    public static List<Variable> Columns(Table table, string[]? labels, string sheetName)
    {
        var (variables, taken) = (new List<Variable>(), new HashSet<string>());
        var lines = table.Rows.ConvertAll(table.Sheet.Line);
        for (var i = 0; i < table.Columns.Count; i++)
        {
            var column = table.Columns.Start + i;
            if (i > 0 && IsClockOfDate(table, column))
            {
                continue;
            }

            var name = labels?[i] is { Length: > 0 } label
                ? label
                : sheetName != "" && table.Columns.Count == 1 ? sheetName : $"column{column + 1}";
            name = taken.Add(name) ? name : $"{name} (column {column + 1})";
            var variable = Column(table, column, sheetName == "" || name == sheetName ? name : $"{sheetName}/{name}");
            if (variable.Type != "empty" || labels?[i].Length > 0)
            {
                variables.Add(variable with { ShortName = name, Parent = name == sheetName ? "" : sheetName, Lines = lines });
            }
        }

        return variables;
    }

    /// <summary>Whether a column holds the clock times that go with the dates in the column before it.</summary>
    private static bool IsClockOfDate(Table table, int column)
    {
        var (sheet, row) = (table.Sheet, table.Rows[0]);
        var (date, clock) = (sheet[row, column - 1], sheet[row, column]);
        return sheet.IsTime(date) && sheet.IsTime(clock) && !TimeText.IsClock(sheet.TextOf(date)) && TimeText.IsClock(sheet.TextOf(clock));
    }

    private static double[] Seconds(Table table, int column)
    {
        var (sheet, hasClock) = (table.Sheet, IsClockOfDate(table, column + 1));
        var (numbers, texts, seconds) = (new Dictionary<(long, long), int>(), new List<string>(), new double[table.Rows.Count]);
        for (var i = 0; i < seconds.Length; i++)
        {
            var (cell, clock) = (sheet[table.Rows[i], column], hasClock ? sheet[table.Rows[i], column + 1] : 0);
            var key = (BitConverter.DoubleToInt64Bits(cell), BitConverter.DoubleToInt64Bits(clock));
            if (numbers.TryAdd(key, texts.Count))
            {
                var text = sheet.TextOf(cell);
                text = hasClock ? $"{text.Replace(" 00:00:00.000", "", StringComparison.Ordinal)} {sheet.TextOf(clock)}" : text;
                texts.Add(TimeText.IsTime(text) ? text : throw new InputException(
                    $"Line {sheet.Line(table.Rows[i])}, column {column + 1}: "
                    + $"{Wording.Quote(text)} is not a date or a time like the others. Mend it."));
            }

            seconds[i] = numbers[key];
        }

        var distinct = TimeText.Seconds(texts);
        return Array.ConvertAll(seconds, number => distinct[(int)number]);
    }

    [GeneratedRegex(@"^(?:(?:[^=@]{0,30}@\s*)?(?<name>\p{L}[^=]{0,30}?)\s*=\s*)?"
        + @"(?<value>[-+−]?[0-9.,]+(?:[eEdD][-+]?[0-9]+)?)\s*(?<unit>[\p{L}°]{1,7})?$")]
    private static partial Regex LabelledNumber();
}
