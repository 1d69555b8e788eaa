namespace GpIdent.Data.Hdf5;

/// <summary>A chunked array's items in order, gathered a row of chunks at a time. Those never written are zeros.</summary>
/// <param name="file">The file.</param>
/// <param name="grid">The chunks.</param>
/// <param name="itemSize">The size of an item.</param>
/// <param name="load">Gives the bytes of the written chunk at a place.</param>
internal sealed class ChunkStream(Hdf5File file, ChunkGrid grid, int itemSize, Func<long[], ArraySegment<byte>> load) : BlockStream
{
    /// <summary>A larger row of chunks is gathered in parts, which unpacks its chunks once for each.</summary>
    private const long MostBytes = 256 << 20;

    private readonly long rowBytes = grid.Shape.Skip(1).Aggregate((long)itemSize, (bytes, length) => checked(bytes * length));
    private byte[] slab = [];
    private long row;

    protected override Memory<byte> NextBlock()
    {
        if (row >= grid.Shape[0] || rowBytes == 0)
        {
            return default;
        }

        var place = new long[grid.Shape.Length];
        (place[0], var within) = Math.DivRem(row, grid.ChunkShape[0]);
        var rows = Math.Min(Math.Min(grid.ChunkShape[0] - within, grid.Shape[0] - row), Math.Max(1, MostBytes / rowBytes));
        Limits.RequireUnpackable("A row of chunks", rows * rowBytes, file.Bytes);
        Limits.RequireRoom("A row of chunks", rows * rowBytes, itemSize: 1);
        slab = slab.Length < rows * rowBytes ? new byte[rows * rowBytes] : slab;
        if (!grid.IsComplete)
        {
            Array.Clear(slab);
        }

        do
        {
            if (grid.At(place) is not null)
            {
                Copy(load(place), place, within, rows);
            }
        }
        while (ChunkGrid.Advance(place.AsSpan(1), grid.Counts.AsSpan(1)));

        row += rows;
        return slab.AsMemory(0, (int)(rows * rowBytes));
    }

    private void Copy(ReadOnlySpan<byte> chunk, long[] place, long firstRow, long rows)
    {
        Span<long> extents = stackalloc long[place.Length], index = stackalloc long[place.Length];
        for (var i = 0; i < place.Length; i++)
        {
            extents[i] = i == 0 ? rows : Math.Min(grid.ChunkShape[i], grid.Shape[i] - (place[i] * grid.ChunkShape[i]));
        }

        do
        {
            var (from, to) = (firstRow + index[0], index[0]);
            for (var i = 1; i < place.Length; i++)
            {
                (from, to) = ((from * grid.ChunkShape[i]) + index[i], (to * grid.Shape[i]) + (place[i] * grid.ChunkShape[i]) + index[i]);
            }

            chunk.Slice((int)from * itemSize, (int)extents[^1] * itemSize).CopyTo(slab.AsSpan((int)to * itemSize));
        }
        while (ChunkGrid.Advance(index[..^1], extents[..^1]));
    }
}
