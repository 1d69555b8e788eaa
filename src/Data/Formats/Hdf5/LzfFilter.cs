using PureHDF.Filters;

namespace GpIdent.Data;

/// <summary>Unpacks chunks that h5py wrote with <c>compression="lzf"</c>.</summary>
internal sealed class LzfFilter : IH5Filter
{
    public ushort FilterId => 32000;

    public string Name => "lzf";

    public Memory<byte> Filter(FilterInfo info)
    {
        // The stream alternates runs of literal bytes with copies of earlier output.
        var packed = info.Buffer.Span;
        var (unpacked, written) = (new byte[info.ChunkSize + sizeof(uint)], 0);
        for (var read = 0; read < packed.Length;)
        {
            int control = packed[read++], length = control >> 5;
            if (length == 0)
            {
                packed.Slice(read, control + 1).CopyTo(unpacked.AsSpan(written));
                (read, written) = (read + control + 1, written + control + 1);
                continue;
            }

            length += 2 + (length == 7 ? packed[read++] : 0);
            for (var distance = ((control & 31) << 8) + packed[read++] + 1; length > 0; length--, written++)
            {
                unpacked[written] = unpacked[written - distance];
            }
        }

        return unpacked.AsMemory(0, written);
    }

    public uint[] GetParameters(uint[] chunkDimensions, uint typeSize, Dictionary<string, object>? options) => [];
}
