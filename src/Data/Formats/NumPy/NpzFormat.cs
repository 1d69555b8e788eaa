using System.IO.Compression;
using System.IO.Hashing;

namespace GpIdent.Data;

/// <summary>NumPy's .npz format: a zip archive of .npy files.</summary>
internal static class NpzFormat
{
    /// <summary>Starts the archive's comment where that names the dimensions. NumPy does not show it.</summary>
    public const string AxesMark = "gpident axes: ";

    public static Contents Read(ZipArchive archive, long fileBytes)
    {
        var axes = archive.Comment.StartsWith(AxesMark, StringComparison.Ordinal) ? archive.Comment[AxesMark.Length..].Split(',') : [];
        var variables = new List<Variable>();
        Limits.RequireShallow("", 0, archive.Entries.Count);
        foreach (var entry in archive.Entries.Where(IsArray))
        {
            var name = entry.FullName[..^4];
            Limits.RequireUnpackable(Wording.Printable(name), entry.Length, fileBytes);
            variables.AddRange(NpyFormat.Read(name, () => new CheckedEntry(entry), entry.Length));
        }

        return new Contents("NumPy .npz", [.. variables.Select(variable => axes.Length > 1 && variable.Shape.Length == axes.Length
            ? variable with { Dimensions = axes }
            : variable)], archive);
    }

    public static bool IsArray(ZipArchiveEntry entry) =>
        entry.FullName.EndsWith(".npy", StringComparison.Ordinal) && !entry.FullName.StartsWith("__MACOSX/", StringComparison.Ordinal);

    /// <summary>An entry whose checksum is compared once its last byte is read, which <see cref="ZipArchive"/> leaves undone.</summary>
    private sealed class CheckedEntry(ZipArchiveEntry entry) : ForwardStream(entry.Open())
    {
        private readonly Crc32 checksum = new();

        public override int Read(Span<byte> buffer)
        {
            var count = base.Read(buffer);
            checksum.Append(buffer[..count]);
            return Position >= entry.Length && checksum.GetCurrentHashAsUInt32() != entry.Crc32
                ? throw new InvalidDataException($"the checksum of {Wording.Printable(entry.FullName)} is wrong")
                : count;
        }
    }
}
