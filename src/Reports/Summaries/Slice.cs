namespace GpIdent.Reports;

/// <summary>A line or a plane through a grid, thinned to what a plot can show.</summary>
internal sealed class Slice
{
    private readonly Grid grid;
    private readonly int[] free;

    /// <param name="grid">The grid.</param>
    /// <param name="through">The index along each axis at which the others are held.</param>
    /// <param name="most">The most points along a free axis.</param>
    /// <param name="free">The ascending positions of the one or two axes that the slice runs along.</param>
    public Slice(Grid grid, IReadOnlyList<int> through, int most, params int[] free)
    {
        (this.grid, this.free) = (grid, free);
        Points =
            [.. grid.Axes.Select((axis, position) => free.Contains(position) ? Sampling.Spread(axis.Count, most) : [through[position]])];
    }

    /// <summary>The indices along each axis.</summary>
    public int[][] Points { get; }

    /// <summary>The coordinates along the first free axis.</summary>
    public double[] Coordinates => [.. Points[free[0]].Select(index => grid.Axes[free[0]][index])];

    /// <summary>The first free axis, for a line plot.</summary>
    public PlotAxis Along => PlotAxis.Of(grid.Axes[free[0]]);

    /// <summary>Where some of the axes are held, such as <c> at z = 0, t = 1.5</c>. Empty if all of them are free.</summary>
    public string Place(IEnumerable<int> axes)
    {
        var held = axes.Except(free).Select(position => At(grid.Axes[position], grid.Axes[position][Points[position][0]])).ToArray();
        return held.Length == 0 ? "" : " at " + string.Join(", ", held);
    }

    /// <summary>A map of values sampled on this plane.</summary>
    public MapPlot Map(string name, string title, double[] values, ColourScale scale) =>
        new(name, title, Thinned(free[0]), Thinned(free[1]), values, scale);

    /// <summary>A place on an axis, such as <c>t = 1.5</c>.</summary>
    public static string At(Axis axis, double value) => $"{axis.Name} = "
        + Numbers.Short(Math.Abs(value) < 1e-6 * axis.Step ? 0 : value, Numbers.DigitsToResolve(Math.Abs(value), axis.Length / 100, 3));

    private Axis Thinned(int position)
    {
        var (axis, count) = (grid.Axes[position], Points[position].Length);
        return count == axis.Count ? axis : Axis.Between(axis.Name, axis.Start, axis.End, count);
    }
}
