namespace GpIdent.Plugins.Forms.Strong;

/// <summary>A monomial to be summed over the rows against some weights.</summary>
internal sealed record SumRequest(GridWeights Weights, string Monomial);

/// <summary>One pass over the grid, in which each slab's derivatives are made once and serve every request.</summary>
internal static class GridPass
{
    /// <summary>Fewer points times monomials than this take less time than waking another thread.</summary>
    private const long LeastSharedWork = 1 << 19;
    private const int MostWaitingSums = 1 << 21;

    /// <summary>Whether a pass is long enough to share among threads.</summary>
    public static bool IsLong(RowSet rows, int requests) =>
        (long)rows.Layout.SlabCount * rows.Layout.SlabLength * requests >= LeastSharedWork;

    /// <summary>The table of each request.</summary>
    public static Dictionary<SumRequest, double[]> Run(
        RowSet rows, IReadOnlyList<SumRequest> requests, RunContext context, ResidualWriter? residual = null)
    {
        var (batches, members) = (new List<SumBatch>(), new List<SumRequest[]>());
        foreach (var alike in requests.Distinct().GroupBy(request => request.Weights))
        {
            // Neighbours in this order share their first halves.
            foreach (var chunk in alike.OrderBy(request => request.Monomial, StringComparer.Ordinal).Chunk(SumBatch.Capacity(alike.Key)))
            {
                batches.Add(new SumBatch(rows, alike.Key, Array.ConvertAll(chunk, request => request.Monomial)));
                members.Add(chunk);
            }
        }

        var workers = IsLong(rows, requests.Count) ? context : new RunContext { MaxThreads = 1, Cancellation = context.Cancellation };
        Sum(rows, batches, workers, residual);
        var tables = new Dictionary<SumRequest, double[]>();
        for (var batch = 0; batch < batches.Count; batch++)
        {
            for (var i = 0; i < members[batch].Length; i++)
            {
                tables[members[batch][i]] = batches[batch].Table(i);
            }
        }

        return tables;
    }

    /// <summary>Slabs are summed apart, a wave at a time, and added in their order. The thread count changes only the waves.</summary>
    private static void Sum(RowSet rows, List<SumBatch> batches, RunContext context, ResidualWriter? residual)
    {
        var threads = Math.Max(context.MaxThreads, 1);
        var room = MostWaitingSums / Math.Max(batches.Sum(batch => (long)batch.PartLength), 1);
        var wave = (int)Math.Min(threads == 1 ? 1 : Math.Max(room / threads, 1) * threads, rows.Layout.SlabCount);
        var parts = new double[wave * batches.Count][];
        for (var i = 0; i < parts.Length; i++)
        {
            parts[i] = LargeArrays.Rent(batches[i % batches.Count].PartLength);
        }

        Span<double> Part(int place, int batch) => parts[(place * batches.Count) + batch].AsSpan(0, batches[batch].PartLength);
        for (var first = 0; first < rows.Layout.SlabCount; first += wave)
        {
            var count = Math.Min(wave, rows.Layout.SlabCount - first);
            context.For(count, place =>
            {
                using var slab = new SlabValues(rows, first + place, residual);
                for (var batch = 0; batch < batches.Count; batch++)
                {
                    context.Cancellation.ThrowIfCancellationRequested();
                    batches[batch].Sum(slab, Part(place, batch));
                }
            });
            context.For(batches.Count, batch =>
            {
                for (var place = 0; place < count; place++)
                {
                    batches[batch].Merge(first + place, Part(place, batch));
                }
            });
        }

        Array.ForEach(parts, part => LargeArrays.Return(part));
    }
}
