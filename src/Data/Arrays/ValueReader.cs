using System.Runtime.InteropServices;

namespace GpIdent.Data;

/// <summary>Hands out a variable's values in the order in which they are stored, so that no second copy of them is needed.</summary>
internal abstract class ValueReader : IDisposable
{
    /// <summary>Fills the span with the next values. A missing value is NaN.</summary>
    public abstract void Read(Span<double> values);

    /// <summary>Called after the last value, to compare a checksum.</summary>
    public virtual void Finish()
    {
    }

    /// <summary>What it reads from, and closes.</summary>
    protected virtual IDisposable? Owned => null;

    public void Dispose() => Owned?.Dispose();
}

/// <summary>Values that are in memory already.</summary>
internal sealed class MemoryValues(ReadOnlyMemory<double> remaining) : ValueReader
{
    public override void Read(Span<double> values)
    {
        remaining.Span[..values.Length].CopyTo(values);
        remaining = remaining[values.Length..];
    }
}

/// <summary>
/// Binary numbers in a stream, which this reader owns. Each lies at <paramref name="offset"/> in an item of <paramref name="itemSize"/>
/// bytes.
/// </summary>
internal sealed class BinaryValues(Stream stream, NumberType type, int itemSize, int offset = 0) : ValueReader
{
    private const int BlockBytes = 1 << 16;

    private byte[]? block;

    /// <summary>Whether a stream that cannot seek is read to its end, where a packed one compares its checksum.</summary>
    public bool EndsWithChecksum { get; init; } = true;

    public override void Read(Span<double> values)
    {
        var isDirect = type.IsNativeDouble && itemSize == type.Size;
        var itemsPerBlock = Math.Max(1, BlockBytes / itemSize);
        while (!values.IsEmpty)
        {
            var part = values[..Math.Min(values.Length, itemsPerBlock)];
            var bytes = isDirect
                ? MemoryMarshal.AsBytes(part)
                : (block ??= new byte[itemsPerBlock * itemSize]).AsSpan(0, part.Length * itemSize);
            stream.ReadExactly(bytes);
            if (!isDirect)
            {
                for (var i = 0; itemSize != type.Size && i < part.Length; i++)
                {
                    bytes.Slice((i * itemSize) + offset, type.Size).CopyTo(bytes[(i * type.Size)..]);
                }

                type.Decode(bytes[..(part.Length * type.Size)], part);
            }

            values = values[part.Length..];
        }
    }

    public override void Finish()
    {
        if (EndsWithChecksum && !stream.CanSeek)
        {
            var rest = block ?? new byte[BlockBytes];
            for (var budget = Limits.UnpackedBytes; budget > 0 && stream.Read(rest) is var count and > 0;)
            {
                budget -= count;
            }
        }
    }

    protected override IDisposable Owned => stream;
}

/// <summary>Changes each value of another reader, which it owns.</summary>
internal sealed class MappedValues(ValueReader source, Func<double, double> map) : ValueReader
{
    public override void Read(Span<double> values)
    {
        source.Read(values);
        foreach (ref var value in values)
        {
            value = map(value);
        }
    }

    public override void Finish() => source.Finish();

    protected override IDisposable Owned => source;
}

/// <summary>Runs of values from another reader, which it owns, with equal gaps between them.</summary>
internal sealed class StridedValues(ValueReader source, long first, long run, long gap) : ValueReader
{
    private readonly double[] scrap = new double[4096];
    private readonly long run = run;
    private long toSkip = first, toTake = run;

    public override void Read(Span<double> values)
    {
        while (!values.IsEmpty)
        {
            for (; toSkip > 0; toSkip -= Math.Min(toSkip, scrap.Length))
            {
                source.Read(scrap.AsSpan(0, (int)Math.Min(toSkip, scrap.Length)));
            }

            var count = (int)Math.Min(toTake, values.Length);
            source.Read(values[..count]);
            values = values[count..];
            (toSkip, toTake) = toTake == count ? (gap, run) : (0, toTake - count);
        }
    }

    public override void Finish() => source.Finish();

    protected override IDisposable Owned => source;
}
