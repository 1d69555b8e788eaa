using System.Buffers.Binary;
using System.Numerics;

namespace GpIdent.Data.Hdf5;

/// <summary>The two checksums of HDF5: one for its own structures, and one for chunks.</summary>
internal static class Checksums
{
    public static void Require(bool isRight)
    {
        if (!isRight)
        {
            throw new InvalidDataException("a checksum is wrong");
        }
    }

    /// <summary>Bob Jenkins' lookup3 hash, with the seed 0.</summary>
    public static uint Lookup3(ReadOnlySpan<byte> bytes)
    {
        Span<uint> state = stackalloc uint[3];
        Span<byte> block = stackalloc byte[12];
        state.Fill(0xDEADBEEF + (uint)bytes.Length);
        while (!bytes.IsEmpty)
        {
            block.Clear();
            var count = Math.Min(block.Length, bytes.Length);
            bytes[..count].CopyTo(block);
            bytes = bytes[count..];
            for (var i = 0; i < 3; i++)
            {
                state[i] += BinaryPrimitives.ReadUInt32LittleEndian(block[(4 * i)..]);
            }

            // The last block is stirred in another way than those before it.
            ReadOnlySpan<byte> turns = bytes.IsEmpty ? [14, 11, 25, 16, 4, 14, 24] : [4, 6, 8, 16, 19, 4];
            for (var step = 0; step < turns.Length; step++)
            {
                var (first, second, third) = (step % 3, (step + 1) % 3, (step + 2) % 3);
                if (bytes.IsEmpty)
                {
                    state[third] = (state[third] ^ state[second]) - BitOperations.RotateLeft(state[second], turns[step]);
                }
                else
                {
                    state[first] = (state[first] - state[third]) ^ BitOperations.RotateLeft(state[third], turns[step]);
                    state[third] += state[second];
                }
            }
        }

        return state[2];
    }

    /// <summary>Fletcher's sums of big-endian 16-bit words, in ones' complement.</summary>
    public static uint Fletcher32(ReadOnlySpan<byte> bytes)
    {
        static ulong Fold(ulong sum) => sum == 0 ? 0 : ((sum - 1) % ushort.MaxValue) + 1;
        ulong first = 0, second = 0;
        for (var i = 0; i < bytes.Length; i += 2)
        {
            first += (uint)(bytes[i] << 8) + (i + 1 < bytes.Length ? bytes[i + 1] : 0u);
            second += first;
            (first, second) = (i & ushort.MaxValue) == 0 ? (Fold(first), Fold(second)) : (first, second);
        }

        return (uint)((Fold(second) << 16) | Fold(first));
    }
}
