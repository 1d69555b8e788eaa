namespace GpIdent.Plugins.Forms.Strong;

/// <summary>Consecutive points along an axis, with the pairs of functions that are not zero on them.</summary>
/// <param name="Points">The points.</param>
/// <param name="Pairs">The pairs' numbers.</param>
/// <param name="Weights">Their products: point after point for a stretch, pair after pair for a tile.</param>
internal sealed record WeightBlock(IndexRange Points, int[] Pairs, double[] Weights);

/// <summary>The products of two sets of functions on the trusted points of one axis, stored only where they overlap.</summary>
internal sealed class AxisWeights
{
    private readonly TileLayout layout;
    private readonly WeightBlock[] stretchAt;
    private readonly WeightBlock?[] tiles;

    /// <param name="layout">The trusted part of the grid.</param>
    /// <param name="axis">The axis.</param>
    /// <param name="pairs">The pairs, or null for slices, where each point has a pair of its own.</param>
    public AxisWeights(TileLayout layout, int axis, FunctionPairs? pairs)
    {
        var (range, count) = (layout.Trusted[axis], layout.Grid.Axes[axis].Count);
        (this.layout, Pairs, Count) = (layout, pairs, pairs?.Count ?? count);
        (stretchAt, tiles) = (new WeightBlock[count], new WeightBlock[layout.TilesPerRow]);
        for (var start = range.Start; start < range.End; start = Stretches[^1].Points.End)
        {
            Stretches.Add(pairs is null ? new(new(start, 1), [start], [1]) : Stretch(pairs, start, range.End));
            stretchAt.AsSpan(start, Stretches[^1].Points.Count).Fill(Stretches[^1]);
        }
    }

    public FunctionPairs? Pairs { get; }

    /// <summary>The number of pairs.</summary>
    public int Count { get; }

    /// <summary>The trusted points, cut wherever other pairs take over: at the knots of splines.</summary>
    public List<WeightBlock> Stretches { get; } = [];

    /// <summary>The pairs on one tile of the last space axis, each with a weight for every lane.</summary>
    public WeightBlock Tile(int tile)
    {
        if (tiles[tile] is { } known)
        {
            return known;
        }

        var lines = layout.Lines(tile);
        int[] pairs = [.. stretchAt[lines.Start..lines.End].SelectMany(stretch => stretch.Pairs).Distinct()];
        var weights = new double[pairs.Length * TileLayout.Lanes];
        for (var index = 0; index < pairs.Length * lines.Count; index++)
        {
            var (pair, lane) = Math.DivRem(index, lines.Count);
            weights[(pair * TileLayout.Lanes) + lane] =
                Pairs?.At(pairs[pair], lines.Start + lane) ?? (pairs[pair] == lines.Start + lane ? 1 : 0);
        }

        return tiles[tile] = new(lines, pairs, weights);
    }

    /// <summary>Adds the sums over one point's later axes to each pair's block, times the pair's weight there.</summary>
    public void Spread(int point, ReadOnlySpan<double> sums, Span<double> blocks)
    {
        var stretch = stretchAt[point];
        var weights = stretch.Weights.AsSpan((point - stretch.Points.Start) * stretch.Pairs.Length);
        for (var i = 0; i < stretch.Pairs.Length; i++)
        {
            Vectors.AddScaled(sums, weights[i], blocks[(stretch.Pairs[i] * sums.Length)..]);
        }
    }

    private static WeightBlock Stretch(FunctionPairs pairs, int start, int limit)
    {
        // A point on a knot has fewer pairs than its neighbours, and joins them.
        var (active, end) = (pairs.Overlaps[start], start + 1);
        for (; end < limit; end++)
        {
            var next = pairs.Overlaps[end];
            if (next != active && (next.Length > active.Length ? active.Except(next) : next.Except(active)).Any())
            {
                break;
            }

            active = next.Length >= active.Length ? next : active;
        }

        var weights = new double[(end - start) * active.Length];
        for (var index = 0; index < weights.Length; index++)
        {
            weights[index] = pairs.At(active[index % active.Length], start + (index / active.Length));
        }

        return new(new(start, end - start), active, weights);
    }
}
