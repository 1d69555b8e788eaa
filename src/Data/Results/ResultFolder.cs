using System.Text;

namespace GpIdent.Data;

/// <summary>A result on disk: <c>result.json</c>, <c>coefficients.npz</c> and, where there is one, <c>report.html</c>.</summary>
public static class ResultFolder
{
    internal const int FormatVersion = 1;
    internal const string DocumentFile = "result.json";
    internal const string ArraysFile = "coefficients.npz";
    internal const string ReportFile = "report.html";

    // The document goes last, so a script that waits for it finds the others in place.
    internal static readonly IReadOnlyList<string> Files = [ReportFile, ArraysFile, DocumentFile];

    /// <summary>
    /// Writes a result whole or not at all. An earlier result in the folder is replaced, its report included, and all other
    /// files stay. The same result always gives the same bytes.
    /// </summary>
    /// <param name="result">What to save.</param>
    /// <param name="folder">Where to save it. It is created if need be.</param>
    /// <param name="reportHtml">The text of <c>report.html</c>, or null for none.</param>
    /// <param name="cancellation">Stops the writing and leaves the folder as it was.</param>
    /// <exception cref="InputException">The folder cannot be written to.</exception>
    /// <exception cref="ArgumentException">A coefficient is not finite or does not fit the grid.</exception>
    public static void Save(Identification result, string folder, string? reportHtml = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(result);
        var document = ResultWriter.Describe(result);
        using var transaction = Begin(folder, cancellation);
        transaction.Write(ArraysFile, stream => ResultWriter.WriteArrays(stream, result, document.Fingerprint, cancellation));
        transaction.Write(DocumentFile, stream => ResultJson.Write(stream, document));
        if (reportHtml is not null)
        {
            transaction.Write(ReportFile, stream => stream.Write(Encoding.UTF8.GetBytes(reportHtml)));
        }

        cancellation.ThrowIfCancellationRequested();
        transaction.Commit(Files);
    }

    /// <summary>Reads a result back, with the values that were saved.</summary>
    /// <param name="folder">The folder, or the <c>result.json</c> in it.</param>
    /// <exception cref="InputException">The folder is absent, damaged or of a newer format.</exception>
    public static Identification Load(string folder)
    {
        folder = FolderOf(folder);
        try
        {
            var document = ResultJson.Read(ReadDocument(Existing(folder, DocumentFile)));
            using var arrays = new NpzReader(Existing(folder, ArraysFile));
            return new ResultReader(document, arrays).Read();
        }
        catch (NotSupportedException fault)
        {
            throw new InputException($"The result in \"{folder}\" {fault.Message}. Update GpIdent to read it.", fault);
        }
        catch (Exception fault) when (fault is InvalidDataException or InputException)
        {
            throw new InputException(
                $"The result in \"{folder}\" is damaged: {fault.Message.TrimEnd('.')}. Restore it, or run identify again with --out.",
                fault);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"The result in \"{folder}\" cannot be read: {fault.Message}", fault);
        }
    }

    /// <summary>Refuses now a folder that <see cref="Save"/> would refuse after the work. It leaves nothing behind.</summary>
    internal static void RequireWritable(string folder, CancellationToken cancellation) => Begin(folder, cancellation).Dispose();

    /// <summary>The text of a saved result's report, or null if it has none.</summary>
    internal static string? ReadReport(string folder) =>
        FolderTransaction.Locate(FolderOf(folder), ReportFile) is var path && File.Exists(path) ? File.ReadAllText(path) : null;

    private static FolderTransaction Begin(string folder, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(folder);
        var obstacle = string.IsNullOrWhiteSpace(folder) ? "the name is empty."
            : File.Exists(folder) ? "it is a file, not a folder."
            : Files.FirstOrDefault(name => Directory.Exists(Path.Combine(folder, name))) is { } taken ? $"its {taken} is a folder."
            : null;
        try
        {
            return obstacle is null ? FolderTransaction.Begin(folder, cancellation) : throw new IOException(obstacle);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"The result cannot be written to \"{folder}\": {fault.Message} Choose another folder.", fault);
        }
    }

    private static string FolderOf(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        var folder = Path.GetFileName(path) == DocumentFile && File.Exists(path) ? Path.GetDirectoryName(Path.GetFullPath(path))! : path;
        var problem = File.Exists(folder) ? "is a file, not a result folder"
            : !Directory.Exists(folder) ? "does not exist"
            : !File.Exists(FolderTransaction.Locate(folder, DocumentFile)) ? $"holds no {DocumentFile}"
            : null;
        return problem is null
            ? folder
            : throw new InputException($"\"{path}\" {problem}. Give the folder that identify wrote with --out.");
    }

    private static string Existing(string folder, string name) =>
        FolderTransaction.Locate(folder, name) is var path && File.Exists(path)
            ? path
            : throw new InvalidDataException($"{name} is missing");

    // A weight per grid line can make the document larger than a settings file may be.
    private static string ReadDocument(string path)
    {
        const int MostBytes = 1 << 29;
        using var file = File.OpenRead(path);
        using var reader = file.Length <= MostBytes
            ? TextFile.Open(file)
            : throw new InvalidDataException($"{DocumentFile} is over 512 MB");
        return reader.ReadToEnd();
    }
}
