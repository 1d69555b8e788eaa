using System.Buffers.Binary;

namespace GpIdent.Data;

/// <summary>Recognises HDF5 without loading its library.</summary>
internal static class Hdf5Signature
{
    /// <summary>Whether the file has a superblock, at its start or after a user block such as MATLAB's.</summary>
    /// <exception cref="InvalidDataException">The file is shorter than its superblock says.</exception>
    public static bool IsIn(string path)
    {
        using var file = InputFile.Open(path);
        var block = new byte[64];
        for (long start = 0; start < file.Length; start = Math.Max(512, 2 * start))
        {
            file.Position = start;
            var count = file.ReadAtLeast(block, block.Length, throwOnEndOfStream: false);
            if (!block.AsSpan(0, count).StartsWith((ReadOnlySpan<byte>)[0x89, (byte)'H', (byte)'D', (byte)'F', 13, 10, 26, 10]))
            {
                continue;
            }

            // The end of the file is the third address, in every version of the superblock.
            var (addressSize, addresses) = block[8] switch { 0 => (block[13], 24), 1 => (block[13], 28), _ => (block[9], 12) };
            var end = addressSize == 8 ? BinaryPrimitives.ReadUInt64LittleEndian(block.AsSpan(addresses + 16)) : 0;
            return count < block.Length ? throw new EndOfStreamException()
                : end > (ulong)file.Length
                    ? throw new InvalidDataException(
                        $"its header claims {Wording.Bytes(end)}, but it has only {Wording.Bytes(file.Length)}")
                : true;
        }

        return false;
    }
}
