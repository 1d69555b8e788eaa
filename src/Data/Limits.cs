using GpIdent.Numerics;

namespace GpIdent.Data;

/// <summary>Bounds on what a file may ask for. Each is checked before the memory is taken.</summary>
internal static class Limits
{
    public const long FileBytes = 256L << 30;
    public const long TableBytes = 16L << 30;
    public const long DocumentBytes = 64L << 20;
    public const int StructureBytes = 256 << 20;
    public const int LineLength = 16 << 20;
    public const int Values = 2_000_000_000;
    public const int Nesting = 32;
    public const int Variables = 100_000;

    /// <summary>Any file may unpack to this many bytes; a larger one to <see cref="UnpackedRatio"/> times its size.</summary>
    public const long UnpackedBytes = 192L << 20;
    public const int UnpackedRatio = 500;

    /// <summary>Refuses arrays that are too long for .NET or too large for this machine.</summary>
    public static void RequireRoom(string what, double values, int arrays = 1, int itemSize = sizeof(double))
    {
        var (bytes, memory) = (values * arrays * itemSize, LargeArrays.AvailableBytes);
        if (values > Values)
        {
            throw new InputException(
                $"{what} is too large: {Wording.Count(values)} values ({Wording.Bytes(bytes)}), and the limit is {Wording.Count(Values)}. "
                + "If the header is not damaged, crop or thin the data.");
        }

        if (bytes > memory)
        {
            throw new InputException(
                $"{what} needs {Wording.Bytes(bytes)} of memory, and there is {Wording.Bytes(memory)}. Crop or thin the data.");
        }
    }

    public static double MostUnpacked(long fileBytes) => Math.Max(UnpackedBytes, (double)UnpackedRatio * fileBytes);

    /// <summary>Refuses a small file that claims to hold a great deal.</summary>
    public static void RequireUnpackable(string what, double bytes, long fileBytes)
    {
        if (bytes > MostUnpacked(fileBytes))
        {
            throw new InputException(
                $"{what} is too large for its file: it claims to unpack to {Wording.Bytes(bytes)} from {Wording.Bytes(fileBytes)}, "
                + $"and the limit is {UnpackedRatio} times the file's size. If the header is not damaged, save it without compression.");
        }
    }

    public static void RequireShallow(string name, int depth, int variables)
    {
        if (depth > Nesting)
        {
            throw new InputException(
                $"{Wording.Quote(name)} is nested more than {Nesting} levels deep, which is the limit. Save the arrays on their own.");
        }

        if (variables > Variables)
        {
            throw new InputException(
                $"It holds more than {Wording.Count(Variables)} variables, which is the limit. Save the arrays on their own.");
        }
    }
}
