namespace GpIdent.Data.Hdf5;

/// <summary>Where a chunk is stored.</summary>
/// <param name="Address">Its address.</param>
/// <param name="Bytes">Its stored size.</param>
/// <param name="Skipped">Has a bit set for each filter that was not applied to it.</param>
internal readonly record struct Chunk(long Address, long Bytes, long Skipped);

/// <summary>How an array is cut into chunks, and those of them that were written.</summary>
internal sealed class ChunkGrid(long[] shape, long[] chunkShape)
{
    private readonly Dictionary<long, Chunk> written = [];

    public long[] Shape => shape;

    public long[] ChunkShape => chunkShape;

    /// <summary>The number of chunks along each dimension.</summary>
    public long[] Counts { get; } = [.. shape.Zip(chunkShape, Cover)];

    public bool IsComplete => written.Count == Counts.Aggregate(1.0, (size, count) => size * count);

    public IEnumerable<long[]> Written => written.Keys.Select(number => Unravel(number, Counts));

    /// <summary>How many pieces of a size cover a length.</summary>
    public static long Cover(long length, long size) => length <= 0 ? 0 : ((length - 1) / size) + 1;

    /// <summary>The indices of an element, with the last varying fastest. The first dimension has no end.</summary>
    public static long[] Unravel(long number, ReadOnlySpan<long> counts)
    {
        var place = new long[counts.Length];
        for (var i = place.Length - 1; i > 0; i--)
        {
            (number, place[i]) = Math.DivRem(number, Math.Max(1, counts[i]));
        }

        place[0] = number;
        return place;
    }

    /// <summary>Moves to the next indices, with the last varying fastest. False, and back at the start, after the last.</summary>
    public static bool Advance(Span<long> place, ReadOnlySpan<long> counts)
    {
        for (var i = place.Length - 1; i >= 0; i--)
        {
            if (++place[i] < counts[i])
            {
                return true;
            }

            place[i] = 0;
        }

        return false;
    }

    /// <summary>Chunks beyond the array's present shape are left over from before it shrank, and are passed over.</summary>
    public void Add(ReadOnlySpan<long> place, Chunk chunk)
    {
        if (chunk.Address != Cursor.Undefined && NumberOf(place) is { } number && !written.TryAdd(number, chunk))
        {
            throw new InvalidDataException("two chunks claim the same place");
        }
    }

    public Chunk? At(ReadOnlySpan<long> place) =>
        NumberOf(place) is { } number && written.TryGetValue(number, out var chunk) ? chunk : null;

    private long? NumberOf(ReadOnlySpan<long> place)
    {
        long number = 0;
        for (var i = 0; i < place.Length; i++)
        {
            if (place[i] < 0 || place[i] >= Counts[i])
            {
                return null;
            }

            number = (number * Counts[i]) + place[i];
        }

        return number;
    }
}
