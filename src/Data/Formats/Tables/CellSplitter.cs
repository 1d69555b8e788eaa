namespace GpIdent.Data;

/// <summary>Enumerates the cells of a line, trimmed and unquoted. The separator ' ' stands for any run of spaces and tabs.</summary>
internal ref struct CellSplitter(ReadOnlySpan<char> line, char separator)
{
    private ReadOnlySpan<char> rest = separator == ' ' ? line.Trim() : line;
    private bool isDone;

    public ReadOnlySpan<char> Current { get; private set; }

    /// <summary>Whether a line ends inside a quoted cell, which the next line then continues.</summary>
    public static bool IsUnfinished(ReadOnlySpan<char> line, char separator)
    {
        if (line.Count('"') % 2 == 0)
        {
            return false;
        }

        // Doubled quotation marks stand for one inside a cell, and neither open nor close it.
        var text = line.ToString().Replace("\"\"", "", StringComparison.Ordinal);
        return text.AsSpan(0, text.LastIndexOf('"')).TrimEnd(' ') is var before && (before.IsEmpty || before[^1] == separator);
    }

    public static List<string> Split(ReadOnlySpan<char> line, char separator)
    {
        var cells = new List<string>();
        foreach (var cell in new CellSplitter(line, separator))
        {
            cells.Add(cell.ToString());
        }

        return cells;
    }

    public readonly CellSplitter GetEnumerator() => this;

    public bool MoveNext()
    {
        if (isDone)
        {
            return false;
        }

        rest = separator == ' ' ? rest.TrimStart() : rest.TrimStart(' ');
        var quoted = QuotedLength();
        var length = separator == ' ' ? rest[quoted..].IndexOfAny(' ', '\t') : rest[quoted..].IndexOf(separator);
        isDone = length < 0;
        var cell = (isDone ? rest : rest[..(quoted + length)]).Trim().Trim("\uFEFF\u200B\x1A");
        rest = isDone ? [] : rest[(quoted + length + 1)..];
        Current = cell switch
        {
            ['"', .. var inner, '"'] when inner.Contains('"') => inner.Trim().ToString().Replace("\"\"", "\"", StringComparison.Ordinal),
            ['"', .., '"'] or ['\'', .., '\''] => cell[1..^1].Trim(),

            // The two ways in which spreadsheets mark a number as text.
            ['=', '"', .., '"'] => cell[2..^1],
            ['\'', ..] => cell[1..],
            _ => cell,
        };
        return true;
    }

    private readonly int QuotedLength()
    {
        for (var i = 1; rest is ['"', ..] && i < rest.Length; i++)
        {
            if (rest[i] == '"' && (++i == rest.Length || rest[i] != '"'))
            {
                return i;
            }
        }

        return 0;
    }
}
