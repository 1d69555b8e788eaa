using System.Globalization;

namespace GpIdent.Data;

/// <summary>Numbers, shapes and names as messages spell them, in every culture.</summary>
internal static class Wording
{
    public static string Number(double value) => value.ToString("G6", CultureInfo.InvariantCulture).Replace('E', 'e');

    public static string Count(double count) => count.ToString(count < 1e15 ? "N0" : "0.#e0", CultureInfo.InvariantCulture);

    public static string Count(double count, string noun) => $"{Count(count)} {noun}{(count == 1 ? "" : "s")}";

    public static string Percent(double share) =>
        double.Parse((100 * share).ToString("G2", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
            .ToString("0.######", CultureInfo.InvariantCulture) + "%";

    public static string Bytes(double bytes)
    {
        string[] units = ["bytes", "kB", "MB", "GB", "TB", "PB"];
        var unit = 0;
        for (; bytes >= 1024 && unit < units.Length - 1; unit++)
        {
            bytes /= 1024;
        }

        return $"{bytes.ToString(bytes < 1e6 ? "0.#" : "0.#e0", CultureInfo.InvariantCulture)} {units[unit]}";
    }

    public static string Shape(IReadOnlyCollection<long> shape) => shape.Count == 0 ? "scalar" : string.Join('×', shape);

    /// <summary>A list that stays short however many items there are.</summary>
    public static string List(IEnumerable<string> items, int most = 16)
    {
        var all = items.ToList();
        return all.Count == 0
            ? "nothing"
            : string.Join(", ", all.Take(most)) + (all.Count > most ? $" and {Count(all.Count - most)} more" : "");
    }

    /// <summary>Text from a file, shortened and in quotes.</summary>
    public static string Quote(ReadOnlySpan<char> text) => $"\"{Printable(text.Length > 60 ? $"{text[..60]}…" : text.ToString())}\"";

    /// <summary>Text from a file, without the control characters that would steer a terminal.</summary>
    public static string Printable(string text) =>
        text.Any(char.IsControl) ? string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c)) : text;
}
