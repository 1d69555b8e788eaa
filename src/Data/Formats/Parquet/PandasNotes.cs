using System.Text.Json;
using System.Text.RegularExpressions;

namespace GpIdent.Data;

/// <summary>What pandas notes in a Parquet file about the table that it saved.</summary>
internal sealed partial class PandasNotes
{
    private string[] levels = [];

    /// <summary>The columns that were its index. They are stored last, but belong on the left.</summary>
    public List<string> Index { get; } = [];

    /// <summary>A named index of evenly spaced whole numbers, of which only the ends are stored.</summary>
    public (string Name, double Start, double Step)? Range { get; private set; }

    public static PandasNotes Parse(string? json)
    {
        var notes = new PandasNotes();
        var root = JsonElement.Parse(json ?? "{}");
        JsonElement[] List(string key) => root.TryGetProperty(key, out var list) ? [.. list.EnumerateArray()] : [];
        static string? Text(JsonElement owner, string key) =>
            owner.TryGetProperty(key, out var value) && value.ValueKind == JsonValueKind.String ? value.GetString() : null;
        foreach (var index in List("index_columns"))
        {
            if (index.ValueKind == JsonValueKind.String)
            {
                notes.Index.Add(index.GetString()!);
            }
            else if (Text(index, "name") is { } name)
            {
                notes.Range = (name, index.GetProperty("start").GetDouble(), index.GetProperty("step").GetDouble());
            }
        }

        notes.levels = Array.ConvertAll(List("column_indexes"), level => Text(level, "name") ?? "");
        return notes;
    }

    /// <summary>The rows above the values, laid out as in a text table.</summary>
    /// <param name="names">The name of each column, the index first.</param>
    public List<string[]> Header(string[] names)
    {
        if (names is not [var side, _, ..])
        {
            return [names];
        }

        // Headings of several levels are stored as the text of Python's tuples.
        var parts = Array.ConvertAll(names[1..], name => TupleItem().Matches(name).Select(item => item.Groups["item"].Value).ToList());
        if (levels.Length > 1 && Array.TrueForAll(parts, items => items.Count == levels.Length))
        {
            return [.. levels.Select((level, i) => (string[])[level, .. parts.Select(items => items[i])]), [side]];
        }

        var hasCorner = side != "" && levels is [not ""] && names.Skip(1).All(name => NumberText.TryParse(name, out _, out _));
        return [hasCorner ? [$"{side}\\{levels[0]}", .. names[1..]] : names];
    }

    [GeneratedRegex(@"(?:^\(|\G, )(?:'(?<item>[^']*)'|(?:np\.\w+\()?(?<item>[^,()']+)\)?)")]
    private static partial Regex TupleItem();
}
