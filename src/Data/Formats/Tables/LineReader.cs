namespace GpIdent.Data;

/// <summary>Hands out lines with any ending, without a string for each and without taking in an endless one.</summary>
internal sealed class LineReader(TextReader text)
{
    private char[] buffer = new char[1 << 16];
    private int start, end;
    private bool isAfterReturn;

    /// <summary>The number of the last line, from 1.</summary>
    public int Number { get; private set; }

    /// <summary>Whether the last line had no ending.</summary>
    public bool EndedAbruptly { get; private set; }

    /// <summary>Gives the next line, which stays valid until the next call.</summary>
    public bool TryRead(out ReadOnlySpan<char> line)
    {
        for (var searched = 0; ;)
        {
            if (isAfterReturn && start < end)
            {
                (start, isAfterReturn) = (start + (buffer[start] == '\n' ? 1 : 0), false);
            }

            var found = buffer.AsSpan(start + searched, end - start - searched).IndexOfAny('\r', '\n');
            searched = found < 0 ? end - start : searched + found;
            if (found >= 0 || !Refill())
            {
                line = buffer.AsSpan(start, searched);
                isAfterReturn = found >= 0 && buffer[start + searched] == '\r';
                start += searched + (found < 0 ? 0 : 1);
                EndedAbruptly |= found < 0 && searched > 0;
                Number++;
                return found >= 0 || searched > 0;
            }
        }
    }

    private bool Refill()
    {
        Array.Copy(buffer, start, buffer, 0, end - start);
        (start, end) = (0, end - start);
        if (end == buffer.Length)
        {
            Array.Resize(ref buffer, end < Limits.LineLength ? 2 * end : throw new InputException(
                $"Line {Number + 1} is over {Wording.Count(Limits.LineLength)} characters long, which is the limit. "
                + "Check that the file is a table."));
        }

        var count = text.Read(buffer, end, buffer.Length - end);
        end += count;
        return count > 0;
    }
}
