namespace GpIdent.Numerics;

/// <summary>Writes a slab of one factor, as <see cref="Derivatives.Read"/> does.</summary>
internal delegate void FactorReader(Factor factor, IndexRange slab, Span<double> destination);

/// <summary>The inputs of terms on a slab of a grid.</summary>
internal static class TermSlabs
{
    /// <summary>The values of each of an evaluator's inputs, in new arrays.</summary>
    public static double[][] Inputs(TermEvaluator evaluator, Grid grid, IndexRange slab, FactorReader read)
    {
        var inputs = new double[evaluator.Factors.Count + evaluator.Coordinates.Count][];
        for (var input = 0; input < inputs.Length; input++)
        {
            inputs[input] = new double[slab.Count * grid.Stride(0)];
            if (input < evaluator.Factors.Count)
            {
                read(evaluator.Factors[input], slab, inputs[input]);
            }
            else
            {
                WriteCoordinate(grid, evaluator.Coordinates[input - evaluator.Factors.Count], slab, inputs[input]);
            }
        }

        return inputs;
    }

    /// <summary>Writes one coordinate of each point.</summary>
    public static void WriteCoordinate(Grid grid, string name, IndexRange slab, Span<double> destination)
    {
        var (axis, stride) = (grid.Axes[grid.IndexOf(name)], grid.Stride(grid.IndexOf(name)));
        var (first, count) = (slab.Start * grid.Stride(0), slab.Count * grid.Stride(0));
        for (var point = 0; point < count; point += stride)
        {
            destination.Slice(point, stride).Fill(Coordinate(axis, (first + point) / stride % axis.Count));
        }
    }

    /// <summary>A point's coordinate, which is exactly 0 where only rounding keeps it from that.</summary>
    public static double Coordinate(Axis axis, int index) => Math.Abs(axis[index]) < 1e-9 * axis.Step ? 0 : axis[index];
}
