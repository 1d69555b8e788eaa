namespace GpIdent.Plugins.Forms.Strong;

/// <summary>What a fitted model leaves of the response, slab by slab.</summary>
internal sealed class ModelResidual
{
    private readonly TileLayout layout;
    private readonly string response;
    private readonly string[] monomials;
    private readonly CoefficientSurface[] coefficients;
    private readonly int[][] allPoints;

    public ModelResidual(RowSet rows, FittedGroup[] model, string response)
    {
        (layout, this.response) = (rows.Layout, response);
        model = Array.FindAll(model, part => part.Weights.Span.ContainsAnyExcept(0));
        monomials = Array.ConvertAll(model, part => rows.Factors.Spell(part.Group.Term));
        coefficients = Array.ConvertAll(model, part => new CoefficientSurface(part));
        allPoints = [.. layout.Grid.Axes.Select(axis => Enumerable.Range(0, axis.Count).ToArray())];
    }

    public void Write(SlabValues slab, Span<double> residual)
    {
        var planes = layout.Planes(slab.Index);
        int[][] points = [allPoints[0][planes.Start..planes.End], .. allPoints[1..]];
        var (plain, packed) =
            (LargeArrays.Rent(layout.PlainLength(slab.Index)), LargeArrays.Rent(residual.Length));
        var part = packed.AsSpan(0, residual.Length);
        slab[response[0]].CopyTo(residual);
        for (var i = 0; i < monomials.Length; i++)
        {
            coefficients[i].WriteValues(points, plain);
            layout.Pack(slab.Index, plain, part);
            foreach (var letter in monomials[i])
            {
                Vectors.Multiply(part, slab[letter], part);
            }

            Vectors.AddScaled(part, -1, residual);
        }

        LargeArrays.Return(plain);
        LargeArrays.Return(packed);
    }
}
