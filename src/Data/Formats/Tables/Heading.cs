using System.Globalization;
using System.Text.RegularExpressions;

namespace GpIdent.Data;

/// <summary>A coordinate that a heading gives.</summary>
/// <param name="Name">What it is called, if anything says so.</param>
/// <param name="Value">Its number, date or clock time.</param>
/// <param name="Unit">Its unit, or nothing.</param>
internal sealed record Place(string Name, string Value, string Unit)
{
    /// <summary>Whether the heading holds more than the coordinate, as T_5cm does.</summary>
    public bool IsEmbedded { get; init; }

    /// <summary>Whether the number could as well count the sensors, as in x_1 or level_1_m.</summary>
    public bool MayCount { get; init; }

    public double Number => NumberText.TryParse(Value, out var value, out _) ? value : double.NaN;

    /// <summary>The coordinates of several places as a vector: dates in seconds, and numbers in the unit of the first.</summary>
    public static Variable Vector(string name, IReadOnlyList<Place> places)
    {
        if (places.All(place => TimeText.IsTime(place.Value)))
        {
            return TimeText.Vector(name, places.Count, () => [.. places.Select(place => place.Value)]);
        }

        if (CompactStamps.Read([.. places.Select(place => place.Number)]) is { } dates)
        {
            return Epoch.Vector(name, dates);
        }

        var unit = places.Select(place => place.Unit).FirstOrDefault(unit => unit != "") ?? "";
        double Scaled(Place place) => place.Unit == unit
            ? place.Number
            : Units.Convert(place.Number, place.Unit, unit) ?? (place.Unit == "" || unit == "" ? place.Number : throw new InputException(
                $"The headings give coordinates in both {Wording.Quote(unit)} and {Wording.Quote(place.Unit)}. Write them in one unit."));
        return Variable.InMemory(name, [places.Count], places.Select(Scaled).ToArray()) with { Unit = unit == "" ? null : unit };
    }
}

/// <summary>What the heading of a column says.</summary>
/// <param name="Quantity">What was measured: the heading without its coordinate.</param>
/// <param name="Place">Where or when, if it says so.</param>
internal sealed partial record Heading(string Quantity, Place? Place)
{
    private const int Longest = 300;

    /// <summary>What the headings of like sensors share: the words without their numbers and punctuation.</summary>
    public string Family => Quantity == "" ? "" : Punctuation().Replace(Numbers().Replace(Quantity, "#"), "").ToLowerInvariant();

    /// <summary>The unit in brackets or after a comma, as in <c>T1 (K)</c> and <c>Temp, °C</c>. Empty if there is none.</summary>
    public string Unit => Quantity.Length is > 0 and < Longest ? UnitPattern().Match(Quantity).Groups["unit"].Value.Trim() : "";

    public static Heading Of(string label)
    {
        // Most headings of a large matrix are plain numbers, which need no patterns.
        if (label is [>= '0' and <= '9', ..] && double.TryParse(label, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out _))
        {
            return new("", new("", label, ""));
        }

        if (TimeText.IsTime(label))
        {
            return new("", new("time", label, ""));
        }

        if (label.Length >= Longest)
        {
            return new(label, null);
        }

        if (Whole().Match(label) is { Success: true } whole && PlaceIn(whole) is { } own)
        {
            return new(whole.Groups["quantity"].Value.Trim(), own);
        }

        // A length comes before a time, since T_5cm_30min is a half-hourly mean.
        var found = Assigned().Matches(label).Where(match => AxisNames.Suggested(match.Groups["name"].Value) is not null)
            .Concat(WithUnit().Matches(label).Where(match => Units.Metres(match.Groups["unit"].Value) is not null))
            .Concat(WithUnit().Matches(label).Where(match => Units.Seconds(match.Groups["unit"].Value) is not null))
            .Concat(AfterName().Matches(label).Where(match => AxisNames.Suggested(match.Groups["name"].Value) is not (null or "t")))
            .FirstOrDefault();
        return found is not null && PlaceIn(found) is { } place
            ? new(
                label.Remove(found.Index, found.Length).Replace("()", "", StringComparison.Ordinal).Trim(' ', '_', '-', '@', '.'),
                place with { IsEmbedded = true, MayCount = found.Groups["loose"].Success })
            : new(label, null);
    }

    /// <summary>Whether a label is nothing but a coordinate, like <c>0.5</c>, <c>t=0.5</c>, <c>x = 2 mm</c> or <c>12:00</c>.</summary>
    public static bool IsCoordinate(string label) => Of(label).Place is { IsEmbedded: false };

    private static Place? PlaceIn(Match match)
    {
        var (name, unit) = (match.Groups["name"].Value, match.Groups["unit"].Value);
        name = name != "" ? name : Units.Seconds(unit) is not null ? "time" : Units.Metres(unit) is not null ? "position" : "";
        var place = new Place(name, match.Groups["value"].Value.Replace('p', '.').Replace('_', '.'), unit);
        return double.IsFinite(place.Number) ? place : null;
    }

    [GeneratedRegex(@"^(?:(?:(?<quantity>[^=@]{0,60})@\s*)?(?<name>\p{L}[^=]{0,30}?)\s*=\s*)?"
        + @"(?<value>[-+−]?[0-9.,]+(?:[eEdD][-+]?[0-9]+)?)\s*(?<unit>[\p{L}°]{1,7}|"")?$")]
    private static partial Regex Whole();

    [GeneratedRegex(@"(?<name>\p{L}+)\s*[=:]\s*(?<value>[-+−]?[0-9]+(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?)\s*(?<unit>\p{L}{1,7}\b)?")]
    private static partial Regex Assigned();

    /// <summary>A dash is a sign only after another separator. Names that allow no point have 0p05m or 0_05m.</summary>
    [GeneratedRegex(@"(?<![0-9.])(?<value>(?:(?<=[_ (\[@])[-−])?(?:0_[0-9]+|[0-9]+(?:[.,p][0-9]+)?))(?<loose>[ _])?"
        + @"(?<unit>\p{L}{1,7}|"")(?![\p{L}0-9/²³^])")]
    private static partial Regex WithUnit();

    [GeneratedRegex(@"(?<name>\p{L}+)(?<loose>[ _]?)(?<value>(?:(?<=[_ ])-)?[0-9]+(?:[.p][0-9]+)?)$")]
    private static partial Regex AfterName();

    [GeneratedRegex(@"[-+]?[0-9]+(?:\.[0-9]+)?")]
    private static partial Regex Numbers();

    [GeneratedRegex(@"[^\p{L}#%°]")]
    private static partial Regex Punctuation();

    [GeneratedRegex(@",\s*(?<unit>[^(\[,]{1,12})|[(\[](?![0-9, ]+[)\]])(?<unit>[^)\]]{1,12})[)\]]")]
    private static partial Regex UnitPattern();
}
