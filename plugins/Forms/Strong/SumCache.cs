namespace GpIdent.Plugins.Forms.Strong;

/// <summary>The tables of sums over a set of rows that were computed so far.</summary>
internal sealed class SumCache(RowSet rows)
{
    /// <summary>Past this many numbers the cache starts afresh. A table is the same whenever it is computed.</summary>
    private const long MostNumbers = 48 << 20;

    private readonly Dictionary<SumRequest, double[]> tables = [];
    private readonly Lock gate = new();
    private readonly Lock longPassGate = new();
    private long numbers;

    /// <summary>The table of each request.</summary>
    /// <param name="requests">What is needed now.</param>
    /// <param name="likely">What else to compute, if the grid must be passed over anyway.</param>
    /// <param name="context">The calling run.</param>
    public double[][] Get(IReadOnlyList<SumRequest> requests, Func<IReadOnlyList<SumRequest>> likely, RunContext context)
    {
        var found = new double[requests.Count][];
        var missing = Look(requests, found);
        if (missing.Count > 0 && GridPass.IsLong(rows, missing.Count))
        {
            // A long pass uses every core, and may bring what the waiting threads want.
            lock (longPassGate)
            {
                Compute(requests, found, likely, context);
            }
        }
        else if (missing.Count > 0)
        {
            Compute(requests, found, likely, context);
        }

        return found;
    }

    private List<SumRequest> Look(IReadOnlyList<SumRequest> requests, double[]?[] found)
    {
        var missing = new List<SumRequest>();
        lock (gate)
        {
            for (var i = 0; i < found.Length; i++)
            {
                if ((found[i] ??= tables.GetValueOrDefault(requests[i])) is null)
                {
                    missing.Add(requests[i]);
                }
            }
        }

        return missing;
    }

    private void Compute(IReadOnlyList<SumRequest> requests, double[]?[] found, Func<IReadOnlyList<SumRequest>> likely, RunContext context)
    {
        var missing = Look(requests, found);
        if (missing.Count == 0)
        {
            return;
        }

        var extra = likely();
        var fresh = GridPass.Run(rows, [.. missing, .. Look(extra, new double[extra.Count][])], context);
        lock (gate)
        {
            if (numbers > MostNumbers)
            {
                tables.Clear();
                numbers = 0;
            }

            foreach (var entry in fresh)
            {
                numbers += tables.TryAdd(entry.Key, entry.Value) ? entry.Value.Length : 0;
            }
        }

        for (var i = 0; i < found.Length; i++)
        {
            found[i] ??= fresh[requests[i]];
        }
    }
}
