using System.IO.Compression;
using System.IO.Hashing;

namespace GpIdent.Data;

/// <summary>An entry whose checksum is compared once its last byte is read, which <see cref="ZipArchive"/> leaves undone.</summary>
internal sealed class CheckedEntry(ZipArchiveEntry entry) : ForwardStream(Open(entry))
{
    private readonly Crc32 checksum = new();

    public override int Read(Span<byte> buffer)
    {
        var count = base.Read(buffer);
        checksum.Append(buffer[..count]);
        var isAtEnd = Position >= entry.Length || (count == 0 && !buffer.IsEmpty);
        return isAtEnd && checksum.GetCurrentHashAsUInt32() != entry.Crc32
            ? throw new InvalidDataException($"the checksum of {Wording.Printable(entry.FullName)} is wrong")
            : count;
    }

    private static Stream Open(ZipArchiveEntry entry)
    {
        try
        {
            return entry.IsEncrypted ? throw new NotSupportedException("it is locked with a password. Unpack it first") : entry.Open();
        }
        catch (InvalidDataException failure) when (failure.Message.Contains("compress", StringComparison.Ordinal))
        {
            throw new NotSupportedException("it is zipped with another method than deflate. Unpack it first", failure);
        }
    }
}
