using System.Runtime.CompilerServices;

namespace GpIdent.Plugins.Forms.Strong;

/// <summary>
/// Cuts the trusted part of a grid into slabs along the first axis, and those into tiles for <see cref="LaneSums"/>.
/// A tile holds neighbouring lines of the last space axis side by side, over all trusted times.
/// With one space axis a slab is one tile; with more, it is one plane.
/// </summary>
internal sealed class TileLayout
{
    public TileLayout(Grid grid, IndexRange[] trusted)
    {
        (Grid, Trusted, LaneAxis, Depth) = (grid, trusted, grid.Rank - 2, trusted[^1].Count);
        TilesPerRow = (trusted[LaneAxis].Count + Lanes - 1) / Lanes;
        RowsPerSlab = grid.Rank == 4 ? trusted[1].Count : 1;
        TilesPerSlab = LaneAxis == 0 ? 1 : RowsPerSlab * TilesPerRow;
        SlabCount = LaneAxis == 0 ? TilesPerRow : trusted[0].Count;
    }

    public static int Lanes => LaneSums.Lanes;

    public Grid Grid { get; }

    public IndexRange[] Trusted { get; }

    /// <summary>The last space axis.</summary>
    public int LaneAxis { get; }

    /// <summary>The number of trusted times.</summary>
    public int Depth { get; }

    /// <summary>How many tiles cover the last space axis.</summary>
    public int TilesPerRow { get; }

    /// <summary>The trusted points along the middle one of three space axes; otherwise 1.</summary>
    public int RowsPerSlab { get; }

    public int TilesPerSlab { get; }

    public int SlabCount { get; }

    public int TileLength => Depth * Lanes;

    /// <summary>The number of values in a packed slab.</summary>
    public int SlabLength => TilesPerSlab * TileLength;

    /// <summary>The points along the last space axis of one of <see cref="TilesPerRow"/>.</summary>
    public IndexRange Lines(int tile) =>
        new(Trusted[LaneAxis].Start + (tile * Lanes), Math.Min(Lanes, Trusted[LaneAxis].Count - (tile * Lanes)));

    /// <summary>A slab's points along the first axis.</summary>
    public IndexRange Planes(int slab) => LaneAxis == 0 ? Lines(slab) : new(Trusted[0].Start + slab, 1);

    /// <summary>The number of values in a slab as the grid stores it.</summary>
    public int PlainLength(int slab) => Planes(slab).Count * Grid.Stride(0);

    /// <summary>A flat index's position along an axis.</summary>
    public int Coordinate(int point, int axis) => point / Grid.Stride(axis) % Grid.Axes[axis].Count;

    /// <summary>The slab that holds a trusted point.</summary>
    public int SlabOf(int point) => (Coordinate(point, 0) - Trusted[0].Start) / (LaneAxis == 0 ? Lanes : 1);

    /// <summary>Where a trusted point lies in its packed slab.</summary>
    public int PositionOf(int point)
    {
        var (tile, lane) = Math.DivRem(Coordinate(point, LaneAxis) - Trusted[LaneAxis].Start, Lanes);
        var row = LaneAxis == 2 ? Coordinate(point, 1) - Trusted[1].Start : 0;
        return ((LaneAxis == 0 ? 0 : (row * TilesPerRow) + tile) * TileLength)
            + (((point % Grid.Time.Count) - Trusted[^1].Start) * Lanes) + lane;
    }

    /// <summary>Rearranges a slab from the grid's order into tiles. Lanes past the last line become zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Pack(int slab, ReadOnlySpan<double> plain, Span<double> packed)
    {
        var times = Grid.Time.Count;
        for (var tile = 0; tile < TilesPerSlab; tile++)
        {
            var lines = Lines(LaneAxis == 0 ? slab : tile % TilesPerRow);
            var rowStart = LaneAxis == 2 ? (Trusted[1].Start + (tile / TilesPerRow)) * Grid.Stride(1) : 0;
            var from = plain[(rowStart + (LaneAxis == 0 ? 0 : lines.Start * times) + Trusted[^1].Start)..];
            var to = packed.Slice(tile * TileLength, TileLength);
            if (lines.Count < Lanes)
            {
                to.Clear();
            }

            for (var time = 0; time < Depth; time++)
            {
                var lanes = to.Slice(time * Lanes, lines.Count);
                for (int lane = 0, source = time; lane < lanes.Length; lane++, source += times)
                {
                    lanes[lane] = from[source];
                }
            }
        }
    }
}
