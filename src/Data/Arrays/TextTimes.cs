namespace GpIdent.Data;

/// <summary>Reads a vector of dates or clock times that a binary file holds as text.</summary>
internal static class TextTimes
{
    private const string Type = "time";
    private const int LongestItem = 1024;

    /// <summary>The vector in seconds since its earliest time. Null unless its first text is a time.</summary>
    /// <param name="variable">An array of texts.</param>
    /// <param name="open">Opens a stream of them.</param>
    /// <param name="itemSize">The bytes of each.</param>
    /// <param name="decode">Turns those into text.</param>
    public static Variable? Of(Variable variable, Func<Stream> open, long itemSize, Func<byte[], string> decode)
    {
        IEnumerable<string> Texts()
        {
            using var items = open();
            var item = new byte[itemSize];
            for (long i = 0; i < variable.Size; i++)
            {
                items.ReadExactly(item);

                // The weather model WRF joins date and clock with an underscore.
                yield return decode(item).Trim('\0', ' ').Replace('_', ' ');
            }
        }

        if (variable is not { Rank: 1, Size: > 1 } || itemSize is 0 or > LongestItem || !TimeText.IsTime(Texts().First()))
        {
            return null;
        }

        var times = TimeText.Vector(variable.Name, (long)variable.Size, () => [.. Texts()]);
        return variable with { Type = Type, Unit = times.Unit, DeclaredAxis = times.DeclaredAxis, Open = times.Open, Epoch = times.Epoch };
    }

    /// <summary>Where a file also has its times as numbers, those count, and the texts are only labels.</summary>
    public static Contents YieldToNumbers(Contents contents)
    {
        if (!contents.Variables.Any(variable => variable.Type == Type))
        {
            return contents;
        }

        var numeric = contents.Variables.Where(variable => variable is { IsNumeric: true, Type: not Type }
            && (variable.DeclaredAxis ?? AxisNames.Suggested(variable.ShortName)) == "t" && variable.Rank == 1)
                .Select(time => time.Size).ToHashSet();
        return contents with
        {
            Variables = [.. contents.Variables.Select(variable =>
                variable.Type == Type && numeric.Contains(variable.Size) ? variable with { Type = "text", Open = null } : variable)],
        };
    }
}
