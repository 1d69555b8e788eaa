using System.Globalization;
using System.Text.RegularExpressions;

namespace GpIdent.Data;

/// <summary>Reads coordinates from names that differ in one number, as <c>probe_5cm.csv</c> and <c>probe_10cm.csv</c> do.</summary>
internal static partial class SeriesNames
{
    /// <summary>Orders names as people do, with V2 before V10.</summary>
    public static IComparer<string> Natural { get; } = Comparer<string>.Create((one, other) =>
        string.CompareOrdinal(Padded(one), Padded(other)) is var sign and not 0 ? sign : string.CompareOrdinal(one, other));

    /// <summary>The number that differs between the names, as it is written in each. Null unless there is exactly one.</summary>
    public static string[]? Numbers(IReadOnlyList<string> names)
    {
        var found = names.Select(name => Number().Matches(name).Select(match => match.Value).ToArray()).ToList();
        if (found.Exists(numbers => numbers.Length != found[0].Length))
        {
            return null;
        }

        var differing = Enumerable.Range(0, found[0].Length).Where(at => found.Exists(numbers => numbers[at] != found[0][at])).ToList();
        return differing is [var only] && found.DistinctBy(numbers => Value(numbers[only])).Count() == found.Count
            ? [.. found.Select(numbers => numbers[only])]
            : null;
    }

    /// <summary>The dates in names like <c>scan_2024-06-13_0930</c>. Null unless each has one.</summary>
    public static DateTime[]? Dates(IEnumerable<string> names) => CompactStamps.Read(
        [.. names.Select(name => Value("0" + string.Concat(Stamp().Match(name).Value.Where(char.IsAsciiDigit))))]);

    /// <summary>What the names of one series share.</summary>
    public static string Template(string name) => Number().Replace(name, "#");

    /// <summary>A name without its numbers and what sets them off: u for u/12, and frames.u for frames(12).u.</summary>
    public static string Stem(string name) => Index().Replace(Template(name), "").Trim('/', '.') is [_, ..] stem ? stem : "array";

    /// <summary>The axis whose coordinate a name states, as t=0.5 and u_time_0.5 do. A whole number could as well be a count.</summary>
    public static string? AxisIn(string name) =>
        Stated().Match(name) is { Success: true } match ? AxisNames.Spelt(match.Groups[1].Value) : null;

    public static double Value(string number) => double.Parse(number, CultureInfo.InvariantCulture);

    private static string Padded(string name) => Digits().Replace(name, digits => digits.Value.PadLeft(20, '0'));

    /// <summary>A dash is a sign only after another separator, since probe-1 and probe-2 count upwards.</summary>
    [GeneratedRegex(@"(?:(?<=^|[_= ])-)?[0-9]+(?:\.[0-9]+)?(?:[eE][-+][0-9]{1,3})?")]
    private static partial Regex Number();

    [GeneratedRegex(@"(?<![0-9])(?:19|20)[0-9]{2}(?:[-_.T ]?[0-9]{2}){2,5}(?![0-9])")]
    private static partial Regex Stamp();

    [GeneratedRegex(@"[/_ =-]*[({]?#[)}]?")]
    private static partial Regex Index();

    [GeneratedRegex(@"(\p{L}+)(?: ?= ?-?[0-9]|[_ ]?[0-9]+\.[0-9])")]
    private static partial Regex Stated();

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();
}
