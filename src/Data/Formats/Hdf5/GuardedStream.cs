using System.Runtime.CompilerServices;

namespace GpIdent.Data;

/// <summary>
/// A file as PureHDF may see it. On a damaged one the library would wait forever for bytes past the end, or follow a cycle
/// of addresses until the stack overflows; here each of those ends in an exception.
/// </summary>
internal sealed class GuardedStream(Stream file, CancellationToken cancellation) : ForwardStream(file)
{
    private readonly long length = file.Length;
    private long reads;

    public override bool CanSeek => true;

    public override long Length => length;

    public override long Position { get => Source.Position; set => Source.Position = value; }

    public override long Seek(long offset, SeekOrigin origin) => Source.Seek(offset, origin);

    public override int Read(Span<byte> buffer)
    {
        cancellation.ThrowIfCancellationRequested();
        RuntimeHelpers.EnsureSufficientExecutionStack();
        if (++reads > 5_000_000 + (20 * length))
        {
            throw new InvalidDataException("it refers to itself without end");
        }

        var count = Source.Read(buffer);
        return count > 0 || buffer.IsEmpty ? count : throw new EndOfStreamException("it refers to bytes past its end");
    }
}
