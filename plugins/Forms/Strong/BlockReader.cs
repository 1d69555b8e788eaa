using System.Runtime.CompilerServices;

namespace GpIdent.Plugins.Forms.Strong;

/// <summary>
/// Lays out a table of sums, which has one entry for each combination of a pair per axis, as the Gram block of two groups.
/// </summary>
internal sealed class BlockReader
{
    private readonly int length;
    private readonly int[][] sources;
    private readonly int[][] targets;

    /// <param name="weights">The pairs along each axis.</param>
    /// <param name="left">The functions of the block's rows.</param>
    /// <param name="right">The functions of its columns.</param>
    /// <param name="swapped">The axes whose pairs name the right function first.</param>
    public BlockReader(GridWeights weights, IReadOnlyList<AxisFunctions> left, IReadOnlyList<AxisFunctions> right, bool[] swapped)
    {
        (Weights, sources, targets) = (weights, new int[left.Count][], new int[left.Count][]);
        var (height, width) = (1, 1);
        for (var axis = 0; axis < left.Count; axis++)
        {
            (height, width) =
                left[axis].IsSliced ? (height, width) : (checked(height * left[axis].Size), checked(width * right[axis].Size));
        }

        var sliced = ColumnLayout.SlicedAxis(left);
        length = checked(height * width * (sliced < 0 ? 1 : left[sliced].Size));
        for (int axis = left.Count - 1, tableStep = 1, rowStep = width, columnStep = 1; axis >= 0; tableStep *= weights.Axes[axis--].Count)
        {
            var (from, to, pairs) = (new List<int>(), new List<int>(), weights.Axes[axis].Pairs);
            for (var i = 0; i < left[axis].Size; i++)
            {
                for (var j = 0; j < (pairs is null ? 1 : right[axis].Size); j++)
                {
                    var (one, other) = (left[axis].Offset + i, right[axis].Offset + j);
                    var pair = pairs is null ? i : swapped[axis] ? pairs[other, one] : pairs[one, other];
                    if (pair >= 0)
                    {
                        from.Add(pair * tableStep);
                        to.Add(pairs is null ? i * height * width : (i * rowStep) + (j * columnStep));
                    }
                }
            }

            (sources[axis], targets[axis]) = ([.. from], [.. to]);
            (rowStep, columnStep) = pairs is null ? (rowStep, columnStep) : (rowStep * left[axis].Size, columnStep * right[axis].Size);
        }
    }

    public GridWeights Weights { get; }

    /// <summary>The block, times a factor.</summary>
    public double[] Read(double[] table, double scale)
    {
        var block = new double[length];
        Fill(0, table, block, scale);
        return block;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(int axis, ReadOnlySpan<double> table, Span<double> block, double scale)
    {
        var (from, to) = (sources[axis], targets[axis]);
        for (var i = 0; i < from.Length; i++)
        {
            if (axis == sources.Length - 1)
            {
                block[to[i]] = scale * table[from[i]];
            }
            else
            {
                Fill(axis + 1, table[from[i]..], block[to[i]..], scale);
            }
        }
    }
}
