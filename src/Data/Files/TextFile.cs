using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace GpIdent.Data;

/// <summary>Reads text as editors and spreadsheets save it: UTF-8, UTF-16 or UTF-32, marked or not, or Windows-1252.</summary>
internal static class TextFile
{
    private const int SampleBytes = 1 << 20;

    /// <summary>The text of a configuration, problem or study, without a byte-order mark and with each line ended by \n.</summary>
    /// <exception cref="InputException">The file is absent, unreadable or too large.</exception>
    public static string ReadAllText(string path)
    {
        using var file = InputFile.Open(path);
        using var bytes = new MemoryStream();
        var block = new byte[1 << 14];
        for (int count; (count = file.Read(block)) > 0;)
        {
            bytes.Write(block, 0, count);
            if (bytes.Length > Limits.DocumentBytes)
            {
                throw new InputException(
                    $"{path} is over {Wording.Bytes(Limits.DocumentBytes)}, the limit for a settings file. "
                    + "Check that it is the right file.");
            }
        }

        using var reader = Open(bytes);
        return reader.ReadToEnd().TrimStart('\uFEFF').Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
    }

    /// <summary>A reader from the start of a seekable stream, which it leaves open.</summary>
    public static StreamReader Open(Stream stream) =>
        new(stream, EncodingOf(stream.Head(SampleBytes)), detectEncodingFromByteOrderMarks: true, bufferSize: 1 << 16, leaveOpen: true);

    private static Encoding EncodingOf(ReadOnlySpan<byte> head)
    {
        // Digits and Latin letters leave every other byte of UTF-16 zero.
        int evenZeros = 0, oddZeros = 0, pairs = Math.Min(head.Length, 512) / 2;
        for (var pair = 0; pair < pairs; pair++)
        {
            evenZeros += head[2 * pair] == 0 ? 1 : 0;
            oddZeros += head[(2 * pair) + 1] == 0 ? 1 : 0;
        }

        if (2 * Math.Abs(evenZeros - oddZeros) > pairs)
        {
            return oddZeros > evenZeros ? Encoding.Unicode : Encoding.BigEndianUnicode;
        }

        var isUtf8 = Utf8.IsValid(head)
            || (head.Length == SampleBytes
                && Utf8.ToUtf16(head, new char[head.Length], out _, out _, false, false) != OperationStatus.InvalidData);
        return isUtf8 ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
    }
}
