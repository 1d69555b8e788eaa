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

    public static double Value(string number) => double.Parse(number, CultureInfo.InvariantCulture);

    private static string Padded(string name) => Digits().Replace(name, digits => digits.Value.PadLeft(20, '0'));

    /// <summary>A dash is a sign only after another separator, since probe-1 and probe-2 count upwards.</summary>
    [GeneratedRegex(@"(?:(?<=^|[_= ])-)?[0-9]+(?:\.[0-9]+)?(?:[eE][-+][0-9]{1,3})?")]
    private static partial Regex Number();

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();
}
