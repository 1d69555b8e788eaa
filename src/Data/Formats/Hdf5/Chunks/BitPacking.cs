using System.Buffers.Binary;

namespace GpIdent.Data.Hdf5;

/// <summary>Undoes HDF5's two filters that store each number in fewer bits: N-bit and scale-offset.</summary>
internal static class BitPacking
{
    private const int ScaleOffsetHeader = 21;

    /// <summary>Whether the N-bit filter changed nothing, or packed plain numbers.</summary>
    public static bool IsPlain(uint[] settings) => settings is [_, 1, ..] or [_, 0, _, 1, <= 8, ..];

    public static ArraySegment<byte> UndoNBit(uint[] settings, ArraySegment<byte> packed, ArraySegment<byte> output) => settings switch
    {
        [_, 1, ..] => packed,
        [_, _, var count, _, var size, var order, <= 64 and var precision, var offset] =>
            Unpack(packed, (int)precision, output, count, size, order == 1, bits => bits << (int)offset),
        _ => throw Damaged(),
    };

    public static ArraySegment<byte> UndoScaleOffset(uint[] settings, ArraySegment<byte> packed, ArraySegment<byte> output)
    {
        if (settings is not [var method, var digits, var count, var kind, >= 1 and <= 8 and var size, _, var order, var hasFill,
            var low, var high, ..])
        {
            throw Damaged();
        }

        if (method != 0 && digits == 8 * size)
        {
            return packed;
        }

        var precision = packed.Count >= ScaleOffsetHeader && packed[0] <= 8 * size ? packed[0] : throw Damaged();
        var (least, body) = (BinaryPrimitives.ReadUInt64LittleEndian(packed[5..]), packed[ScaleOffsetHeader..]);
        var (singleScale, doubleScale) = (MathF.Pow(10, (int)digits), Math.Pow(10, (int)digits));

        // Numbers that needed all their bits were copied, in the little-endian order of the machine that wrote them.
        ulong Restore(ulong bits) => precision == 8 * size ? BinaryPrimitives.ReverseEndianness(bits) >> (64 - precision)
            : hasFill == 1 && bits == (1UL << precision) - 1 ? ((ulong)high << 32) | low
            : kind == 0 ? bits + least
            : size == 4 ? BitConverter.SingleToUInt32Bits((bits / singleScale) + BitConverter.UInt32BitsToSingle((uint)least))
            : BitConverter.DoubleToUInt64Bits((bits / doubleScale) + BitConverter.UInt64BitsToDouble(least));
        return Unpack(body, precision, output, count, size, order == 1, Restore);
    }

    /// <summary>The numbers follow each other without gaps, each with its highest bit first.</summary>
    private static ArraySegment<byte> Unpack(
        ReadOnlySpan<byte> packed, int precision, ArraySegment<byte> output, long count, uint size,
        bool isBigEndian, Func<ulong, ulong> restore)
    {
        if (count * size > output.Count || count * precision > 8L * packed.Length)
        {
            throw Damaged();
        }

        var (pending, held, read) = (UInt128.Zero, 0, 0);
        for (var item = 0; item < count; item++)
        {
            for (; held < precision; held += 8)
            {
                pending = (pending << 8) | packed[read++];
            }

            held -= precision;
            var bits = restore((ulong)((pending >> held) & ((UInt128.One << precision) - 1)));
            for (var digit = 0; digit < size; digit++)
            {
                output[(int)((item * size) + (isBigEndian ? size - 1 - digit : digit))] = (byte)(bits >> (8 * digit));
            }
        }

        return output[..(int)(count * size)];
    }

    private static InvalidDataException Damaged() => new("a chunk cannot be unpacked");
}
