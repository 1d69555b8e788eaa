namespace GpIdent.Plugins.Joint;

/// <summary>Overlapping bumps along one axis, over which an equation is averaged, and the nodes at which that is done.</summary>
internal sealed class WindowAxis
{
    private const double NodesPerCell = 1.5;
    private const int FewestCellsAcross = 4;

    /// <summary>A coarse mesh gets narrower windows, up to this many.</summary>
    private const int FewWindows = 7;

    /// <param name="splines">The field's splines.</param>
    /// <param name="wanted">About how many windows to have.</param>
    public WindowAxis(SplineAxis splines, int wanted)
    {
        // Each window overlaps half of the next.
        var count = Math.Max(Math.Min(wanted, (2 * splines.Cells / FewestCellsAcross) - 1), Math.Min(splines.Cells, FewWindows));
        var half = Math.Max(4, (int)Math.Ceiling(NodesPerCell * splines.Cells / (count + 1)));
        var nodes = (half * (count + 1)) + 1;
        Nodes = Array.ConvertAll(Lattice.Even(nodes), splines.Spacing.At);
        Centres = [.. Enumerable.Range(1, count).Select(window => Nodes[window * half])];
        var means = new double[count * nodes];
        for (var window = 0; window < count; window++)
        {
            var bump = means.AsSpan((window * nodes) + (window * half), 2 * half);
            for (var i = 0; i < bump.Length; i++)
            {
                bump[i] = Math.Pow(Math.Sin(Math.PI * i / bump.Length), 4) / (0.75 * half);
            }
        }

        (Means, Splines) = (new(means, count, nodes), splines);
    }

    public double[] Nodes { get; }

    public double[] Centres { get; }

    /// <summary>Each window's weights on the nodes, which sum to 1.</summary>
    public AxisMatrix Means { get; }

    public SplineAxis Splines { get; }

    /// <summary>For each node, 1 at the coordinates that lie within a cell of it.</summary>
    public AxisMatrix Near(double[] levels)
    {
        double Cells(double z) => Splines.Spacing.ShareAt(z) * Splines.Cells;

        // Between two frames or lines of a lattice nothing is missing, however far apart they are.
        double Reach(double node) => Math.Max(1, levels.Min(level => Math.Abs(Cells(level) - Cells(node))) + 0.01);
        return AxisMatrix.FromRows([.. Nodes.Select(node => Reach(node) is var reach
            ? Array.ConvertAll(levels, level => Math.Abs(Cells(level) - Cells(node)) <= reach ? 1.0 : 0) : [])]);
    }
}
