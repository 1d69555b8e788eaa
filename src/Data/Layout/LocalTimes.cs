namespace GpIdent.Data;

/// <summary>Takes the changes to and from summer time out of clock times that carry no zone.</summary>
internal static class LocalTimes
{
    private const double Hour = 3600;

    /// <summary>A vector of dates as true seconds, if its clock was that of the zone. Any other variable as it is.</summary>
    public static Variable InZone(Variable times, string? zoneName)
    {
        if (zoneName is null || times is not { Epoch: { } epochOf, Rank: 1 })
        {
            return times;
        }

        var converted = Epoch.Vector(times.Name, (long)times.Size, new(() => epochOf() is { Offset: null, Moment.Year: > 1 } epoch
            ? Convert(times.ReadAll(), epoch.Moment, TimeZoneInfo.FindSystemTimeZoneById(zoneName))
            : (times.ReadAll(), epochOf())));
        return times with { Open = converted.Open, Epoch = converted.Epoch };
    }

    /// <summary>Warns of a gap of one hour early on a Sunday in spring, which would otherwise pass for lost frames.</summary>
    public static void WarnOfClockChange(FileAxis axis, RunContext context)
    {
        if (axis.Origin?.Epoch?.Invoke() is not { Offset: null, Moment: { Year: > 1 } start } || axis.Values.Length < 3)
        {
            return;
        }

        var sorted = axis.Values.Order().ToArray();
        for (var i = 2; i < sorted.Length; i++)
        {
            if (sorted[i] - sorted[i - 1] == sorted[i - 1] - sorted[i - 2] + Hour
                && start.AddSeconds(sorted[i]) is { DayOfWeek: DayOfWeek.Sunday, Month: 3 or 4 or 9 or 10, Hour: >= 1 and <= 4 } after)
            {
                context.Warn(
                    "clock-change",
                    $"The times skip an hour before {TimeText.Spell(after)}. If the clock went to summer time there, "
                    + "give its zone, as in --time-zone Europe/Berlin.");
            }
        }
    }

    private static (double[] Seconds, Epoch Epoch) Convert(double[] shown, DateTime start, TimeZoneInfo zone)
    {
        var (seconds, first) = (new double[shown.Length], zone.GetUtcOffset(start));
        int[] rows = [.. Enumerable.Range(0, shown.Length).Where(row => double.IsFinite(seconds[row] = shown[row]))];
        rows = rows.Length > 0 && shown[rows[0]] > shown[rows[^1]] ? [.. Enumerable.Reverse(rows)] : rows;
        var (before, usualRun) = (double.NegativeInfinity, int.MaxValue);
        for (int at = 0, end = 0; at < rows.Length; at = end)
        {
            while (end < rows.Length && shown[rows[end]] == shown[rows[at]])
            {
                end++;
            }

            var clock = start.AddSeconds(shown[rows[at]]);
            if (zone.IsInvalidTime(clock))
            {
                throw new InputException(
                    $"The time {TimeText.Spell(clock)} does not exist in {zone.Id}, whose clocks skipped it. "
                    + "If the logger kept one time all year, leave --time-zone out.");
            }

            // An hour that the clock shows twice is the second once the times have gone back, or have stood still for two turns.
            var offsets = zone.IsAmbiguousTime(clock) ? zone.GetAmbiguousTimeOffsets(clock) : [zone.GetUtcOffset(clock)];
            var early = shown[rows[at]] - (offsets.Max() - first).TotalSeconds;
            var late = shown[rows[at]] - (offsets.Min() - first).TotalSeconds;
            var earlyRows = early <= before && late > before ? 0 : (end - at) / 2 >= usualRun ? (end - at) / 2 : end - at;
            for (var i = at; i < end; i++)
            {
                seconds[rows[i]] = before = i - at < earlyRows ? early : late;
            }

            usualRun = early == late ? end - at : usualRun;
        }

        var earliest = seconds.Where(double.IsFinite).DefaultIfEmpty().Min();
        return (Array.ConvertAll(seconds, second => second - earliest), new((start - first).AddSeconds(earliest), first));
    }
}
