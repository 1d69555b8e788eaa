namespace GpIdent.Data;

/// <summary>Straightens the coordinates whose numbers jump: dates written as digits, and longitudes that wrap around.</summary>
internal static class CfCoordinates
{
    private const double Turn = 360;

    private static readonly int[] DaysBeforeMonth = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334];

    public static Variable Apply(Variable variable, string? standardName, string? calendar) => variable.Unit?.ToLowerInvariant() switch
    {
        // The absolute time axes of the Climate Data Operators.
        "day as %y%m%d.%f" => SinceFirst(variable, "days", stamp => DayNumber(stamp, calendar?.ToLowerInvariant())),
        "month as %y%m.%f" => SinceFirst(variable, "months", stamp => (12 * Math.Floor(stamp / 100)) + (stamp % 100)),
        "year as %y.%f" => variable with { Unit = "years", DeclaredAxis = "t" },
        "degrees_east" or "degree_east" or "degrees_e" or "degree_e" or "degreese" or "degreee" => Unwrapped(variable),
        null or "degrees" or "degree" or "deg" when (standardName ?? variable.ShortName.ToLowerInvariant()) is "lon" or "longitude" =>
            Unwrapped(variable),
        _ => variable,
    };

    private static Variable SinceFirst(Variable variable, string unit, Func<double, double> count) => variable with
    {
        Unit = unit,
        DeclaredAxis = "t",
        Open = part =>
        {
            double? first = null;
            return new MappedValues(variable.Open!(part), stamp => double.IsNaN(stamp) ? stamp : count(stamp) - (first ??= count(stamp)));
        },
    };

    /// <summary>The days from a fixed origin to a date like 20240613.5.</summary>
    private static double DayNumber(double stamp, string? calendar)
    {
        var (year, month, day) = (Math.Floor(stamp / 10_000), (int)(stamp % 10_000 / 100), stamp % 100);
        if (month is < 1 or > 12 || day is < 1 or >= 32)
        {
            throw new InputException(
                $"The time {stamp} is no date like 20240613.5, which its unit calls for. Give the times with --grid t.");
        }

        // A leap day counts from March on.
        var (past, usual) = (month > 2 ? year : year - 1, (365 * year) + DaysBeforeMonth[month - 1] + day);
        return calendar switch
        {
            "360_day" => (360 * year) + (30 * month) + day,
            "noleap" or "365_day" => usual,
            "all_leap" or "366_day" => usual + past,
            "julian" => usual + Math.Floor(past / 4),
            not "proleptic_gregorian" when stamp < 15_821_015 => usual + Math.Floor(past / 4) - 2,
            _ => usual + Math.Floor(past / 4) - Math.Floor(past / 100) + Math.Floor(past / 400),
        };
    }

    /// <summary>A strip across the seam of its longitudes has its widest gap between its two halves, not across its ends.</summary>
    private static Variable Unwrapped(Variable variable)
    {
        var shift = new Lazy<Func<double, double>>(() =>
        {
            double[] stored = [.. variable.ReadAll().Where(double.IsFinite).Distinct()], sorted = [.. stored.Order()];
            var (before, gap) = sorted.Zip(sorted.Skip(1), (west, east) => (west, Gap: east - west))
                .DefaultIfEmpty().MaxBy(pair => pair.Gap);
            var across = sorted.Length < 2 ? 0 : sorted[0] + Turn - sorted[^1];

            // In a sorted circle, a gap of a few steps is lines that were dropped.
            return across <= 0 || gap <= (stored.SequenceEqual(sorted) ? 4 : 1.5) * across ? longitude => longitude
                : sorted[0] < 0 ? longitude => longitude <= before ? longitude + Turn : longitude
                : longitude => longitude > before ? longitude - Turn : longitude;
        });
        return variable with { Open = part => new MappedValues(variable.Open!(part), longitude => shift.Value(longitude)) };
    }
}
