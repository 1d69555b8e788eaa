namespace GpIdent.Data;

/// <summary>Opens a file that the user named, and says why when it cannot.</summary>
internal static class InputFile
{
    public static FileStream Open(string path)
    {
        if (Directory.Exists(path))
        {
            throw new InputException($"{path} is a folder. Name a file.");
        }

        FileStream stream;
        try
        {
            stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        }
        catch (Exception failure) when (failure is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new InputException($"The file \"{path}\" does not exist. Check its name and folder.", failure);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path} cannot be opened: {failure.Message} Check its permissions.", failure);
        }

        return stream;
    }

    /// <summary>Up to <paramref name="count"/> bytes from the start. The stream is left at its start.</summary>
    public static byte[] Head(this Stream stream, int count)
    {
        var head = new byte[Math.Min(count, stream.Length)];
        stream.Position = 0;
        stream.ReadExactly(head);
        stream.Position = 0;
        return head;
    }

    /// <summary>Moves forward in a stream that may be unable to seek.</summary>
    public static void Skip(this Stream stream, long count)
    {
        if (stream.CanSeek)
        {
            stream.Position += count;
            return;
        }

        Span<byte> scrap = stackalloc byte[4096];
        for (; count > 0; count -= scrap.Length)
        {
            stream.ReadExactly(scrap[..(int)Math.Min(count, scrap.Length)]);
        }
    }
}
