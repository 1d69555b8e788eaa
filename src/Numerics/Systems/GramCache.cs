namespace GpIdent.Numerics;

/// <summary>The unscaled Gram blocks of a system, fetched in batches and kept once for each unordered pair of groups.</summary>
internal sealed class GramCache(NormalEquations equations)
{
    private readonly double[]?[]?[] rows = new double[equations.GroupCount][][];
    private readonly Lock gate = new();

    /// <summary>One slice of a block that was fetched before.</summary>
    public MatrixView this[int group, int other, int slice]
    {
        get
        {
            var (low, high) = (Math.Min(group, other), Math.Max(group, other));
            var (height, width) = (Widths[low], Widths[high]);
            var block = new MatrixView(rows[low]![high - low].AsSpan(slice * height * width), height, width);
            return group <= other ? block : block.Transposed;
        }
    }

    /// <summary>The number of columns that each group has in one slice.</summary>
    public int[] Widths { get; } = WidthsOf(equations);

    /// <summary>Fetches the block of each group with itself.</summary>
    public void FetchDiagonal()
    {
        var pairs = new List<GroupPair>(rows.Length);
        for (var group = 0; group < rows.Length; group++)
        {
            pairs.Add(new(group, group));
        }

        Store(pairs);
    }

    /// <summary>Fetches in one batch the missing blocks between two sets of groups.</summary>
    public void Fetch(IReadOnlyList<int> groups, IReadOnlyList<int> others)
    {
        // The first look takes no lock, so a thread whose blocks are there never waits for another's pass over the data.
        if (Missing(groups, others).Count > 0)
        {
            lock (gate)
            {
                Store(Missing(groups, others));
            }
        }
    }

    private static int[] WidthsOf(NormalEquations equations)
    {
        var widths = new int[equations.GroupCount];
        for (var group = 0; group < widths.Length; group++)
        {
            widths[group] = equations.Width(group) / equations.SliceCount;
        }

        return widths;
    }

    private List<GroupPair> Missing(IReadOnlyList<int> groups, IReadOnlyList<int> others)
    {
        var (missing, seen) = (new List<GroupPair>(), new HashSet<long>());
        for (var i = 0; i < groups.Count; i++)
        {
            for (var j = 0; j < others.Count; j++)
            {
                var (low, high) = (Math.Min(groups[i], others[j]), Math.Max(groups[i], others[j]));
                if (rows[low]?[high - low] is null && seen.Add(((long)low * rows.Length) + high))
                {
                    missing.Add(new(low, high));
                }
            }
        }

        return missing;
    }

    private void Store(List<GroupPair> pairs)
    {
        var blocks = pairs.Count == 0 ? [] : equations.Grams(pairs);
        for (var i = 0; i < pairs.Count; i++)
        {
            var (low, high) = pairs[i];
            Volatile.Write(ref (rows[low] ??= new double[rows.Length - low][])[high - low], blocks[i]);
        }
    }
}
