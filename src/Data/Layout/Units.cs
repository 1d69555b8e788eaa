using System.Globalization;

namespace GpIdent.Data;

/// <summary>The units of length and time that headings and attributes use.</summary>
internal static class Units
{
    public static bool IsUnit(string text) => (Metres(text.Trim('(', ')', '[', ']')) ?? Seconds(text.Trim('(', ')', '[', ']'))) is not null;

    /// <summary>A length or a time in another unit, free of the factor's rounding. Null for units of different kinds.</summary>
    public static double? Convert(double value, string from, string to) =>
        (Metres(from) / Metres(to) ?? Seconds(from) / Seconds(to)) is { } factor
        ? double.Parse((value * factor).ToString("G14", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
        : null;

    /// <summary>The metres in a unit. Null if it is no length.</summary>
    public static double? Metres(string unit) => unit.ToLowerInvariant() switch
    {
        "nm" => 1e-9,
        "um" or "µm" or "μm" or "micron" or "microns" => 1e-6,
        "mm" => 1e-3,
        "cm" => 1e-2,
        "dm" => 0.1,
        "m" or "meter" or "meters" or "metre" or "metres" => 1,
        "km" => 1e3,
        "in" or "inch" or "inches" or "\"" => 0.0254,
        "ft" or "feet" => 0.3048,
        _ => null,
    };

    /// <summary>The seconds in a unit. Null if it is no time.</summary>
    public static double? Seconds(string unit) => unit.ToLowerInvariant() switch
    {
        "ns" or "nanoseconds" => 1e-9,
        "us" or "µs" or "μs" or "microseconds" => 1e-6,
        "ms" or "milliseconds" => 1e-3,
        "s" or "sec" or "secs" or "second" or "seconds" => 1,
        "min" or "mins" or "minute" or "minutes" => 60,
        "h" or "hr" or "hrs" or "hour" or "hours" => 3600,
        "d" or "day" or "days" => 86_400,
        _ => null,
    };
}
