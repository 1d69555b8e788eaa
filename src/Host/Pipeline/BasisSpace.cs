namespace GpIdent.Host;

/// <summary>The sizes that each term may take along each axis, and the basis functions of each size, sampled once.</summary>
internal sealed class BasisSpace
{
    private static readonly int[] One = [1];

    private readonly Part basis;
    private readonly Grid grid;
    private readonly int[][] sizes;
    private readonly Dictionary<long, AxisFunctions> sampled = [];
    private readonly Lock gate = new();

    public BasisSpace(ResolvedPipeline pipeline, Grid grid)
    {
        (basis, this.grid) = (pipeline[Role.Basis], grid);
        Ones = [.. grid.Axes.Select(axis => AxisFunctions.Constant(axis.Count))];
        sizes = [.. grid.Axes.Select(axis =>
            axis.Count == 1 ? One : pipeline.SlicedBasis is null && pipeline.Sizes.Along(axis.Name) is { } size ? [size] : SizesOn(axis))];
    }

    /// <summary>The functions of a constant coefficient.</summary>
    public IReadOnlyList<AxisFunctions> Ones { get; }

    public IReadOnlyList<int> Sizes(TermDictionary dictionary, int term, int axis) => dictionary.IsConstant(term) ? One : sizes[axis];

    public AxisFunctions Functions(int axis, int size)
    {
        lock (gate)
        {
            var key = ((long)size * grid.Rank) + axis;
            if (!sampled.TryGetValue(key, out var functions))
            {
                functions = basis.Call((IBasis plugin) => plugin.Sample(grid.Axes[axis], size));
                basis.Reject(Answers.CheckFunctions(functions, grid.Axes[axis], size));
                sampled[key] = functions;
            }

            return functions;
        }
    }

    /// <summary>The whole dictionary, each term with the first of its sizes.</summary>
    public Group[] FirstGroups(TermDictionary dictionary) =>
    [
        .. dictionary.Terms.Select((term, index) =>
            new Group(term, [.. Enumerable.Range(0, grid.Rank).Select(axis => Functions(axis, Sizes(dictionary, index, axis)[0]))])),
    ];

    private int[] SizesOn(Axis axis)
    {
        var offered = basis.Call((IBasis plugin) => plugin.Sizes(axis)?.ToArray()!);
        basis.Reject(Answers.CheckSizes(offered, axis));
        return offered;
    }
}
