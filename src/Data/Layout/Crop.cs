using System.Globalization;

namespace GpIdent.Data;

/// <summary>The range of an axis that <c>--crop</c> keeps, with both ends included.</summary>
/// <param name="Low">A number, a date or a clock time; empty for no bound.</param>
/// <param name="High">Likewise.</param>
internal sealed record Crop(string Low, string High)
{
    /// <summary>Null unless some colon leaves two ends of one kind. Dates and clock times have colons of their own.</summary>
    public static Crop? Parse(string text)
    {
        static bool IsNumber(string end) => end == "" || Number(end) is not null;
        static bool IsDate(string end) => end == "" || (TimeText.IsTime(end) && !TimeText.IsClock(end));
        static bool IsClock(string end) => end == "" || TimeText.IsClock(end);
        return Enumerable.Range(0, text.Length).Where(at => text[at] == ':' && text.Length > 1)
            .Select(at => new Crop(text[..at].Trim(), text[(at + 1)..].Trim()))
            .FirstOrDefault(crop => new[] { IsNumber, IsDate, IsClock }.Any(isKind => isKind(crop.Low) && isKind(crop.High)));
    }

    /// <summary>The layout with only the coordinates that the options keep.</summary>
    public static FileLayout Apply(FileLayout layout, ReadOptions options) =>
        options.Crop.Count == 0 ? layout : layout.Keeping(layout.Axes.ToDictionary(axis => axis.Name, axis => Kept(axis, options)));

    /// <summary>Whether each coordinate of an axis is kept.</summary>
    /// <exception cref="InputException">Fewer than two are.</exception>
    public static bool[] Kept(FileAxis axis, ReadOptions options)
    {
        if (!options.Crop.TryGetValue(axis.Name, out var text))
        {
            return Array.ConvertAll(axis.Values, _ => true);
        }

        // An end that is typed as inspect shows it, to six digits, still holds its point.
        var (crop, flag, sorted) = (Parse(text)!, $"--crop {axis.Name}={text}", axis.Values.Where(double.IsFinite).Order().ToArray());
        var step = sorted.Zip(sorted.Skip(1), (one, next) => next - one).Where(gap => gap > 0).DefaultIfEmpty().Min();
        double Slack(double end) => Math.Min(step / 4, (5e-6 * Math.Abs(end)) + (1e-6 * step));
        var low = crop.Low == "" ? double.NegativeInfinity : Position(crop.Low, step: 0, axis, flag, options.TimeZone);
        var high = crop.High == "" ? double.PositiveInfinity : Position(crop.High, step, axis, flag, options.TimeZone);
        var kept = Array.ConvertAll(axis.Values, value => !(value < low - Slack(low) || value > high + Slack(high)));
        if (kept.Count(isKept => isKept) is var count and < 2)
        {
            var since = axis.Origin?.Epoch is { } epoch
                ? $" seconds since {TimeText.Spell(epoch().Moment + (epoch().Offset ?? default))}"
                : "";
            throw new InputException(
                $"{flag} keeps {(count == 0 ? "nothing" : "only one point")}: {axis.Name} runs from "
                + $"{Wording.Number(sorted.FirstOrDefault())} to {Wording.Number(sorted.LastOrDefault())}{since}. "
                + (low > high ? "Give the low end first." : "Widen the range."));
        }

        return kept;
    }

    private static double? Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value) ? value : null;

    /// <summary>The coordinate of an end. With the axis' step, a date without a clock time means the end of that day.</summary>
    private static double Position(string end, double step, FileAxis axis, string flag, string? zone)
    {
        var (number, calendar) = (Number(end), Calendar.Of(axis.Origin));
        var stamp = number is { } value && calendar is not null && value > axis.Values.Max() ? CompactStamps.DateOf(value) : null;
        if (number is not null && stamp is null)
        {
            return number.Value;
        }

        if (calendar is null)
        {
            throw new InputException($"{flag}: the file has no dates along {axis.Name}. Give the range in the numbers that inspect shows.");
        }

        var isDay = step > 0 && (stamp is null ? !end.Contains(':', StringComparison.Ordinal) && !TimeText.IsClock(end) : end.Length == 8);
        var moment = stamp is { } date ? new(date) : TimeText.Moment(end);
        return isDay
            ? calendar.At(moment with { Moment = moment.Moment.AddTicks(TimeSpan.TicksPerDay - 1) }, zone) - (step / 2)
            : calendar.At(moment, zone);
    }
}
