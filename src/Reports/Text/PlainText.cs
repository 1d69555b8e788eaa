using System.Globalization;
using System.Text;

namespace GpIdent.Reports;

/// <summary>Lays out text for a terminal or a log.</summary>
internal static class PlainText
{
    /// <summary>Spells out the characters that would move a terminal's cursor, recolour it or reorder the line.</summary>
    public static string Safe(string text)
    {
        if (!text.Any(IsHazard))
        {
            return text;
        }

        var safe = new StringBuilder();
        foreach (var character in text)
        {
            _ = IsHazard(character) ? safe.Append(CultureInfo.InvariantCulture, $"\\u{(int)character:x4}") : safe.Append(character);
        }

        return safe.ToString();
    }

    /// <summary>Like <see cref="Safe"/>, but keeps the line breaks and indentation of a message.</summary>
    public static string SafeLines(string text) => string.Join(
        '\n', text.Replace("\n\t", "\n  ", StringComparison.Ordinal).Split(["\r\n", "\n"], StringSplitOptions.None).Select(Safe));

    /// <summary>Whether a character controls the display instead of showing in it.</summary>
    public static bool IsHazard(char character) =>
        char.IsControl(character) || character is (>= '\u2028' and <= '\u202e') or (>= '\u2066' and <= '\u2069') or >= '\ufffe';

    /// <summary>Aligns cells in columns. Every row ends with a line break.</summary>
    public static string Table(IEnumerable<IReadOnlyList<string>> rows, string indent = "  ")
    {
        var cells = rows.Select(row => row.Select(Safe).ToArray()).ToArray();
        var widths = new int[cells.Length == 0 ? 0 : cells.Max(row => row.Length)];
        foreach (var row in cells)
        {
            for (var column = 0; column < row.Length; column++)
            {
                widths[column] = Math.Max(widths[column], row[column].Length);
            }
        }

        var table = new StringBuilder();
        foreach (var row in cells)
        {
            table.Append((indent + string.Join("  ", row.Select((cell, column) => cell.PadRight(widths[column])))).TrimEnd()).Append('\n');
        }

        return table.ToString();
    }
}
