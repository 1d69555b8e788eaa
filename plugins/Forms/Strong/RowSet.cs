namespace GpIdent.Plugins.Forms.Strong;

/// <summary>The grid points that are rows: the trusted ones, less those that were filled in or lie outside a fold.</summary>
internal sealed class RowSet
{
    private readonly IReadOnlyList<ReadOnlyMemory<int>> leftOut;
    private readonly Cut[] cuts;
    private readonly Dictionary<Cut, RowSet> folds = [];
    private readonly int[]?[] pointsBySlicedAxis;

    /// <param name="factors">The derivatives.</param>
    /// <param name="leftOut">Lists of ascending flat indices that are no rows.</param>
    public RowSet(FactorStore factors, IReadOnlyList<ReadOnlyMemory<int>> leftOut)
        : this(factors, leftOut, [])
    {
    }

    private RowSet(FactorStore factors, IReadOnlyList<ReadOnlyMemory<int>> leftOut, Cut[] cuts)
    {
        (Factors, this.leftOut, this.cuts) = (factors, leftOut, cuts);
        pointsBySlicedAxis = new int[Layout.Grid.Rank + 1][];
        Mask = new PackedField(Layout, factors.IsKept, WriteMask);
        IsWhole = leftOut.Count == 0 && cuts.Length == 0;
        Count = 1;
        foreach (var range in Layout.Trusted)
        {
            Count *= range.Count;
        }

        for (var slab = 0; slab < Layout.SlabCount && !IsWhole; slab++)
        {
            var mask = Mask.Take(slab);
            Count = (slab == 0 ? 0 : Count) + mask.AsSpan(0, Layout.SlabLength).Count(1);
            Mask.Release(mask);
        }

        Sums = new SumCache(this);
    }

    public FactorStore Factors { get; }

    public TileLayout Layout => Factors.Layout;

    public PackedField Mask { get; }

    /// <summary>Whether every trusted point is a row.</summary>
    public bool IsWhole { get; }

    public int Count { get; }

    /// <summary>The sums over these rows, which all equations and models share.</summary>
    public SumCache Sums { get; }

    /// <summary>
    /// Cuts each axis into <paramref name="count"/> bands and takes the blocks along one wrapped diagonal.
    /// Every fold then meets every part of every axis, so no basis function or slice is left without data.
    /// </summary>
    public RowSet Fold(int index, int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(index);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(index, count);
        var cut = new Cut(index, count, count * (cuts.Length == 0 ? 1 : cuts[^1].Bands));
        lock (folds)
        {
            return folds.TryGetValue(cut, out var known) ? known : folds[cut] = new RowSet(Factors, leftOut, [.. cuts, cut]);
        }
    }

    /// <summary>The flat index of each row: in the grid's order, but slice after slice if an axis is sliced.</summary>
    public int[] Points(int slicedAxis) => pointsBySlicedAxis[slicedAxis + 1] ??= slicedAxis > 0
        ? [.. Points(-1).OrderBy(point => Layout.Coordinate(point, slicedAxis))]
        : ListPoints();

    private int[] ListPoints()
    {
        var (points, next, grid) = (new int[Count], 0, Layout.Grid);
        for (var slab = 0; slab < Layout.SlabCount; slab++)
        {
            var (mask, start) = (new double[Layout.PlainLength(slab)], Layout.Planes(slab).Start * grid.Stride(0));
            WriteMask(slab, mask);
            for (var line = 0; line < mask.Length; line += grid.Time.Count)
            {
                var isTrusted = IsTrusted(start + line);
                for (var point = line + Layout.Trusted[^1].Start; isTrusted && point < line + Layout.Trusted[^1].End; point++)
                {
                    if (mask[point] != 0)
                    {
                        points[next++] = start + point;
                    }
                }
            }
        }

        return points;
    }

    private bool IsTrusted(int line) => Enumerable.Range(0, Layout.Grid.Rank - 1)
        .All(axis => Layout.Coordinate(line, axis) is var at && at >= Layout.Trusted[axis].Start && at < Layout.Trusted[axis].End);

    private void WriteMask(int slab, Span<double> mask)
    {
        var (grid, start) = (Layout.Grid, Layout.Planes(slab).Start * Layout.Grid.Stride(0));
        mask.Fill(1);
        foreach (var indices in leftOut)
        {
            var found = indices.Span.BinarySearch(start);
            for (var i = found < 0 ? ~found : found; i < indices.Length && indices.Span[i] - start < mask.Length; i++)
            {
                mask[indices.Span[i] - start] = 0;
            }
        }

        foreach (var cut in cuts)
        {
            long Band(int axis, int at) => (at - Layout.Trusted[axis].Start) * cut.Bands / Layout.Trusted[axis].Count;
            for (var line = 0; line < mask.Length; line += grid.Time.Count)
            {
                long bands = 0;
                for (var axis = 0; axis < grid.Rank - 1; axis++)
                {
                    bands += Band(axis, Layout.Coordinate(start + line, axis));
                }

                for (var time = 0; time < grid.Time.Count; time++)
                {
                    mask[line + time] *= (bands + Band(grid.Rank - 1, time)) % cut.Count == cut.Index ? 1 : 0;
                }
            }
        }
    }

    /// <summary>A fold of a fold uses narrower bands.</summary>
    private sealed record Cut(int Index, int Count, long Bands);
}
