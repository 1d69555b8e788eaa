using System.Buffers.Binary;
using System.IO.Compression;

namespace GpIdent.Data.Hdf5;

/// <summary>One step of the pipeline that a data set's chunks went through.</summary>
/// <param name="Id">The number under which it is registered.</param>
/// <param name="Name">What the file calls it.</param>
/// <param name="Settings">Its parameters.</param>
internal sealed record Filter(int Id, string Name, uint[] Settings)
{
    private const int Deflate = 1, Shuffle = 2, Fletcher = 3, NBit = 5, ScaleOffset = 6, Lzf = 32000, Zstandard = 32015;

    /// <summary>The filters in the order in which they were applied.</summary>
    /// <exception cref="NotSupportedException">One of them cannot be undone.</exception>
    public static Filter[] Parse(Cursor message)
    {
        var (isOld, count) = (message.Byte() == 1, message.Byte());
        message.Skip(isOld ? 6 : 0);
        return [.. Enumerable.Range(0, count).Select(_ =>
        {
            var id = message.Short();
            var (nameSize, settings) = (isOld || id >= 256 ? message.Short() : 0, message.Skip(2).Short());
            var name = Cursor.Text(message.Take(nameSize).Span);
            var filter = new Filter(id, name, [.. Enumerable.Range(0, settings).Select(_ => (uint)message.Word())]);
            message.Skip(isOld ? 4 * (settings % 2) : 0);
            return id is Deflate or Shuffle or Fletcher or ScaleOffset or Lzf or Zstandard
                || (id == NBit && BitPacking.IsPlain(filter.Settings))
                ? filter
                : throw new NotSupportedException($"it is compressed with {filter}. Save it with gzip, zstd, LZF or no compression");
        })];
    }

    public override string ToString() => Id switch
    {
        4 => "szip",
        NBit => "N-bit packing of records",
        307 => "bzip2",
        32001 => "Blosc",
        32004 => "LZ4",
        _ => Name == "" ? $"the filter number {Id}" : Wording.Quote(Name.Split(';')[0]),
    };

    /// <param name="input">What the filter wrote.</param>
    /// <param name="output">Memory for the result, which grows as it is filled.</param>
    /// <param name="most">The longest that the result can honestly be.</param>
    public ArraySegment<byte> Undo(ArraySegment<byte> input, ref byte[] output, int most)
    {
        Stream Packed() => new MemoryStream(input.Array!, input.Offset, input.Count);
        return Id switch
        {
            Deflate => Drain(new ZLibStream(Packed(), CompressionMode.Decompress), ref output, most),
            Zstandard => Drain(Zstd.Open(Packed()), ref output, most),
            Shuffle => Unshuffle(input, Reserve(ref output, input.Count)),
            Fletcher => Verified(input),
            Lzf => UnpackLzf(input, Reserve(ref output, (int)Math.Min(most, 88L * input.Count))),
            NBit => BitPacking.UndoNBit(Settings, input, Reserve(ref output, most)),
            _ => BitPacking.UndoScaleOffset(Settings, input, Reserve(ref output, most)),
        };
    }

    private static ArraySegment<byte> Reserve(ref byte[] buffer, int count) =>
        new(buffer = buffer.Length < count ? new byte[count] : buffer, 0, count);

    private static ArraySegment<byte> Drain(Stream unpacked, ref byte[] output, int most)
    {
        using var stream = unpacked;
        for (var length = 0; length <= most;)
        {
            if (length == output.Length)
            {
                Array.Resize(ref output, (int)Math.Min(most + 1L, Math.Max(1 << 16, 4L * length)));
            }

            var count = stream.Read(output.AsSpan(length));
            length += count;
            if (count == 0)
            {
                return new(output, 0, length);
            }
        }

        throw new InvalidDataException("a chunk unpacks to more than its size");
    }

    private static ArraySegment<byte> Verified(ArraySegment<byte> input)
    {
        Checksums.Require(input.Count >= sizeof(uint));
        var (body, stored) = (input[..^sizeof(uint)], BinaryPrimitives.ReadUInt32LittleEndian(input[^sizeof(uint)..]));
        var sum = Checksums.Fletcher32(body);

        // HDF5 before 1.6.3 swapped the bytes of each half.
        Checksums.Require(stored == sum || stored == (((sum & 0x00FF00FF) << 8) | ((sum >> 8) & 0x00FF00FF)));
        return body;
    }

    /// <summary>The stream alternates runs of literal bytes with copies of earlier output. Three bytes give at most 264.</summary>
    private static ArraySegment<byte> UnpackLzf(ReadOnlySpan<byte> packed, ArraySegment<byte> output)
    {
        static int Sound(bool isSound, int value) => isSound ? value : throw new InvalidDataException("a chunk cannot be unpacked");
        var unpacked = output.AsSpan();
        var written = 0;
        for (var read = 0; read < packed.Length;)
        {
            int control = packed[read++], length = control >> 5;
            if (length == 0)
            {
                length = Sound(control < Math.Min(packed.Length - read, unpacked.Length - written), control + 1);
                packed.Slice(read, length).CopyTo(unpacked[written..]);
                (read, written) = (read + length, written + length);
                continue;
            }

            length = Sound(read + (length / 7) < packed.Length, length + 2) + (length == 7 ? packed[read++] : 0);
            var distance = ((control & 31) << 8) + packed[read++] + 1;
            for (var end = Sound(distance <= written && length <= unpacked.Length - written, written + length); written < end; written++)
            {
                unpacked[written] = unpacked[written - distance];
            }
        }

        return output[..written];
    }

    private ArraySegment<byte> Unshuffle(ReadOnlySpan<byte> input, ArraySegment<byte> output)
    {
        var size = Settings is [> 0 and <= int.MaxValue and var stated, ..]
            ? (int)stated
            : throw new InvalidDataException("a filter lacks its size");
        var count = input.Length / size;
        var items = output.AsSpan();
        for (var digit = 0; digit < size && count > 0; digit++)
        {
            var plane = input.Slice(digit * count, count);
            for (var i = 0; i < plane.Length; i++)
            {
                items[(i * size) + digit] = plane[i];
            }
        }

        input[(count * size)..].CopyTo(items[(count * size)..]);
        return output;
    }
}
