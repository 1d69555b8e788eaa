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

    /// <summary>Slabs are summed apart and added in their order, so the thread count changes no bit.</summary>
    private static void Sum(RowSet rows, List<SumBatch> batches, RunContext context, ResidualWriter? residual)
    {
        var room = MostWaitingSums / Math.Max(batches.Sum(batch => (long)batch.PartLength), 1);
        context.Fold(rows.Layout.SlabCount, Math.Max((int)room, context.MaxThreads), SumApart, Merge);

        double[][] SumApart(int index)
        {
            using var slab = new SlabValues(rows, index, residual);
            var parts = new double[batches.Count][];
            for (var i = 0; i < parts.Length; i++)
            {
                context.Cancellation.ThrowIfCancellationRequested();
                parts[i] = LargeArrays.Rent(batches[i].PartLength);
                batches[i].Sum(slab, parts[i].AsSpan(0, batches[i].PartLength));
            }

            return parts;
        }

        void Merge(int index, double[][] parts)
        {
            for (var i = 0; i < parts.Length; i++)
            {
                batches[i].Merge(index, parts[i].AsSpan(0, batches[i].PartLength));
                LargeArrays.Return(parts[i]);
            }
        }
    }
}
