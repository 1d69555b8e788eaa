namespace GpIdent.Data;

/// <summary>
/// Keeps a packed stream open between its readers. The frames of a MATLAB struct array share one, and unpacking it from its start for
/// each of them would take time that grows with the square of their number.
/// </summary>
internal sealed class SharedStream : IDisposable
{
    private (long Key, Stream Stream)? kept;

    /// <summary>A stream that has not passed a position. Disposing of it gives it back.</summary>
    /// <param name="key">Tells one packed stream from another.</param>
    /// <param name="position">Where the reader will start.</param>
    /// <param name="open">Opens it anew.</param>
    public Stream Borrow(long key, long position, Func<Stream> open)
    {
        if (kept is var (keptKey, stream) && keptKey == key && stream.Position <= position)
        {
            kept = null;
            return new Loan(this, key, stream);
        }

        return new Loan(this, key, open());
    }

    public void Dispose()
    {
        kept?.Stream.Dispose();
        kept = null;
    }

    private sealed class Loan(SharedStream owner, long key, Stream stream) : ForwardStream(Null)
    {
        public override long Position { get => stream.Position; set => throw new NotSupportedException(); }

        public override int Read(Span<byte> buffer) => stream.Read(buffer);

        protected override void Dispose(bool disposing)
        {
            owner.Dispose();
            owner.kept = (key, stream);
            base.Dispose(disposing);
        }
    }
}
