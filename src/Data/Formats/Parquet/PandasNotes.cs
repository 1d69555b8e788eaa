using System.Text.Json;

namespace GpIdent.Data;

/// <summary>What pandas notes in a Parquet file about the table that it saved.</summary>
internal sealed class PandasNotes
{
    /// <summary>The columns that were its index. They are stored last, but belong on the left.</summary>
    public List<string> Index { get; } = [];

    /// <summary>A named index of evenly spaced whole numbers, of which only the ends are stored.</summary>
    public (string Name, double Start, double Step)? Range { get; private set; }

    /// <summary>What the headings are, such as depths.</summary>
    public string? HeadingsName { get; private set; }

    /// <summary>The seconds in a tick, for each column of durations. Parquet stores them as plain integers.</summary>
    public Dictionary<string, double> Ticks { get; } = [];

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

        foreach (var column in List("columns"))
        {
            if (Text(column, "numpy_type")?.Split("timedelta64") is ["", var unit] && Text(column, "field_name") is { } name)
            {
                notes.Ticks[name] = NpyFormat.ItemType.Parse($"m8{unit}")?.Tick?.Seconds ?? 1;
            }
        }

        notes.HeadingsName = List("column_indexes") is [var only] ? Text(only, "name") : null;
        return notes;
    }
}
