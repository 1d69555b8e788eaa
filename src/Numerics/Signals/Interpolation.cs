namespace GpIdent.Numerics;

/// <summary>Values between the points of a grid.</summary>
internal static class Interpolation
{
    /// <summary>Linear along each axis, level beyond an open end, and wrapping around a periodic one.</summary>
    /// <param name="grid">The grid.</param>
    /// <param name="shape">The array's length along each axis: the grid's, or 1 where it is constant.</param>
    /// <param name="values">The array.</param>
    /// <param name="coordinate">The point's coordinate along an axis.</param>
    public static double Linear(Grid grid, IReadOnlyList<int> shape, ReadOnlySpan<double> values, Func<int, double> coordinate)
    {
        Span<double> places = stackalloc double[grid.Rank];
        for (var axis = 0; axis < grid.Rank; axis++)
        {
            var (along, count) = (grid.Axes[axis], shape[axis]);
            var place = (coordinate(axis) - along.Start) / along.Step;
            places[axis] = along.IsPeriodic ? place - (count * Math.Floor(place / count)) : Math.Clamp(place, 0, count - 1);
        }

        double sum = 0;
        for (var corner = 0; corner < 1 << grid.Rank; corner++)
        {
            var (index, share) = (0, 1.0);
            for (var axis = 0; axis < grid.Rank; axis++)
            {
                var (below, upper) = ((int)places[axis], (corner >> axis) & 1);
                index = (index * shape[axis]) + ((below + upper) % shape[axis]);
                share *= 1 - Math.Abs(places[axis] - below - upper);
            }

            sum += share * values[index];
        }

        return sum;
    }
}
