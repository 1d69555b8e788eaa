namespace GpIdent.Data;

/// <summary>The names that people give to coordinates.</summary>
internal static class AxisNames
{
    /// <summary>In <c>--axes</c>, a dimension that runs over several fields.</summary>
    public const string Components = "field";

    /// <summary>In <c>--axes</c> and <c>--files</c>, what runs over several recordings.</summary>
    public const string Runs = "run";

    public static IReadOnlyList<string> All { get; } = ["x", "y", "z", "t"];

    /// <summary>The place of an axis in a grid.</summary>
    public static int Order(string axis) => "xyzt".IndexOf(axis, StringComparison.Ordinal);

    public static bool IsAxis(string name) => name is "x" or "y" or "z" or "t";

    /// <summary>The axis that a name spells out, as <c>X (m)</c>, <c>x_grid</c> and <c>Time</c> do.</summary>
    public static string? Spelt(string name)
    {
        var word = Word(name);
        if (word is "time" or "times" or "timestamp" or "date" or "dates" or "datetime" or "clock" or "clocktime" or "validtime"
            or "elapsed" or "elapsedtime" or "timepoints" or "timeofday" or "zeit" or "temps" or "tiempo" or "tempo" or "datum"
            or "timestampstart" or "timestampend" or "hhmm" or "hhmmss" or "unixtime")
        {
            return "t";
        }

        foreach (var axis in All)
        {
            if ((word.StartsWith(axis[0]) && (IsAffix(word[1..]) || word[1..] is "" or "s" || word[1..] == axis))
                || (word.EndsWith(axis[0]) && IsAffix(word[..^1])))
            {
                return axis;
            }
        }

        return null;
    }

    /// <summary>The axis that a name spells out or suggests, as <c>Position</c> and <c>depth</c> do.</summary>
    public static string? Suggested(string name) => Spelt(name) ?? Word(name) switch
    {
        "position" or "pos" or "distance" or "space" or "location" or "radius" or "lon" or "longitude" or "easting" => "x",
        "lat" or "latitude" or "northing" => "y",
        "depth" or "height" or "altitude" or "level" or "lev" => "z",
        "seconds" or "minutes" or "hours" or "hour" or "days" or "day" or "years" or "year" => "t",
        _ => WithUnderscoredUnit(name),
    };

    /// <summary><c>X (m)</c>, <c>X [m]</c>, <c>X / m</c> and <c>X in m</c> without the unit.</summary>
    public static string WithoutUnit(string name)
    {
        var end = name.IndexOfAny(['(', '[', '/', ',']);
        end = end < 0 ? name.IndexOf(" in ", StringComparison.Ordinal) : end;
        return (end > 0 ? name[..end] : name).Trim();
    }

    /// <summary>Whether two names differ only in letter case and unit.</summary>
    public static bool AreAlike(string one, string other) =>
        WithoutUnit(one).Equals(WithoutUnit(other), StringComparison.OrdinalIgnoreCase);

    /// <summary>
    /// For <c>x_mm</c> and <c>time s</c>. Only known units count, since <c>y_t</c> is a derivative and <c>t_max</c> no coordinate.
    /// </summary>
    private static string? WithUnderscoredUnit(string name)
    {
        var split = name.LastIndexOfAny(['_', ' ', '.']);
        var unit = name[(split + 1)..].ToLowerInvariant();
        var isUnit = Units.IsUnit(unit) || unit is "px" or "deg" or "rad" or "utc";
        return split > 0 && isUnit ? Suggested(name[..split]) : null;
    }

    private static bool IsAffix(string text) => text is "grid" or "coord" or "coords" or "coordinate" or "coordinates" or "axis"
        or "mesh" or "vals" or "values" or "vec" or "span" or "pos" or "position" or "points" or "star" or "eval";

    /// <summary>A name's letters and digits in lower case, without its unit.</summary>
    public static string Word(string name) => string.Concat(WithoutUnit(name).Where(char.IsLetterOrDigit)).ToLowerInvariant();
}
