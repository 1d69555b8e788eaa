using System.IO.Compression;

namespace GpIdent.Data;

/// <summary>Tells a file's format from its content, and opens it.</summary>
internal static class FileFormats
{
    private const string NamedFile = "file";

    public static Contents Open(string path, ReadOptions options, RunContext context)
    {
        var (head, length) = Head(path);
        var contents = head switch
        {
            _ when head.AsSpan().StartsWith(NpyFormat.Magic) =>
                new("NumPy .npy", NpyFormat.Read("array", () => InputFile.Open(path), length)),
            [(byte)'P', (byte)'K', 3 or 5, 4 or 6, ..] => OpenArchive(path, length) ?? ExcelFormat.Read(path, options, context),
            [0xD0, 0xCF, 0x11, 0xE0, ..] => ExcelFormat.Read(path, options, context),
            _ when Mat5Format.IsHeader(head) => Mat5Format.Read(path),
            _ when NetCdf3Format.IsHeader(head) => NetCdf3Format.Read(path),
            _ when Hdf5Signature.IsIn(path) => Hdf5Format.Read(path, isMatlab: head.AsSpan().StartsWith("MATLAB"u8), context.Cancellation),
            _ when ForeignFormats.Recognise(head) is { } fault => throw fault,
            _ => OpenText(path, options, context),
        };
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
            var isNamed = !File.Exists(path) && failure.Message.Contains(path, StringComparison.Ordinal);
            throw Fault(isNamed ? failure.Message : $"{path}: {failure.Message}", failure);
        }
        catch (Exception failure) when (failure is InvalidDataException or EndOfStreamException or OverflowException)
        {
            // The framework's words for a zip without its index and for a corrupt deflate stream would mislead.
            var cause = failure switch
            {
                EndOfStreamException => "it ends too early",
                _ when failure.Message.Contains("End of Central Directory", StringComparison.OrdinalIgnoreCase) => "it ends too early",
                _ when failure.Message.Contains("unsupported compression", StringComparison.Ordinal) => "it cannot be unpacked",
                _ => failure.Message.TrimEnd('.'),
            };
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
        return file switch
        {
            { CanSeek: false } => throw new InputException("It is a pipe, which cannot be read twice. Save the data to a file first."),
            { Length: 0 } => throw new InputException("The file is empty (0 bytes). Copy or save it again."),
            { Length: > Limits.FileBytes } => throw new InputException(
                $"It is {Wording.Bytes(file.Length)} long, and the limit is {Wording.Bytes(Limits.FileBytes)}. Crop or thin the data."),
            _ => (file.Head(4096), file.Length),
        };
    }

    private static Contents OpenText(string path, ReadOptions options, RunContext context)
    {
        var text = TextFormat.Read(path, options, context);
        return text?.Variables.Any(variable => variable.Size > 1) == true
            ? text
            : throw ForeignFormats.Unrecognised(path, text is not null);
    }

    /// <summary>The arrays of an .npz. Null for a workbook.</summary>
    private static Contents? OpenArchive(string path, long length)
    {
        Contents? contents = null;
        var file = InputFile.Open(path);
        try
        {
            var archive = new ZipArchive(file, ZipArchiveMode.Read);
            if (archive.Entries.Any(entry => entry.FullName.StartsWith("xl/", StringComparison.Ordinal)))
            {
                Limits.RequireUnpackable("The workbook", archive.Entries.Sum(entry => (double)entry.Length), length);
                return null;
            }

            return contents = archive.Entries.Any(NpzFormat.IsArray) ? NpzFormat.Read(archive, length) : throw new InputException(
                $"It is a zip archive of {Wording.List(archive.Entries.Select(entry => Wording.Quote(entry.FullName)), 4)}, "
                + "with no NumPy array or Excel sheet. Unpack it, or save the data as .npz, .xlsx or .csv.");
        }
        finally
        {
            if (contents is null)
            {
                file.Dispose();
            }
        }
    }
}
