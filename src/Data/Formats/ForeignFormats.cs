namespace GpIdent.Data;

/// <summary>Says what a file is when it is none of the formats that are read.</summary>
internal static class ForeignFormats
{
    private const string Advice = "Save the data as .npy, .npz, .mat, .h5, .nc, .tif, .parquet, .csv or .xlsx.";

    /// <summary>The fault of a file whose first bytes give it away. Null for any other.</summary>
    public static Exception? Recognise(ReadOnlySpan<byte> head)
    {
        if ((head.StartsWith("MATLAB "u8) && head.IndexOf("MAT-file"u8) > 0) || NpyFormat.Magic.StartsWith(head))
        {
            return new EndOfStreamException();
        }

        var description = head.TrimStart(" \r\n\t"u8) switch
        {
            [(byte)'B', (byte)'Z', (byte)'h', ..] or [0xFD, (byte)'7', ..] or [(byte)'7', (byte)'z', 0xBC, 0xAF, ..] =>
                "compressed with bzip2, xz or 7-Zip. Unpack it first, or use gzip.",
            _ when head.Length > 512 && head[257..].StartsWith("ustar"u8) => "a tar archive. Unpack it first.",
            [0x0E, 0x03, 0x13, 0x01, ..] => "an HDF4 file, which is not read. Convert it with h4toh5.",
            [0x89, (byte)'P', (byte)'N', (byte)'G', ..] or [0xFF, 0xD8, 0xFF, ..] =>
                "a PNG or JPEG image. Save the frames as a TIFF stack.",
            [0x80, >= 2 and <= 5, ..] => $"a Python pickle, which is refused because loading one can run code. {Advice}",
            [(byte)'<', (byte)'!' or (byte)'?' or (byte)'h' or (byte)'H', ..] =>
                "a web page or XML, not data. If it was downloaded, fetch the raw file instead.",
            [(byte)'{', ..] => $"JSON, which is not read as data. {Advice}",
            _ when head.StartsWith("version https://git-lfs"u8) => "a Git LFS pointer, not the data. Fetch them with git lfs pull.",
            _ when head.StartsWith("ARROW1"u8) => "an Arrow or Feather file, which is not read. Save the table as Parquet.",
            _ => null,
        };
        return description is null ? null : new InputException($"It is {description}");
    }

    public static InputException Unrecognised(string path, bool isText)
    {
        var extension = Path.GetExtension(path).ToLowerInvariant();
        var promised = extension switch
        {
            ".npy" or ".npz" => "a NumPy file",
            ".mat" => "a MATLAB file",
            ".h5" or ".hdf5" => "an HDF5 file",
            ".nc" => "a NetCDF file",
            ".tif" or ".tiff" => "a TIFF file",
            ".parquet" => "a Parquet file",
            ".xlsx" or ".xls" => "an Excel workbook",
            _ => null,
        };
        var found = isText ? "text with no table of numbers" : "in no format that is recognised";
        return new(
            promised is null ? $"It is {found}. {Advice}" : $"It is named {extension}, but is not {promised}: it is {found}. {Advice}");
    }
}
