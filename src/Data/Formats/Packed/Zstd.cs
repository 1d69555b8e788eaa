using System.Runtime.CompilerServices;
using ZstdSharp;

namespace GpIdent.Data;

/// <summary>Unpacks a stream of Zstandard frames, which it owns. Its faults are those of the framework's own streams.</summary>
internal sealed class Zstd : ForwardStream
{
    private Zstd(Stream unpacked)
        : base(unpacked)
    {
    }

    // Not inlined, so that the library is loaded only for files that need it.
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Stream Open(Stream packed) => new Zstd(new DecompressionStream(packed, leaveOpen: false));

    public override int Read(Span<byte> buffer)
    {
        try
        {
            return base.Read(buffer);
        }
        catch (ZstdException failure)
        {
            throw new InvalidDataException("it cannot be unpacked", failure);
        }
    }
}
