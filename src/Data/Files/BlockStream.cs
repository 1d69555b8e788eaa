namespace GpIdent.Data;

/// <summary>A stream whose bytes are made a block at a time.</summary>
internal abstract class BlockStream(Stream? source = null) : ForwardStream(source ?? Null)
{
    private Memory<byte> block;

    public override int Read(Span<byte> buffer)
    {
        block = block.IsEmpty && !buffer.IsEmpty ? NextBlock() : block;
        var count = Math.Min(buffer.Length, block.Length);
        block.Span[..count].CopyTo(buffer);
        block = block[count..];
        return count;
    }

    /// <summary>Empty at the end. It may use the memory of the block before.</summary>
    protected abstract Memory<byte> NextBlock();
}
