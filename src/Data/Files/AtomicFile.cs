using System.Text;

namespace GpIdent.Data;

/// <summary>Writes a file whole or not at all: a failure or a kill leaves the earlier file as it was.</summary>
internal static class AtomicFile
{
    /// <summary>Writes UTF-8 without a byte-order mark.</summary>
    public static void WriteAllText(string path, string text) => Write(path, stream => stream.Write(Encoding.UTF8.GetBytes(text)));

    /// <summary>Fills a hidden file beside the target, then renames it. Missing folders are created.</summary>
    /// <exception cref="InputException">The path cannot be written to.</exception>
    public static void Write(string path, Action<Stream> write)
    {
        var (stream, target) = CreateDraft(path);
        var draft = stream.Name;
        try
        {
            using (stream)
            {
                write(stream);
                if (stream.CanWrite)
                {
                    stream.Flush(flushToDisk: true);
                }
            }

            File.Move(draft, target, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    private static (FileStream Draft, string Target) CreateDraft(string path)
    {
        if (Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
        {
            throw new InputException($"{path} is a folder. Give the name of a file to write.");
        }

        try
        {
            var target = new FileInfo(path);
            var final = target.LinkTarget is null ? target.FullName : target.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
            if (final.StartsWith("/dev/", StringComparison.Ordinal) && !final.StartsWith("/dev/shm/", StringComparison.Ordinal))
            {
                throw new InputException($"{path} is a device, which cannot be replaced whole. Give the name of a file to write.");
            }

            var folder = Directory.CreateDirectory(Path.GetDirectoryName(final)!).FullName;
            return (new FileStream(Path.Combine(folder, $".{Path.GetRandomFileName()}.part"), FileMode.CreateNew), final);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"\"{path}\" cannot be written: {failure.Message} Choose another place.", failure);
        }
    }
}
