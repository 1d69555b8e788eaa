using System.Globalization;

namespace GpIdent.Data;

/// <summary>Turns the ways in which loggers spell time over one or more columns into seconds since the earliest.</summary>
internal static class TimeColumns
{
    /// <summary>Whether a column holds the clock times that go with the dates in the column before it.</summary>
    public static bool IsClockOfDate(Table table, int column)
    {
        var (sheet, row) = (table.Sheet, table.Rows[0]);
        var (date, clock) = (sheet[row, column - 1], sheet[row, column]);
        return sheet.IsTime(date) && sheet.IsTime(clock) && !TimeText.IsClock(sheet.TextOf(date)) && TimeText.IsClock(sheet.TextOf(clock));
    }

    public static Variable FromTexts(Table table, int column, string name)
    {
        var times = TimeText.Vector(name, table.Rows.Count, () => Texts(table, column));

        // A heading like "Date Time, GMT-07:00" says that the clock never changes.
        return name.Contains("GMT", StringComparison.Ordinal) || name.Contains("UTC", StringComparison.Ordinal)
            ? times with { Epoch = () => times.Epoch!() with { Offset = times.Epoch!().Offset ?? TimeSpan.Zero } }
            : times;
    }

    /// <summary>Dates like 202503272330, or clock times like 0930 under a heading for time. Null for plain numbers.</summary>
    public static Variable? FromNumbers(Table table, int column, string name)
    {
        // Few other numbers have twelve digits and are all valid dates; shorter ones need a heading or the first place too.
        var (first, isTime) = (table.Sheet[table.Rows[0], column], AxisNames.Suggested(name) == "t");
        if (CompactStamps.DateOf(first) is not null && (first > 1e11 || isTime || column == table.Columns.Start)
            && CompactStamps.Read(table.Column(column)) is { } dates)
        {
            return Epoch.Vector(name, dates);
        }

        return isTime && name != "T" && AxisNames.WithoutUnit(name) == name && double.IsInteger(first)
            && Clocks(table.Column(column)) is { } clocks
            ? TimeText.Vector(name, clocks.Length, () => clocks)
            : null;
    }

    /// <summary>Joins a year, a month, a day and so on, or a date and an hour, in neighbouring columns into one column.</summary>
    public static List<TableColumn> JoinParts(List<TableColumn> columns)
    {
        var first = columns.FindIndex(column => PartOf(column) is "year" or "date");
        var parts = new Dictionary<string, TableColumn>();
        for (var i = first; i >= 0 && i < columns.Count && PartOf(columns[i]) is { } part && parts.TryAdd(part, columns[i]);)
        {
            i++;
        }

        if (parts.Count < 2 || Moments(parts.ToDictionary(part => part.Key, part => part.Value.Variable)) is not { } moments)
        {
            return columns;
        }

        var (lead, name) = (columns[first].Variable, string.Join('+', parts.Values.Select(column => column.Name)));
        var joined = Epoch.Vector(name, moments) with { Parent = lead.Parent, Lines = lead.Lines };
        return [.. columns[..first], new(columns[first].Index, name, new(name, null), joined), .. columns[(first + parts.Count)..]];
    }

    private static string? PartOf(TableColumn column) => (AxisNames.Word(column.Label), column.Variable.Type) switch
    {
        (_, not ("time" or "float64")) => null,
        ("date" or "yyyymmdd" or "datum", "time") => "date",
        ("time" or "hhmm" or "hhmmss" or "hourminute" or "hrmin", "time") => "clock",
        ("hhmm" or "hourminute" or "hrmin", _) => "hhmm",
        ("year" or "yr" or "yyyy", _) => "year",
        ("month" or "mon" or "mo", _) => "month",
        ("day" or "dy" or "dd" or "doy" or "dayofyear" or "jday" or "julianday", _) => "day",
        ("hour" or "hr" or "hh", _) => "hour",
        ("minute" or "min" or "mn", _) => "minute",
        ("second" or "sec" or "ss", _) => "second",
        _ => null,
    };

    /// <summary>Null if the parts do not make dates. Without a month, the day is that of the year.</summary>
    private static DateTime[]? Moments(Dictionary<string, Variable> parts)
    {
        var values = parts.ToDictionary(part => part.Key, part => part.Value.ReadAll());
        var epochs = parts.Where(part => part.Value.Epoch is not null).ToDictionary(part => part.Key, part => part.Value.Epoch!().Moment);
        var moments = new DateTime[values.Values.First().Length];
        for (var row = 0; row < moments.Length; row++)
        {
            double Part(string name, double absent = 0) => values.TryGetValue(name, out var column) ? column[row] : absent;
            var (year, month, day, hhmm) = (Part("year", 2000), Part("month", 1), Part("day", 1), Part("hhmm"));
            var seconds = (3600 * (Part("hour") + Math.Floor(hhmm / 100))) + (60 * (Part("minute") + (hhmm % 100))) + Part("second")
                + (epochs.TryGetValue("clock", out var clock) ? (clock.TimeOfDay.TotalSeconds + Part("clock")) % 86_400 : 0);
            if (!(year is >= 1 and < 9000 && month is >= 1 and <= 12 && day is >= 0 and <= 367 && seconds is >= 0 and <= 86_400)
                || (epochs.ContainsKey("date") && Part("date") % 86_400 != 0) || epochs.GetValueOrDefault("clock").Year > 1)
            {
                return null;
            }

            var date = epochs.TryGetValue("date", out var start) ? start.AddSeconds(Part("date")) : new DateTime((int)year, (int)month, 1);
            moments[row] = date.AddDays(epochs.ContainsKey("date") ? 0 : day - 1).AddSeconds(seconds);
        }

        return moments;
    }

    /// <summary>Numbers as HHMM or HHMMSS, if they skip from 59 to 100 and are evenly spaced only when read so.</summary>
    private static string[]? Clocks(double[] numbers)
    {
        var scale = numbers.Max() > 2400 ? 1 : 100;
        (int Hour, int Minute, int Second) Parts(double number) =>
            (int)(number * scale) is var digits ? (digits / 10_000, digits / 100 % 100, digits % 100) : default;
        if (!Array.TrueForAll(numbers, number =>
            double.IsInteger(number) && number is >= 0 and <= 240_000 && Parts(number) is (_, < 60, < 60)))
        {
            return null;
        }

        var plain = numbers.Distinct().Order().ToArray();
        var seconds = plain.Select(Parts).Select(at => (3600.0 * at.Hour) + (60 * at.Minute) + at.Second).ToArray();
        static int Usual(double[] sorted) =>
            sorted.Zip(sorted.Skip(1), (one, next) => next - one).CountBy(step => step).Select(steps => steps.Value).DefaultIfEmpty().Max();
        return Usual(seconds) > Usual(plain) && Usual(seconds) >= 0.9 * (plain.Length - 1) && plain.Length > 7
            ? [.. numbers.Select(Parts)
                .Select(at => string.Create(CultureInfo.InvariantCulture, $"{at.Hour}:{at.Minute:00}:{at.Second:00}"))]
            : null;
    }

    private static string[] Texts(Table table, int column)
    {
        var (sheet, hasClock, known) = (table.Sheet, IsClockOfDate(table, column + 1), new Dictionary<(long, long), string>());
        return [.. table.Rows.Select(row =>
        {
            var (cell, clock) = (sheet[row, column], hasClock ? sheet[row, column + 1] : 0);
            var key = (BitConverter.DoubleToInt64Bits(cell), BitConverter.DoubleToInt64Bits(clock));
            if (!known.TryGetValue(key, out var text))
            {
                text = sheet.TextOf(cell);
                text = hasClock ? $"{text.Replace(" 00:00:00.000", "", StringComparison.Ordinal)} {sheet.TextOf(clock)}" : text;
                known[key] = TimeText.IsTime(text) ? text : throw new InputException(
                    $"Line {sheet.Line(row)}, column {column + 1}: "
                    + $"{Wording.Quote(text)} is not a date or a time like the others. Mend it.");
            }

            return text;
        })];
    }
}
