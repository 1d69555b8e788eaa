namespace GpIdent.Plugins.Forms.Strong;

/// <summary>Writes the packed residual of a slab.</summary>
internal delegate void ResidualWriter(SlabValues slab, Span<double> residual);

/// <summary>One thread's view of one slab: each factor of a <see cref="Monomial"/>, loaded when first used.</summary>
internal sealed class SlabValues(RowSet rows, int index, ResidualWriter? writeResidual = null) : IDisposable
{
    private readonly double[]?[] loaded = new double[rows.Factors.LetterCount][];

    public int Index => index;

    public ReadOnlySpan<double> this[char letter] => (loaded[letter] ??= Load(letter)).AsSpan(0, rows.Layout.SlabLength);

    public void Dispose()
    {
        for (var letter = (char)0; letter < loaded.Length; letter++)
        {
            if (loaded[letter] is { } values && letter == Monomial.Residual)
            {
                LargeArrays.Return(values);
            }
            else if (loaded[letter] is { } taken)
            {
                FieldOf(letter).Release(taken);
            }

            loaded[letter] = null;
        }
    }

    private PackedField FieldOf(char letter) => letter == Monomial.Mask ? rows.Mask : rows.Factors[letter];

    private double[] Load(char letter)
    {
        if (letter != Monomial.Residual)
        {
            return FieldOf(letter).Take(index);
        }

        var residual = LargeArrays.Rent(rows.Layout.SlabLength);
        writeResidual!(this, residual.AsSpan(0, rows.Layout.SlabLength));
        return residual;
    }
}
