using System.Buffers;
using System.Globalization;

namespace GpIdent.Data;

/// <summary>What a number shows about the decimal mark of its file.</summary>
internal enum Mark
{
    None,
    Point,
    Comma,

    /// <summary>Like 1.234: read as a fraction, but a thousand times more if the file has decimal commas.</summary>
    PointOrGroup,

    /// <summary>Like 1,234: read as a fraction, but a thousand times more if the file has decimal points.</summary>
    CommaOrGroup,
}

/// <summary>Numbers as programs and people write them.</summary>
internal static class NumberText
{
    private const NumberStyles Plain = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
    private const int Longest = 400;

    private static readonly SearchValues<char> Spaces = SearchValues.Create(" '’\u00A0\u202F\u2009");

    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> Missing = new HashSet<string>(
        [
            "nan", "-nan", "+nan", "-nan(ind)", "na", "n/a", "n.a.", "<na>", "nat", "null", "none", "nil", "missing", "\\n",
            "-", "--", "---", "–", "—", "?", ".", "inf", "-inf", "+inf", "infinity", "-infinity", "+infinity", "∞", "-∞",
            "#n/a", "#na", "#nv", "#div/0!", "#value!", "#num!", "#ref!", "#name?", "#null!",
        ],
        StringComparer.OrdinalIgnoreCase).GetAlternateLookup<ReadOnlySpan<char>>();

    /// <summary>Reads a trimmed cell. A word for a missing value, or Fortran's asterisks, gives NaN.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out double value, out Mark mark)
    {
        if (text.Length > 0 && char.IsAsciiDigit(text[^1]) && double.TryParse(text, Plain, NumberFormatInfo.InvariantInfo, out value))
        {
            mark = MarkOf(text, '.');
            return true;
        }

        (value, mark) = (double.NaN, Mark.None);
        return text.Length is > 0 and < Longest
            && (Missing.Contains(text) || !text.ContainsAnyExcept('*') || TryUnusual(text, out value, out mark));
    }

    private static bool TryUnusual(ReadOnlySpan<char> text, out double value, out Mark mark)
    {
        (value, mark) = (double.NaN, Mark.None);

        // Keyboards for Chinese and Japanese type wide forms of digits and signs.
        if (text.ContainsAnyInRange('０', '９'))
        {
            return TryParse(
                string.Concat(text.ToString().Select(c => c is >= '！' and <= '～' ? (char)(c - '！' + '!') : c)), out value, out mark);
        }

        var (points, commas) = (text.Count('.'), text.Count(','));
        var decimalMark = points > 0 && commas > 0 ? text[text.LastIndexOfAny('.', ',')] : commas == 1 || points > 1 ? ',' : '.';
        var groupMark = decimalMark == '.' ? ',' : '.';
        Span<char> plain = stackalloc char[2 * Longest];
        var (length, isGrouped, isFraction) = (0, false, false);
        for (var i = 0; i < text.Length; i++)
        {
            var letter = text[i] switch { '−' or '–' => '-', 'd' or 'D' => 'e', var other => other };
            if (letter == groupMark || Spaces.Contains(letter))
            {
                // A group mark stands between a digit and exactly three more, before the fraction.
                var digits = text[(i + 1)..].IndexOfAnyExceptInRange('0', '9');
                if (isFraction || i == 0 || !char.IsAsciiDigit(text[i - 1]) || (digits < 0 ? text.Length - i - 1 : digits) != 3
                    || (!isGrouped && !StartsGroups(text[..i])))
                {
                    return false;
                }

                isGrouped = true;
                continue;
            }

            if (letter is '+' or '-' && isFraction && i == text.Length - 4 && char.IsAsciiDigit(text[i - 1]))
            {
                // Fortran drops the letter before an exponent of three digits.
                plain[length++] = 'e';
            }

            isFraction |= letter == decimalMark;
            plain[length++] = letter == decimalMark ? '.' : letter;
        }

        mark = !isGrouped ? MarkOf(text, decimalMark) : points + commas == 0 ? Mark.None : decimalMark == '.' ? Mark.Point : Mark.Comma;
        return text[^1] != ',' && text.ContainsAnyInRange('0', '9')
            && double.TryParse(plain[..length], Plain, NumberFormatInfo.InvariantInfo, out value);
    }

    private static Mark MarkOf(ReadOnlySpan<char> text, char decimalMark)
    {
        var at = text.IndexOf(decimalMark);
        var couldGroup = at > 0 && at == text.Length - 4 && StartsGroups(text[..at])
            && !text[(at + 1)..].ContainsAnyExceptInRange('0', '9');
        var (firm, doubtful) = decimalMark == '.' ? (Mark.Point, Mark.PointOrGroup) : (Mark.Comma, Mark.CommaOrGroup);
        return at < 0 ? Mark.None : couldGroup ? doubtful : firm;
    }

    private static bool StartsGroups(ReadOnlySpan<char> text) =>
        text.TrimStart("+-−–") is { Length: >= 1 and <= 3 } digits && digits[0] != '0';
}
