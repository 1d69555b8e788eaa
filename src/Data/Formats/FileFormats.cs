using System.IO.Compression;

namespace GpIdent.Data;

/// <summary>Tells a file's format from its content, and opens it.</summary>
internal static class FileFormats
{
    private const string NamedFile = "file";

    public static Contents Open(string path, ReadOptions options, RunContext context)
    {
        var (head, length) = Head(path);
        var contents = head.AsSpan().StartsWith(NpyFormat.Magic) ? new("NumPy .npy", NpyFormat.Read("array", () => InputFile.Open(path), length))
            : head.AsSpan().StartsWith("PK\x03\x04"u8) || head.AsSpan().StartsWith("PK\x05\x06"u8) ? OpenArchive(path, length)
            : Mat5Format.IsHeader(head) ? Mat5Format.Read(path)
            : throw new InputException("Its format is not recognised. Save it as .npy, .npz or .mat.");
        return contents with { Variables = [.. contents.Variables.Select(variable => variable with { FileBytes = length })] };
    }

    /// <summary>Runs work on a file, so that each of its faults is an <see cref="InputException"/> that names it.</summary>
    public static T Guard<T>(string path, Func<T> work)
    {
        InputException Fault(string message, Exception cause) => new(message, cause) { Data = { [NamedFile] = path } };
        try
        {
            return work();
        }
        catch (InputException failure) when (!failure.Data.Contains(NamedFile))
        {
            throw Fault(failure.Message.Contains(path, StringComparison.Ordinal) && !File.Exists(path) ? failure.Message : $"{path}: {failure.Message}", failure);
        }
        catch (Exception failure) when (failure is InvalidDataException or EndOfStreamException or OverflowException)
        {
            var cause = failure is EndOfStreamException ? "it ends too early" : failure.Message.TrimEnd('.');
            throw Fault($"{path} is cut off or damaged: {cause}. Copy or save it again.", failure);
        }
        catch (IOException failure)
        {
            throw Fault($"{path} cannot be read: {failure.Message.TrimEnd('.')}. Copy or save it again.", failure);
        }
    }

    private static (byte[] Head, long Length) Head(string path)
    {
        using var file = InputFile.Open(path);
        return !file.CanSeek ? throw new InputException("It is a pipe, which cannot be read twice. Save the data to a file first.")
            : file.Length == 0 ? throw new InputException("The file is empty (0 bytes). Copy or save it again.")
            : file.Length > Limits.FileBytes
                ? throw new InputException($"It is {Wording.Bytes(file.Length)} long, and the limit is {Wording.Bytes(Limits.FileBytes)}. Crop or thin the data.")
            : (file.Head(4096), file.Length);
    }

    private static Contents OpenArchive(string path, long length)
    {
        var file = InputFile.Open(path);
        try
        {
            return NpzFormat.Read(new ZipArchive(file, ZipArchiveMode.Read), length);
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }
}
