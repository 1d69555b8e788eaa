namespace GpIdent;

/// <summary>
/// One to three space axes followed by time. An array on a grid is flat and row-major with dimensions
/// (x, y, z, t), so time varies fastest.
/// </summary>
public sealed class Grid
{
    /// <summary>Creates a grid from its axes, in the order x, y, z, t.</summary>
    /// <exception cref="InputException">The axes are out of order, or hold too many points for one array.</exception>
    public Grid(params IEnumerable<Axis> axes)
    {
        Axes = [.. axes];
        var names = string.Concat(Axes.Select(axis => axis.Name));
        if (names is not ("xt" or "yt" or "zt" or "xyt" or "xzt" or "yzt" or "xyzt"))
        {
            throw new InputException(
                $"A grid has the axes ({string.Join(", ", names.ToCharArray())}). Give one to three of x, y, z in that order, then t.");
        }

        double points = 1;
        foreach (var axis in Axes)
        {
            points *= axis.Count;
        }

        PointCount = points <= Array.MaxLength
            ? (int)points
            : throw new InputException($"The grid {this} has more than {Array.MaxLength} points. Crop or thin it.");
    }

    /// <summary>The space axes, then time.</summary>
    public IReadOnlyList<Axis> Axes { get; }

    /// <summary>The number of axes, time included.</summary>
    public int Rank => Axes.Count;

    /// <summary>The time axis.</summary>
    public Axis Time => Axes[^1];

    /// <summary>The number of values in a field.</summary>
    public int PointCount { get; }

    /// <summary>The number of points along each axis, in a new array.</summary>
    public int[] Shape() => [.. Axes.Select(axis => axis.Count)];

    /// <summary>The distance in a flat array between neighbours along an axis.</summary>
    public int Stride(int axis)
    {
        var stride = 1;
        for (var later = axis + 1; later < Rank; later++)
        {
            stride *= Axes[later].Count;
        }

        return stride;
    }

    /// <summary>The position of the axis with this name, or -1.</summary>
    public int IndexOf(string axisName)
    {
        for (var i = 0; i < Rank; i++)
        {
            if (Axes[i].Name == axisName)
            {
                return i;
            }
        }

        return -1;
    }

    /// <inheritdoc/>
    public override string ToString() =>
        $"{string.Join("×", Axes.Select(axis => axis.Count))} ({string.Join(", ", Axes.Select(axis => axis.Name))})";
}
