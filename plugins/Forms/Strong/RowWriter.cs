namespace GpIdent.Plugins.Forms.Strong;

/// <summary>Writes out rows of the feature matrix, for the solvers that need more than its Gram matrix.</summary>
internal sealed class RowWriter(RowSet rows, Group[] groups, string response, double scale)
{
    private readonly string[] monomials = Array.ConvertAll(groups, group => rows.Factors.Spell(group.Term));
    private readonly int[] widths = Array.ConvertAll(
        groups, group => group.Functions.Aggregate(1, (width, along) => along.IsSliced ? width : width * along.Size));

    /// <summary>Writes the rows at some flat indices of the grid.</summary>
    public void Write(ReadOnlySpan<int> points, Span<double> features, Span<double> responses)
    {
        var (layout, total) = (rows.Layout, widths.Sum());
        var (order, sorted, at) = (Enumerable.Range(0, points.Length).ToArray(), points.ToArray(), new int[layout.Grid.Rank]);

        // In the grid's order, so that each slab is loaded once.
        Array.Sort(sorted, order);
        for (var next = 0; next < sorted.Length;)
        {
            using var slab = new SlabValues(rows, layout.SlabOf(sorted[next]));
            for (; next < sorted.Length && layout.SlabOf(sorted[next]) == slab.Index; next++)
            {
                for (var axis = 0; axis < at.Length; axis++)
                {
                    at[axis] = layout.Coordinate(sorted[next], axis);
                }

                var position = layout.PositionOf(sorted[next]);
                responses[order[next]] = Value(slab, response, position);
                for (int group = 0, column = 0; group < groups.Length; column += widths[group++])
                {
                    var columns = features.Slice((order[next] * total) + column, widths[group]);
                    Expand(Value(slab, monomials[group], position), groups[group].Functions, at, columns);
                }
            }
        }
    }

    /// <summary>Multiplies a value out into the tensor product of the functions at a point, in place from the back.</summary>
    private static void Expand(double value, IReadOnlyList<AxisFunctions> functions, int[] at, Span<double> columns)
    {
        columns[0] = value;
        for (int axis = 0, filled = 1; axis < at.Length; axis++)
        {
            if (functions[axis] is { IsSliced: false } along)
            {
                filled *= along.Size;
                for (var column = filled - 1; column >= 0; column--)
                {
                    columns[column] = columns[column / along.Size] * along[column % along.Size][at[axis]];
                }
            }
        }
    }

    private double Value(SlabValues slab, string monomial, int position)
    {
        var value = scale;
        foreach (var letter in monomial)
        {
            value *= slab[letter][position];
        }

        return value;
    }
}
