using System.IO.Compression;

namespace GpIdent.Data;

/// <summary>A file of any format inside gzip, zstd or zip. It is unpacked to a temporary file, since most formats need to seek.</summary>
internal static class PackedFile
{
    /// <param name="packing">The name of the packing.</param>
    /// <param name="unpacked">The file inside.</param>
    /// <param name="packedBytes">The size of the file around it.</param>
    /// <param name="open">Opens the copy at a path.</param>
    /// <param name="cancellation">Stops the unpacking.</param>
    public static Contents Read(
        string packing, Stream unpacked, long packedBytes, Func<string, Contents> open, CancellationToken cancellation)
    {
        var copy = new Copy();
        try
        {
            var block = new byte[1 << 16];
            var most = Math.Min(Limits.FileBytes, Limits.MostUnpacked(packedBytes));
            for (int count; (count = unpacked.Read(block)) > 0;)
            {
                cancellation.ThrowIfCancellationRequested();
                if (copy.Append(block.AsMemory(0, count)) > most)
                {
                    throw new InputException(
                        $"It is too large for its file: {Wording.Bytes(packedBytes)} unpack to over {Wording.Bytes(most)}, "
                        + "which is the limit. Unpack it first.");
                }
            }

            var contents = open(copy.Name);
            copy.Reader = contents;
            return contents with { Format = $"{contents.Format}, in {packing}", Resource = copy };
        }
        catch
        {
            copy.Dispose();
            throw;
        }
    }

    /// <summary>The one entry that is no folder, hidden file or accompanying document.</summary>
    public static ZipArchiveEntry OnlyFile(ZipArchive archive)
    {
        static bool IsDocument(string name) => Path.GetExtension(name) is ".md" or ".pdf" or ".html" or ".json" or ".xml"
            || Path.GetFileNameWithoutExtension(name) is "readme" or "license" or "licence";
        var files = archive.Entries.Where(entry => entry.Name is not ("" or ['.', ..])).ToList();
        return (files.Count > 1 ? files.FindAll(entry => !IsDocument(entry.Name.ToLowerInvariant())) : files) is [var only]
            ? only
            : throw new InputException(
                $"It is a zip archive of {Wording.List(files.Select(entry => Wording.Quote(entry.FullName)), 4)}, "
                + "and not of one data file. Unpack it, and name the file or folder to read.");
    }

    /// <summary>A file that only its owner can read, and that is deleted when it is closed.</summary>
    private sealed class Copy : IDisposable
    {
        private readonly FileStream file = OnDisk(() => new FileStream(
            Path.GetTempFileName(), FileMode.Open, FileAccess.Write, FileShare.ReadWrite | FileShare.Delete, 0, FileOptions.DeleteOnClose));

        public string Name => file.Name;

        public Contents? Reader { get; set; }

        /// <returns>The length so far.</returns>
        public long Append(ReadOnlyMemory<byte> bytes) => OnDisk(() =>
        {
            file.Write(bytes.Span);
            return file.Position;
        });

        public void Dispose()
        {
            Reader?.Dispose();
            file.Dispose();
        }

        private static T OnDisk<T>(Func<T> work)
        {
            try
            {
                return work();
            }
            catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
            {
                throw new InputException(
                    $"It cannot be unpacked into {Path.GetTempPath()}: {failure.Message.TrimEnd('.')}. Set TMPDIR to a folder with room.",
                    failure);
            }
        }
    }
}
