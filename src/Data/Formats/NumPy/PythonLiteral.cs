using System.Globalization;

namespace GpIdent.Data;

/// <summary>Parses the Python literal in an .npy header into strings, longs, bools, lists and dictionaries. Nothing is evaluated.</summary>
internal sealed class PythonLiteral(string text)
{
    private int position;

    public object Parse(int depth = 0)
    {
        Limits.RequireShallow("The header", depth, 0);
        return Peek() switch
        {
            '{' => ParseDictionary(depth),
            '(' => ParseItems(')', () => Parse(depth + 1)),
            '[' => ParseItems(']', () => Parse(depth + 1)),
            '\'' or '"' => ParseString(),
            'T' or 'F' => ParseWord() switch { "True" => true, "False" => false, _ => throw Unexpected() },
            _ => ParseNumber(),
        };
    }

    private Dictionary<object, object> ParseDictionary(int depth)
    {
        var entries = new Dictionary<object, object>();
        ParseItems('}', () =>
        {
            var key = Parse(depth + 1);
            return entries[key] = Take(':') ? Parse(depth + 1) : throw Unexpected();
        });
        return entries;
    }

    private List<object> ParseItems(char closer, Func<object> parseItem)
    {
        var items = new List<object>();
        for (position++; !Take(closer);)
        {
            items.Add(parseItem());
            if (!Take(',') && Peek() != closer)
            {
                throw Unexpected();
            }
        }

        return items;
    }

    private string ParseString()
    {
        var (start, end) = (position + 1, text.IndexOf(text[position], position + 1));
        position = end < 0 ? throw Unexpected() : end + 1;
        return text[start..end];
    }

    private string ParseWord()
    {
        var start = position;
        while (position < text.Length && char.IsAsciiLetterOrDigit(text[position]))
        {
            position++;
        }

        return text[start..position];
    }

    // Python 2 wrote an L after long integers.
    private long ParseNumber() =>
        long.TryParse(ParseWord().TrimEnd('L'), NumberStyles.None, CultureInfo.InvariantCulture, out var number)
            ? number
            : throw Unexpected();

    private char Peek()
    {
        while (position < text.Length && char.IsWhiteSpace(text[position]))
        {
            position++;
        }

        return position < text.Length ? text[position] : throw Unexpected();
    }

    private bool Take(char expected)
    {
        var isThere = Peek() == expected;
        position += isThere ? 1 : 0;
        return isThere;
    }

    private InvalidDataException Unexpected() => new($"the array's header cannot be read at character {position + 1}");
}
