using System.Text;

namespace GpIdent.Reports;

/// <summary>Writes command lines that a POSIX shell reads back as the same arguments.</summary>
internal static class Shell
{
    /// <summary>A whole command.</summary>
    public static string Quote(IEnumerable<string> arguments) => string.Join(' ', arguments.Select(Quote));

    /// <summary>One argument, quoted only where it needs to be.</summary>
    public static string Quote(string argument)
    {
        if (argument.Length > 0 && argument.All(character => char.IsAsciiLetterOrDigit(character) || "_-+=.,:/@%".Contains(character)))
        {
            return argument;
        }

        if (!argument.Any(PlainText.IsHazard))
        {
            return "'" + argument.Replace("'", @"'\''", StringComparison.Ordinal) + "'";
        }

        // Control characters survive neither display nor pasting, so they go as octal bytes between dollar quotes.
        var quoted = new StringBuilder("$'");
        foreach (var code in Encoding.UTF8.GetBytes(argument))
        {
            _ = code is < 0x20 or > 0x7e or (byte)'\'' or (byte)'\\'
                ? quoted.Append('\\').Append(Convert.ToString(code, 8).PadLeft(3, '0'))
                : quoted.Append((char)code);
        }

        return quoted.Append('\'').ToString();
    }
}
