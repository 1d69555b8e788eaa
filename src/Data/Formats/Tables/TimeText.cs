using System.Globalization;
using System.Text.RegularExpressions;

namespace GpIdent.Data;

/// <summary>Turns dates and clock times into seconds since the earliest.</summary>
internal static partial class TimeText
{
    private const double Day = 86_400;

    public static bool IsTime(string text) => IsClock(text) || IsDate(text);

    public static bool IsClock(string text) => text.Length < 40 && Clock(text) is not null;

    /// <summary>The seconds of each text. All must be clock times, or all dates.</summary>
    /// <exception cref="InputException">They are mixed, or day and month cannot be told apart.</exception>
    public static double[] Seconds(IReadOnlyList<string> texts)
    {
        if (texts.All(IsClock))
        {
            return SinceEarliest(AcrossMidnight([.. texts.Select(text => Clock(text)!.Value)]));
        }

        var (dayFirst, monthFirst) = (Dates(texts, isDayFirst: true), Dates(texts, isDayFirst: false));
        if (dayFirst is not null && monthFirst is not null && !dayFirst.SequenceEqual(monthFirst))
        {
            // Several times a day leave only one reading evenly spaced. Whole days could as well be months.
            if (IsEvenWithinDays(dayFirst) != IsEvenWithinDays(monthFirst))
            {
                return IsEvenWithinDays(dayFirst) ? dayFirst : monthFirst;
            }

            var example = texts.FirstOrDefault(text => Date(text, true) != Date(text, false));
            throw new InputException(
                $"Dates like {Wording.Quote(example)} are ambiguous: the day or the month could come first. Write them like 2024-02-01.");
        }

        var odd = texts.FirstOrDefault(text => !IsDate(text)) ?? texts.FirstOrDefault(text => Date(text, true) is null);
        return dayFirst ?? monthFirst ?? throw new InputException(
            $"The time {Wording.Quote(odd)} is not written like the others. Write all like 2024-02-01 13:30:00.");
    }

    /// <summary>The moment that a date stands for. A clock time is taken on the day of <paramref name="near"/>.</summary>
    public static DateTime Moment(string text, DateTime near) =>
        Clock(text) is { } seconds ? near.Date.AddSeconds(seconds) : new((Date(text, true) ?? Date(text, false))!.Value);

    public static string Spell(DateTime moment) => moment.ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture);

    private static bool IsEvenWithinDays(double[] seconds)
    {
        var sorted = seconds.Distinct().Order().ToArray();
        return sorted.Length > 2 && sorted[1] < Day && Math.Abs(sorted[^1] - (sorted[1] * (sorted.Length - 1))) < sorted[1] / 2;
    }

    private static bool IsDate(string text) => text.Length is >= 6 and < 60 && (Date(text, true) ?? Date(text, false)) is not null;

    private static double[]? Dates(IReadOnlyList<string> texts, bool isDayFirst)
    {
        var ticks = texts.Select(text => Date(text, isDayFirst)).ToList();
        var earliest = ticks.Min();
        return ticks.Contains(null) ? null : [.. ticks.Select(tick => (double)(tick - earliest)!.Value / TimeSpan.TicksPerSecond)];
    }

    private static long? Date(string text, bool isDayFirst)
    {
        if (YearLast().Match(text) is { Success: true } match)
        {
            // Dates with dots have the day first wherever they are used.
            var (first, second, year) = (match.Groups[1].Value, match.Groups[3].Value, match.Groups[4].Value);
            year = year.Length == 4 ? year : (year[0] < '7' ? "20" : "19") + year;
            var (day, month) = isDayFirst || match.Groups[2].Value == "." ? (first, second) : (second, first);
            text = $"{year}-{month}-{day}{text[match.Length..].TrimStart(',')}";
        }
        else if (!WholeDate().IsMatch(text))
        {
            return null;
        }

        text = text.Replace(" UTC", "Z", StringComparison.Ordinal).Replace('\u202F', ' ');
        return DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var date) ? date.UtcTicks
            : null;
    }

    private static double? Clock(string text)
    {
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

    private static double[] SinceEarliest(double[] seconds)
    {
        // Rounding removes the binary error of the hours that were added and are now taken away.
        var earliest = seconds.Min();
        return Array.ConvertAll(seconds, time => Math.Round(time - earliest, 9));
    }

    [GeneratedRegex(@"^([0-9]{1,4}):([0-5][0-9])(?::([0-5][0-9]))?([.,][0-9]+)?\s*(?:([AaPp])\.?[Mm]\.?)?$")]
    private static partial Regex ClockPattern();

    [GeneratedRegex(@"^([0-9]{1,2})([./-]) ?([0-9]{1,2})\2 ?([0-9]{4}|[0-9]{2})(?![0-9])")]
    private static partial Regex YearLast();

    /// <summary>A year first, or a month by name. The framework's parser would also take "1-2" and fill in today's year.</summary>
    [GeneratedRegex(@"^[0-9]{4}[./-][0-9]{1,2}([./-][0-9]{1,2}|$)"
        + @"|[0-9]{1,2}[ -][A-Za-z]{3,9}\.?,?[ -][0-9]{2}|[A-Za-z]{3,9}\.? [0-9]{1,2},? [0-9]{4}")]
    private static partial Regex WholeDate();
}
