using System.IO.Compression;
using GpIdent.Data.Hdf5;
using GpIdent.Numerics;

namespace GpIdent.Data;

/// <summary>Tells a file's format from its content, and opens it.</summary>
internal static class FileFormats
{
    private const string NamedFile = "file";

    public static Contents Open(string path, ReadOptions options, RunContext context)
    {
        var contents = Open(path, options, context, packedBytes: null);
        if (options.Fields.Count == 0 && contents.Faults is { } faults)
        {
            context.Warn("unreadable-variable", $"{faults} The equation is sought without it.");
        }

        return contents;
    }

    /// <summary>What is wrong with a damaged file, where the framework's own words would mislead.</summary>
    public static string CauseOf(Exception failure) => failure switch
    {
        EndOfStreamException => "it ends too early",
        _ when failure.Message.Contains("End of Central Directory", StringComparison.OrdinalIgnoreCase) => "it ends too early",
        _ when failure.Message.Contains("unsupported compression", StringComparison.Ordinal) => "it cannot be unpacked",
        _ => failure.Message.TrimEnd('.'),
    };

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
            throw Fault($"{path} is cut off or damaged: {CauseOf(failure)}. Copy or save it again.", failure);
        }
        catch (NotSupportedException failure)
        {
            throw Fault($"{path} cannot be read: {failure.Message.TrimEnd('.')}.", failure);
        }
        catch (Exception failure) when (failure.GetBaseException() is OutOfMemoryException)
        {
            var memory = Wording.Bytes(LargeArrays.AvailableBytes);
            throw Fault($"{path} needs more memory than the {memory} that there is. Crop or thin the data.", failure);
        }
        catch (IOException failure)
        {
            throw Fault($"{path} cannot be read: {failure.Message.TrimEnd('.')}. Copy or save it again.", failure);
        }
    }

    /// <summary>Opens a file. If it was unpacked from another, <paramref name="packedBytes"/> is the size of that one.</summary>
    private static Contents Open(string path, ReadOptions options, RunContext context, long? packedBytes)
    {
        var (head, length) = Head(path);
        Contents Unpack(string packing, Stream unpacked)
        {
            using var stream = unpacked;
            return packedBytes is null
                ? PackedFile.Read(packing, stream, length, copy => Open(copy, options, context, length), context.Cancellation)
                : throw new InputException("It is packed twice. Unpack it first.");
        }

        var contents = head switch
        {
            _ when head.AsSpan().StartsWith(NpyFormat.Magic) =>
                new("NumPy .npy", NpyFormat.Read("array", () => InputFile.Open(path), length)),
            [(byte)'P', (byte)'K', 3 or 5, 4 or 6, ..] =>
                OpenArchive(path, packedBytes ?? length, options, context, entry => Unpack("zip", entry)),
            [0x1F, 0x8B, 8, ..] => Unpack("gzip", new Gzip(InputFile.Open(path))),
            [0x28, 0xB5, 0x2F, 0xFD, ..] => Unpack("zstd", Zstd.Open(InputFile.Open(path))),
            [0xD0, 0xCF, 0x11, 0xE0, ..] => ExcelFormat.Read(path, options, context),
            [(byte)'I', (byte)'I', 42 or 43, 0, ..] or [(byte)'M', (byte)'M', 0, 42 or 43, ..] =>
                TiffFormat.Read(path, options, context.Cancellation),
            [(byte)'P', (byte)'A', (byte)'R', (byte)'1', 0x15, ..] => ParquetFormat.Read(path, packedBytes ?? length, options, context),
            _ when Mat5Format.IsHeader(head) => Mat5Format.Read(path),
            _ when NetCdf3Format.IsHeader(head) => TextTimes.YieldToNumbers(NetCdf3Format.Read(path)),
            _ when Hdf5File.FindOrigin(path) is { } origin => TextTimes.YieldToNumbers(
                Hdf5Format.Read(path, origin, isMatlab: head.AsSpan().StartsWith("MATLAB"u8), context.Cancellation)),
            _ when Mat4Format.IsHeader(head) => Mat4Format.Read(path),
            _ when ForeignFormats.Recognise(head) is { } fault => throw fault,
            _ => OpenText(path, options, context),
        };
        List<Variable> Bounded(IEnumerable<Variable> variables) => [.. variables.Select(variable => variable with { FileBytes = length })];
        return contents with { Variables = Bounded(contents.Variables), Aliases = Bounded(contents.Aliases) };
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

    /// <summary>An .npz, a workbook, or a zip archive around one file.</summary>
    private static Contents OpenArchive(string path, long length, ReadOptions options, RunContext context, Func<Stream, Contents> unpack)
    {
        Contents? arrays = null;
        var file = InputFile.Open(path);
        try
        {
            var archive = new ZipArchive(file, ZipArchiveMode.Read);
            if (archive.Entries.Any(entry => entry.FullName.StartsWith("xl/", StringComparison.Ordinal)))
            {
                Limits.RequireUnpackable("The workbook", archive.Entries.Sum(entry => (double)entry.Length), length);
                return ExcelFormat.Read(path, options, context);
            }

            return archive.Entries.Any(NpzFormat.IsArray)
                ? arrays = TextTimes.YieldToNumbers(NpzFormat.Read(archive))
                : unpack(new CheckedEntry(PackedFile.OnlyFile(archive)));
        }
        finally
        {
            if (arrays is null)
            {
                file.Dispose();
            }
        }
    }
}
