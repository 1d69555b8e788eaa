using System.Globalization;
using System.Text.RegularExpressions;

namespace GpIdent.Data;

/// <summary>Turns dates and clock times into seconds since the earliest.</summary>
internal static partial class TimeText
{
    private const double Day = 86_400;

    public static bool IsTime(string text) => IsClock(text) || IsDate(text);

    public static bool IsClock(string text) => text.Length < 40 && Clock(text) is not null;

    /// <summary>Texts as a vector of seconds, which are worked out when they are first wanted.</summary>
    public static Variable Vector(string name, long count, Func<IReadOnlyList<string>> texts) =>
        Epoch.Vector(name, count, new(() => Read(texts())));

    /// <summary>The moment that one text stands for. A clock time lies on the first day of year 1.</summary>
    public static Epoch Moment(string text) => Read([text], isAlone: true).Epoch;

    public static string Spell(DateTime moment) =>
        moment.ToString(moment.Year > 1 ? "yyyy-MM-dd HH:mm:ss" : "HH:mm:ss", CultureInfo.InvariantCulture);

    /// <summary>The seconds of each text. All must be clock times, or all dates.</summary>
    /// <exception cref="InputException">They are mixed, or day and month cannot be told apart.</exception>
    private static (double[] Seconds, Epoch Epoch) Read(IReadOnlyList<string> all, bool isAlone = false)
    {
        var texts = all.Distinct().ToList();
        double[] Each(double[] seconds)
        {
            var known = texts.Zip(seconds).ToDictionary();
            return [.. all.Select(text => known[text])];
        }

        if (texts.TrueForAll(IsClock))
        {
            // Rounding removes the binary error of the hours that were added and are now taken away.
            var clocks = AcrossMidnight([.. texts.Select(text => Clock(text)!.Value)]);
            var earliest = clocks.Min();
            return (Each(Array.ConvertAll(clocks, time => Math.Round(time - earliest, 9))),
                new(DateTime.MinValue.AddSeconds(earliest % Day)));
        }

        var dates = Dates(texts, isAlone);
        var first = dates.Min();
        return (Each(Array.ConvertAll(dates, date => (double)(date - first).Ticks / TimeSpan.TicksPerSecond)),
            new(new DateTime(first.UtcTicks), Zone().IsMatch(texts[0]) ? first.Offset : null));
    }

    private static DateTimeOffset[] Dates(List<string> texts, bool isAlone)
    {
        DateTimeOffset[]? Reading(bool isDayFirst) =>
            texts.ConvertAll(text => Date(text, isDayFirst)) is var dates && !dates.Contains(null)
                ? [.. dates.Select(date => date!.Value)]
                : null;
        var dayFirst = Reading(isDayFirst: true);
        var monthFirst = texts.Exists(YearLast().IsMatch) ? Reading(isDayFirst: false) : null;
        if (dayFirst is not null && monthFirst is not null && !dayFirst.SequenceEqual(monthFirst)
            && (isAlone || !dayFirst.Select(date => date - dayFirst[0]).SequenceEqual(monthFirst.Select(date => date - monthFirst[0]))))
        {
            // Several times a day leave only one reading without gaps of weeks. Whole days could as well be months.
            if (IsUnbroken(dayFirst) != IsUnbroken(monthFirst))
            {
                return IsUnbroken(dayFirst) ? dayFirst : monthFirst;
            }

            var example = texts.Find(text => Date(text, true) != Date(text, false));
            throw new InputException(
                $"Dates like {Wording.Quote(example)} are ambiguous: the day or the month could come first. Write them like 2024-02-01.");
        }

        var odd = dayFirst is null && monthFirst is null
            ? texts.Find(text => !IsDate(text)) ?? texts.Find(text => Date(text, true) is null)
            : null;
        return dayFirst ?? monthFirst ?? throw new InputException(
            $"The time {Wording.Quote(odd)} is not written like the others. Write all like 2024-02-01 13:30:00.");
    }

    private static bool IsUnbroken(DateTimeOffset[] dates)
    {
        var sorted = dates.Order().ToArray();
        return sorted.Length > 2 && sorted.Zip(sorted.Skip(1)).All(pair => (pair.Second - pair.First).TotalSeconds < Day);
    }

    private static bool IsDate(string text) => text.Length is >= 6 and < 60 && (Date(text, true) ?? Date(text, false)) is not null;

    private static DateTimeOffset? Date(string text, bool isDayFirst)
    {
        if (YearLast().Match(text) is { Success: true } match)
        {
            // Dates with dots have the day first wherever they are used.
            var (first, second, year) = (match.Groups[1].Value, match.Groups[3].Value, match.Groups[4].Value);
            year = year.Length == 4 ? year : (year[0] < '7' ? "20" : "19") + year;
            var (day, month) = isDayFirst || match.Groups[2].Value == "." ? (first, second) : (second, first);
            text = $"{year}-{month}-{day}{text[match.Length..].TrimStart(',')}";
        }
        else if (Compact().Match(text) is { Success: true } compact)
        {
            text = compact.Result("$1-$2-$3 $4:$5") + (compact.Groups[6].Success ? $":{compact.Groups[6]}" : "") + text[compact.Length..];
        }
        else if (!WholeDate().IsMatch(text))
        {
            return null;
        }

        // Loggers that stamp the end of an interval write midnight as 24:00.
        if (text.IndexOf("24:00", StringComparison.Ordinal) is > 0 and var hour && text[hour - 1] is ' ' or 'T')
        {
            return Date($"{text[..hour]}00{text[(hour + 2)..]}", isDayFirst) is { Year: < 9999 } start ? start.AddDays(1) : null;
        }

        text = text.Replace(" UTC", "Z", StringComparison.Ordinal).Replace('\u202F', ' ');
        return DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var date) ? date : null;
    }

    private static double? Clock(string text)
    {
        if (text is ['P', ..] or [>= '0' and <= '9', ..] && Duration().Match(text) is { Success: true } duration)
        {
            double Count(string unit) =>
                duration.Groups[unit] is { Success: true, Value: var digits } ? double.Parse(digits, CultureInfo.InvariantCulture) : 0;
            return (Day * Count("d")) + (3600 * Count("h")) + (60 * Count("m")) + Count("s");
        }

        if (!text.Contains(':', StringComparison.Ordinal) || ClockPattern().Match(text) is not { Success: true } match)
        {
            return null;
        }

        double Part(int group) =>
            match.Groups[group].Success ? double.Parse(match.Groups[group].Value.Replace(',', '.'), CultureInfo.InvariantCulture) : 0;
        var hours = match.Groups[5].Success ? (Part(1) % 12) + (match.Groups[5].Value is "p" or "P" ? 12 : 0) : Part(1);

        // Two parts are hours and minutes, unless a fraction shows them to be minutes and seconds.
        return !match.Groups[3].Success && match.Groups[4].Success
            ? (60 * Part(1)) + Part(2) + Part(4)
            : (3600 * hours) + (60 * Part(2)) + Part(3) + Part(4);
    }

    /// <summary>A recording that runs past midnight has its widest gap in the middle of the day, not across its ends.</summary>
    private static double[] AcrossMidnight(double[] seconds)
    {
        var sorted = seconds.Order().ToArray();
        var (lastOfMorning, gap) = sorted.Zip(sorted.Skip(1), (early, late) => (early, late - early)).DefaultIfEmpty()
            .MaxBy(pair => pair.Item2);
        return sorted[^1] < Day && gap > 4 * (sorted[0] + Day - sorted[^1])
            ? Array.ConvertAll(seconds, time => time <= lastOfMorning ? time + Day : time)
            : seconds;
    }

    /// <summary>A length of time as pandas, Python and ISO 8601 write it.</summary>
    [GeneratedRegex(@"^(?:(?<d>[0-9]{1,6}) days?(?:,? (?<h>[0-9]{1,2}):(?<m>[0-9]{2}):(?<s>[0-9]{2}(?:\.[0-9]+)?))?"
        + @"|P(?=T?[0-9])(?:(?<d>[0-9]{1,6})D)?"
        + @"(?:T(?:(?<h>[0-9]{1,6})H)?(?:(?<m>[0-9]{1,6})M)?(?:(?<s>[0-9]{1,9}(?:\.[0-9]+)?)S)?(?<!T))?)$")]
    private static partial Regex Duration();

    [GeneratedRegex(@"^([0-9]{4})([0-9]{2})([0-9]{2})[T _-]([0-9]{2}):?([0-9]{2})(?::?([0-9]{2}))?(?![0-9])")]
    private static partial Regex Compact();

    [GeneratedRegex(@"(Z|UTC|GMT|:[0-9.,]+ ?[-+][0-9]{2}:?([0-9]{2})?)$")]
    private static partial Regex Zone();

    [GeneratedRegex(@"^([0-9]{1,4}):([0-5][0-9])(?::([0-5][0-9]))?([.,][0-9]+)?\s*(?:([AaPp])\.?[Mm]\.?)?$")]
    private static partial Regex ClockPattern();

    [GeneratedRegex(@"^([0-9]{1,2})([./-]) ?([0-9]{1,2})\2 ?([0-9]{4}|[0-9]{2})(?![0-9])")]
    private static partial Regex YearLast();

    /// <summary>A year first, or a month by name. The framework's parser would also take "1-2" and fill in today's year.</summary>
    [GeneratedRegex(@"^[0-9]{4}[./-][0-9]{1,2}([./-][0-9]{1,2}|$)"
        + @"|[0-9]{1,2}[ -][A-Za-z]{3,9}\.?,?[ -][0-9]{2}|[A-Za-z]{3,9}\.? [0-9]{1,2},? [0-9]{4}")]
    private static partial Regex WholeDate();
}
