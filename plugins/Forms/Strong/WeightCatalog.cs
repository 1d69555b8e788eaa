namespace GpIdent.Plugins.Forms.Strong;

/// <summary>The products of two groups' functions along every axis. Sums over the grid are cached under an instance.</summary>
internal sealed class GridWeights(AxisWeights[] axes)
{
    public AxisWeights[] Axes => axes;
}

/// <summary>Gives the same <see cref="GridWeights"/> to all pairs of groups whose functions have the same sources.</summary>
internal sealed class WeightCatalog(TileLayout layout)
{
    private const int ConstantId = 0;
    private const int SlicesId = 1;

    private readonly Dictionary<AxisFunctions, int> ids = [];
    private readonly Dictionary<string, AxisWeights> axisWeights = [];
    private readonly Dictionary<string, GridWeights> gridWeights = [];
    private readonly Lock gate = new();

    /// <summary>The single function 1 along each axis, which is what the response is multiplied by.</summary>
    public AxisFunctions[] Constants { get; } = [.. layout.Grid.Axes.Select(axis => AxisFunctions.Constant(axis.Count))];

    /// <summary>How to read the block of two groups from a table of sums.</summary>
    public BlockReader Reader(IReadOnlyList<AxisFunctions> left, IReadOnlyList<AxisFunctions> right)
    {
        var (axes, swapped, whole) = (new AxisWeights[left.Count], new bool[left.Count], "");
        lock (gate)
        {
            for (var axis = 0; axis < axes.Length; axis++)
            {
                var (one, other) = (IdOf(left[axis].Source), IdOf(right[axis].Source));
                swapped[axis] = one > other;
                var key = left[axis].IsSliced ? $"{axis};" : $"{axis}:{Math.Min(one, other)},{Math.Max(one, other)};";
                if (!axisWeights.TryGetValue(key, out var known))
                {
                    var (first, second) = swapped[axis] ? (right[axis].Source, left[axis].Source) : (left[axis].Source, right[axis].Source);
                    var pairs = left[axis].IsSliced ? null : new FunctionPairs(first, one == other ? first : second);
                    axisWeights[key] = known = new AxisWeights(layout, axis, pairs);
                }

                (axes[axis], whole) = (known, whole + key);
            }

            return new BlockReader(
                gridWeights.TryGetValue(whole, out var weights) ? weights : gridWeights[whole] = new(axes), left, right, swapped);
        }
    }

    private int IdOf(AxisFunctions source) =>
        source.IsSliced ? SlicesId
        : source.Size == 1 && !source[0].ContainsAnyExcept(1) ? ConstantId
        : ids.TryGetValue(source, out var id) ? id
        : ids[source] = SlicesId + 1 + ids.Count;
}
