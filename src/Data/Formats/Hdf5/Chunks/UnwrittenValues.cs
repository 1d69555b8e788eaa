namespace GpIdent.Data.Hdf5;

/// <summary>Turns the values that were never written into missing ones. HDF5 gives zeros for them, which would pass for data.</summary>
/// <param name="source">All values, which this reader owns.</param>
/// <param name="grid">The chunks that were written.</param>
/// <param name="ends">Where the writing stopped along each dimension.</param>
/// <param name="valuesPerItem">More than 1 where each item is an array.</param>
internal sealed class UnwrittenValues(ValueReader source, ChunkGrid grid, long[] ends, long valuesPerItem) : ValueReader
{
    private readonly long[] index = new long[ends.Length], place = new long[ends.Length];
    private long left;
    private bool isWritten;

    protected override IDisposable Owned => source;

    /// <summary>
    /// A writer that stopped early left the last chunks along a dimension unwritten, and the end of those before them at the fill value.
    /// </summary>
    public static long[] Ends(ChunkGrid grid, ReadOnlySpan<byte> fill, Func<long[], ArraySegment<byte>> load)
    {
        var (ends, places) = ((long[])grid.Shape.Clone(), grid.Written.ToList());
        for (var dimension = 0; dimension < ends.Length && places.Count > 0; dimension++)
        {
            var last = places.Max(place => place[dimension]);
            if (last == grid.Counts[dimension] - 1)
            {
                continue;
            }

            ends[dimension] = last * grid.ChunkShape[dimension];
            foreach (var place in places.Where(place => place[dimension] == last))
            {
                var index = new long[ends.Length];
                for (var items = load(place).AsSpan(); !items.IsEmpty; items = items[fill.Length..])
                {
                    if (!items.StartsWith(fill))
                    {
                        ends[dimension] = Math.Max(ends[dimension], (last * grid.ChunkShape[dimension]) + index[dimension] + 1);
                    }

                    ChunkGrid.Advance(index, grid.ChunkShape);
                }
            }
        }

        return ends;
    }

    public override void Read(Span<double> values)
    {
        source.Read(values);
        while (!values.IsEmpty)
        {
            if (left == 0)
            {
                NextRun();
            }

            var count = (int)Math.Min(left, values.Length);
            values[..(isWritten ? 0 : count)].Fill(double.NaN);
            values = values[count..];
            left -= count;
        }
    }

    public override void Finish() => source.Finish();

    /// <summary>Takes the items up to the next end of a chunk, of the written part or of the line.</summary>
    private void NextRun()
    {
        isWritten = true;
        for (var i = 0; i < index.Length; i++)
        {
            place[i] = index[i] / grid.ChunkShape[i];
            isWritten &= index[i] < ends[i];
        }

        isWritten = isWritten && grid.At(place) is not null;
        var stop = Math.Min((place[^1] + 1) * grid.ChunkShape[^1], index[^1] < ends[^1] ? ends[^1] : grid.Shape[^1]);
        (left, index[^1]) = ((stop - index[^1]) * valuesPerItem, stop - 1);
        ChunkGrid.Advance(index, grid.Shape);
    }
}
