namespace GpIdent.Data.Hdf5;

/// <summary>The items of a data set that is stored in chunks.</summary>
internal sealed class ChunkedStorage : IStorage
{
    /// <summary>What filters may add to a chunk before the last of them compresses it: a header and a checksum.</summary>
    private const int FilterRoom = 64;

    private readonly Hdf5File file;
    private readonly Filter[] filters;
    private readonly Lazy<ChunkGrid> grid;
    private readonly byte[] fill;
    private readonly int itemSize, chunkBytes;
    private readonly bool hasRawEdges;
    private long[]? ends;

    /// <param name="dataset">The data set.</param>
    /// <param name="layout">Its layout message, after the class.</param>
    /// <param name="version">That message's version.</param>
    /// <param name="rank">The number of dimensions that an old message has stated already.</param>
    public ChunkedStorage(Dataset dataset, Cursor layout, int version, int rank)
    {
        (file, itemSize, fill) = (dataset.Header.File, dataset.Type.Size, dataset.Fill);
        filters = dataset.Header.Find(Message.Filters) is { } pipeline ? Filter.Parse(pipeline) : [];
        var flags = version >= 4 ? layout.Byte() : 0;
        rank = version >= 3 ? layout.Byte() : rank;
        var (address, width) = version >= 4 ? (0, layout.Byte()) : (layout.Address(), sizeof(uint));

        // The size of an item counts as one more dimension.
        long[] sizes = [.. Enumerable.Range(0, rank).Select(_ => layout.Number(width))];
        var bytes = sizes.Aggregate(1.0, (size, length) => size * length);
        if (rank < 2 || rank != dataset.Space.Shape.Length + 1 || sizes[^1] != itemSize || sizes.Any(size => size < 1))
        {
            throw new InvalidDataException("its chunks have an impossible shape");
        }

        chunkBytes = bytes <= Limits.Values
            ? (int)bytes
            : throw new NotSupportedException("its chunks are too large. Save it in smaller ones");
        hasRawEdges = (flags & 1) != 0;
        var kind = version >= 4 ? (IndexKind)layout.Byte() : IndexKind.OldTree;
        var root = kind == IndexKind.Single && (flags & 2) != 0 ? new Chunk(0, layout.Length(), layout.Word()) : new(0, chunkBytes, 0);
        layout.Skip(kind switch { IndexKind.FixedArray => 1, IndexKind.ExtensibleArray => 5, IndexKind.Tree => 6, _ => 0 });
        root = root with { Address = version >= 4 ? layout.Address() : address };
        grid = new(() =>
        {
            var chunks = new ChunkGrid(dataset.Shape, sizes[..^1]);
            new ChunkIndex(file, chunks, dataset.Space.MaxShape, chunkBytes).Read(kind, root);
            return chunks;
        });
    }

    public Stream Open() => new ChunkStream(file, grid.Value, itemSize, Loader());

    public ValueReader MarkUnwritten(ValueReader values, long valuesPerItem) => grid.Value.IsComplete
        ? values
        : new UnwrittenValues(values, grid.Value, ends ??= UnwrittenValues.Ends(grid.Value, fill, Loader()), valuesPerItem);

    /// <summary>Unpacks the chunk at a place, into memory that the next call uses again.</summary>
    private Func<long[], ArraySegment<byte>> Loader()
    {
        Limits.RequireUnpackable("A chunk", chunkBytes, file.Bytes);
        var (chunks, buffers) = (grid.Value, new byte[filters.Length + 1][]);
        Array.Fill(buffers, []);
        return place =>
        {
            var chunk = chunks.At(place)!.Value;
            file.Require(chunk.Address, chunk.Bytes);
            buffers[^1] = buffers[^1].Length >= chunk.Bytes ? buffers[^1]
                : chunk.Bytes <= Math.Min(Array.MaxLength, (2L * chunkBytes) + 4096) ? new byte[chunk.Bytes]
                : throw new InvalidDataException("a chunk is stored in far more than its size");
            var bytes = new ArraySegment<byte>(buffers[^1], 0, (int)chunk.Bytes);
            file.Read(chunk.Address, bytes);
            var isRaw = hasRawEdges && place.Where((index, i) => (index + 1) * chunks.ChunkShape[i] > chunks.Shape[i]).Any();
            for (var i = filters.Length - 1; i >= 0 && !isRaw; i--)
            {
                bytes = ((chunk.Skipped >> i) & 1) != 0 ? bytes : filters[i].Undo(bytes, ref buffers[i], chunkBytes + FilterRoom);
            }

            return bytes.Count == chunkBytes ? bytes : throw new InvalidDataException("a chunk does not unpack to its size");
        };
    }
}
