using System.Buffers;
using System.Runtime.CompilerServices;

namespace GpIdent.Plugins.Forms.Strong;

/// <summary>
/// Sums some monomials over the rows, each against every combination of a pair of functions per axis.
/// The sum splits by axis: time goes first, in the vector kernel, and leaves the others little to do.
/// </summary>
/// <remarks>A monomial's sums do not depend on which others share its batch.</remarks>
internal sealed class SumBatch
{
    /// <summary>So many times of every half of a monomial fit in the second-level cache.</summary>
    private const int Steps = 48;
    private const int MostMonomials = 1024;
    private const int MostLaneSums = 1 << 17;
    private const int MostTotals = 1 << 22;

    private readonly TileLayout layout;
    private readonly AxisWeights[] axes;
    private readonly int count;
    private readonly int[] operands;
    private readonly Dictionary<string, int> halves = [];
    private readonly List<int> parents = [];
    private readonly List<char> lastLetters = [];

    /// <summary>The sums at each level run over pairs per axis, then over monomials. This is the length of those of one line.</summary>
    private readonly int lineLength;
    private readonly double[] totals;

    public SumBatch(RowSet rows, GridWeights weights, IReadOnlyList<string> monomials)
    {
        (layout, axes, count) = (rows.Layout, weights.Axes, monomials.Count);
        lineLength = axes[^1].Count * count;
        totals = new double[TableLength(weights) * count];
        operands = new int[2 * count];
        var mask = Monomial.Mask.ToString();
        for (var i = 0; i < count; i++)
        {
            var (left, right) = (monomials[i][..(monomials[i].Length / 2)], monomials[i][(monomials[i].Length / 2)..]);
            operands[2 * i] = Half(rows.IsWhole && left.Length > 0 ? left : mask + left) * Steps * TileLayout.Lanes;
            operands[(2 * i) + 1] = Half(right.Length > 0 ? right : mask) * Steps * TileLayout.Lanes;
        }

        PartLength =
            layout.LaneAxis == 0 ? Math.Min(axes[0].Count, MostPairsInTile()) * lineLength : totals.Length / Math.Max(axes[0].Count, 1);
    }

    /// <summary>The room that the sums of one slab need.</summary>
    public int PartLength { get; }

    /// <summary>How many monomials one batch should hold.</summary>
    public static int Capacity(GridWeights weights) => Math.Clamp(
        Math.Min(MostLaneSums / Math.Max(weights.Axes[^1].Count * TileLayout.Lanes, 1), MostTotals / Math.Max(TableLength(weights), 1)),
        1,
        MostMonomials);

    /// <summary>Sums one slab along all axes but the first. Slabs may be summed at the same time.</summary>
    public void Sum(SlabValues slab, Span<double> part)
    {
        using var products = new AlignedBuffer(parents.Count * Steps * TileLayout.Lanes);
        using var sums = new AlignedBuffer(lineLength * TileLayout.Lanes);
        var lanesAxis = axes[layout.LaneAxis];
        var spare = layout.LaneAxis == 2 ? LargeArrays.Rent(lanesAxis.Count * lineLength) : null;
        var rowSums = spare is null ? part : spare.AsSpan(0, lanesAxis.Count * lineLength);
        part.Clear();
        rowSums.Clear();
        for (var tile = 0; tile < layout.TilesPerSlab; tile++)
        {
            SumAlongTime(slab, tile, products.Span, sums.Span);
            var block = lanesAxis.Tile(layout.LaneAxis == 0 ? slab.Index : tile % layout.TilesPerRow);
            for (var i = 0; i < block.Pairs.Length; i++)
            {
                var target = rowSums.Slice((layout.LaneAxis == 0 ? i : block.Pairs[i]) * lineLength, lineLength);
                LaneSums.Reduce(sums.Span, block.Weights.AsSpan(i * TileLayout.Lanes), target);
            }

            if (spare is not null && (tile + 1) % layout.TilesPerRow == 0)
            {
                axes[1].Spread(layout.Trusted[1].Start + (tile / layout.TilesPerRow), rowSums, part);
                rowSums.Clear();
            }
        }

        if (spare is not null)
        {
            LargeArrays.Return(spare);
        }
    }

    /// <summary>Adds a slab's sums to the totals. Slabs must come in order.</summary>
    public void Merge(int slab, ReadOnlySpan<double> part)
    {
        if (layout.LaneAxis > 0)
        {
            axes[0].Spread(layout.Planes(slab).Start, part, totals);
            return;
        }

        var pairs = axes[0].Tile(slab).Pairs;
        for (var i = 0; i < pairs.Length; i++)
        {
            Vectors.AddScaled(part.Slice(i * lineLength, lineLength), 1, totals.AsSpan(pairs[i] * lineLength));
        }
    }

    /// <summary>One monomial's table, row-major over the pairs of each axis.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Table(int monomial)
    {
        var table = new double[totals.Length / count];
        for (var i = 0; i < table.Length; i++)
        {
            table[i] = totals[(i * count) + monomial];
        }

        return table;
    }

    private static int TableLength(GridWeights weights)
    {
        var length = 1.0;
        foreach (var axis in weights.Axes)
        {
            length *= axis.Count;
        }

        return length <= 1 << 28
            ? (int)length
            : throw new InputException("The basis has too many functions for the strong form. Use smaller basis sizes.");
    }

    private int MostPairsInTile()
    {
        var most = 0;
        for (var tile = 0; tile < layout.TilesPerRow; tile++)
        {
            most = Math.Max(most, axes[0].Tile(tile).Pairs.Length);
        }

        return most;
    }

    /// <summary>Numbers a product, after the shorter one that it is made from.</summary>
    private int Half(string letters)
    {
        if (!halves.TryGetValue(letters, out var number))
        {
            var parent = letters.Length > 1 ? Half(letters[..^1]) : -1;
            number = halves[letters] = parents.Count;
            parents.Add(parent);
            lastLetters.Add(letters[^1]);
        }

        return number;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumAlongTime(SlabValues slab, int tile, Span<double> products, Span<double> sums)
    {
        var (lanes, times) = (TileLayout.Lanes, layout.Trusted[^1]);
        var targets = ArrayPool<int>.Shared.Rent(axes[^1].Count);
        var (first, end) = (0, times.Start);
        sums.Clear();
        foreach (var stretch in axes[^1].Stretches)
        {
            var pairs = stretch.Pairs.Length;
            for (var i = 0; i < pairs; i++)
            {
                targets[i] = stretch.Pairs[i] * count * lanes;
            }

            for (var time = stretch.Points.Start; time < stretch.Points.End; time = Math.Min(end, stretch.Points.End))
            {
                if (time == end)
                {
                    (first, end) = (time, Math.Min(time + Steps, times.End));
                    MultiplyHalves(slab, (tile * layout.TileLength) + ((first - times.Start) * lanes), (end - first) * lanes, products);
                }

                var weights = new MatrixView(
                    stretch.Weights.AsSpan((time - stretch.Points.Start) * pairs), Math.Min(end, stretch.Points.End) - time, pairs);
                LaneSums.Add(products[((time - first) * lanes)..], operands, weights, targets.AsSpan(0, pairs), sums);
            }
        }

        ArrayPool<int>.Shared.Return(targets);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MultiplyHalves(SlabValues slab, int start, int length, Span<double> products)
    {
        for (var half = 0; half < parents.Count; half++)
        {
            var factor = slab[lastLetters[half]].Slice(start, length);
            var target = products[(half * Steps * TileLayout.Lanes)..];
            if (parents[half] < 0)
            {
                factor.CopyTo(target);
            }
            else
            {
                Vectors.Multiply(factor, products[(parents[half] * Steps * TileLayout.Lanes)..], target);
            }
        }
    }
}
