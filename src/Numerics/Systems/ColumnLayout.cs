namespace GpIdent.Numerics;

/// <summary>The order of a group's columns: row-major over the axes, except that a sliced axis comes first.</summary>
internal static class ColumnLayout
{
    /// <summary>The position of the sliced axis, or -1.</summary>
    public static int SlicedAxis(IReadOnlyList<AxisFunctions> functions)
    {
        for (var axis = 0; axis < functions.Count; axis++)
        {
            if (functions[axis].IsSliced)
            {
                return axis;
            }
        }

        return -1;
    }

    /// <summary>For each column, which function it takes along each axis.</summary>
    public static int[][] Indices(IReadOnlyList<AxisFunctions> functions)
    {
        var (sliced, width) = (SlicedAxis(functions), 1);
        foreach (var along in functions)
        {
            width *= along.Size;
        }

        var indices = new int[width][];
        for (var column = 0; column < width; column++)
        {
            var (index, rest) = (indices[column] = new int[functions.Count], column);
            for (var axis = functions.Count - 1; axis >= 0; axis--)
            {
                if (axis != sliced)
                {
                    (rest, index[axis]) = Math.DivRem(rest, functions[axis].Size);
                }
            }

            if (sliced >= 0)
            {
                index[sliced] = rest;
            }
        }

        return indices;
    }
}
