using System.IO.Compression;

namespace GpIdent.Data;

/// <summary>
/// Unpacks a gzip file, which it owns. <see cref="GZipStream"/> ends without a word where a file is cut off, so it is given one more
/// member after the file's own: only after a whole file does that come out as it went in.
/// </summary>
internal sealed class Gzip : BlockStream
{
    private readonly byte[] buffer = new byte[1 << 16];
    private readonly Followed packed;
    private int filled;

    public Gzip(Stream file)
        : this(new Followed(file))
    {
    }

    private Gzip(Followed packed)
        : base(new GZipStream(packed, CompressionMode.Decompress)) => this.packed = packed;

    private static ReadOnlySpan<byte> Mark => "the file before this was whole"u8;

    protected override Memory<byte> NextBlock()
    {
        // The last bytes of a full buffer are held back, since they may be the mark.
        var held = filled == buffer.Length ? Mark.Length : 0;
        if (filled > 0 && held == 0)
        {
            return default;
        }

        buffer.AsSpan(filled - held, held).CopyTo(buffer);
        filled = held + Source.ReadAtLeast(buffer.AsSpan(held), buffer.Length - held, throwOnEndOfStream: false);
        return filled == buffer.Length || buffer.AsSpan(0, filled).EndsWith(Mark) ? buffer.AsMemory(0, filled - Mark.Length)
            : packed.HasEnded ? throw new EndOfStreamException()
            : buffer.AsMemory(0, filled);
    }

    private sealed class Followed(Stream file) : ForwardStream(file)
    {
        private MemoryStream? member;

        /// <summary>False if the unpacking stopped earlier, at padding after the last member.</summary>
        public bool HasEnded => member is not null;

        public override int Read(Span<byte> buffer)
        {
            if (member is null && base.Read(buffer) is var count && (count > 0 || buffer.IsEmpty))
            {
                return count;
            }

            if (member is null)
            {
                using (var writer = new GZipStream(member = new(), CompressionMode.Compress, leaveOpen: true))
                {
                    writer.Write(Mark);
                }

                member.Position = 0;
            }

            return member.Read(buffer);
        }
    }
}
