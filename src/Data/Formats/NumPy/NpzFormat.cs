using System.IO.Compression;

namespace GpIdent.Data;

/// <summary>NumPy's .npz format: a zip archive of .npy files.</summary>
internal static class NpzFormat
{
    /// <summary>Starts the archive's comment where that names the dimensions. NumPy does not show it.</summary>
    public const string AxesMark = "gpident axes: ";

    public static Contents Read(ZipArchive archive)
    {
        var axes = archive.Comment.StartsWith(AxesMark, StringComparison.Ordinal) ? archive.Comment[AxesMark.Length..].Split(',') : [];
        var variables = new List<Variable>();
        Limits.RequireShallow("", 0, archive.Entries.Count);
        foreach (var entry in archive.Entries.Where(IsArray))
        {
            var name = entry.FullName[..^4];
            try
            {
                variables.AddRange(NpyFormat.Read(name, () => new CheckedEntry(entry), entry.Length));
            }
            catch (Exception failure) when (Variable.IsOwnFault(failure))
            {
                variables.Add(NpyFormat.Named(name).Unreadable(failure));
            }

            Limits.RequireShallow("", 0, variables.Count);
        }

        return new Contents("NumPy .npz", [.. variables.Select(variable => axes.Length > 1 && variable.Shape.Length == axes.Length
            ? variable with { Dimensions = axes }
            : variable)], archive);
    }

    public static bool IsArray(ZipArchiveEntry entry) =>
        entry.FullName.EndsWith(".npy", StringComparison.Ordinal) && !entry.FullName.StartsWith("__MACOSX/", StringComparison.Ordinal);
}
