namespace GpIdent.Plugins.Forms.Strong;

/// <summary>Writes a slab in the grid's order.</summary>
internal delegate void SlabWriter(int slab, Span<double> plain);

/// <summary>An array on the grid, read as packed slabs. They are either kept, or made again at every reading.</summary>
internal sealed class PackedField(TileLayout layout, bool isKept, SlabWriter write)
{
    private readonly double[]?[]? kept = isKept ? new double[layout.SlabCount][] : null;

    /// <summary>The packed slab, to be handed to <see cref="Release"/> after use. The array may be longer than the slab.</summary>
    public double[] Take(int slab)
    {
        if (kept?[slab] is { } known)
        {
            return known;
        }

        var packed =
            kept is null ? LargeArrays.Rent(layout.SlabLength) : LargeArrays.New(layout.SlabLength);
        var plain = LargeArrays.Rent(layout.PlainLength(slab));
        write(slab, plain.AsSpan(0, layout.PlainLength(slab)));
        layout.Pack(slab, plain, packed);
        LargeArrays.Return(plain);
        if (kept is not null)
        {
            Volatile.Write(ref kept[slab], packed);
        }

        return packed;
    }

    public void Release(double[] packed)
    {
        if (kept is null)
        {
            LargeArrays.Return(packed);
        }
    }
}
