namespace GpIdent.Plugins.Differentiation;

/// <summary>How a differentiator treats one axis.</summary>
/// <param name="Filters">The filter for each order of derivative, from 0.</param>
/// <param name="Margin">How many points at each end cannot be trusted.</param>
internal sealed record AxisScheme(AxisFilter[] Filters, int Margin)
{
    /// <summary>Finite differences up to an order.</summary>
    public static AxisScheme Differences(Axis axis, int highest, int accuracy, string method)
    {
        var window = AxisFilter.DifferenceWindow(highest, accuracy);
        RequirePoints(axis, window, $"{method} with accuracy {accuracy}", "differentiator.accuracy");
        AxisFilter[] filters = [.. Enumerable.Range(0, highest + 1).Select(order => AxisFilter.Difference(axis, order, accuracy))];
        return new(filters, axis.IsPeriodic ? 0 : window / 2);
    }

    /// <exception cref="InputException">The axis has fewer points.</exception>
    public static void RequirePoints(Axis axis, long minimum, string method, string key)
    {
        if (axis.Count < minimum)
        {
            throw new InputException($"Axis {axis.Name} has {axis.Count} points, but {method} needs at least {minimum}. "
                + $"Record more points, or lower {key}{(axis.IsTime ? "" : " or dictionary.maxDerivative")}.");
        }
    }
}

/// <summary>Derivatives that are one filter along each axis. A slab is made from the field when it is read, and nothing is kept.</summary>
internal sealed class FilteredDerivatives : Derivatives
{
    private readonly Trajectory trajectory;
    private readonly AxisScheme[] schemes;

    /// <param name="trajectory">The recording.</param>
    /// <param name="factors">What will be read.</param>
    /// <param name="scheme">Makes an axis' filters, given the highest order along it.</param>
    public FilteredDerivatives(Trajectory trajectory, IReadOnlyList<Factor> factors, Func<Axis, int, AxisScheme> scheme)
    {
        this.trajectory = trajectory;
        schemes = [.. trajectory.Grid.Axes.Select(
            axis => scheme(axis, factors.Count == 0 ? 0 : factors.Max(factor => factor.OrderAlong(axis))))];
    }

    public override IndexRange Trusted(int axis) =>
        new(schemes[axis].Margin, trajectory.Grid.Axes[axis].Count - (2 * schemes[axis].Margin));

    public override double? IndependentShare(int axis) => schemes[axis].Filters[0].NoiseGain;

    public override void Read(Factor factor, IndexRange slab, Span<double> destination)
    {
        var grid = trajectory.Grid;
        var field = trajectory[factor.Field].Values.Span;
        var filters = new AxisFilter[grid.Rank];
        var laterSteps = 0;
        for (var axis = 0; axis < grid.Rank; axis++)
        {
            filters[axis] = schemes[axis].Filters[factor.OrderAlong(grid.Axes[axis])];
            laterSteps += axis > 0 && !filters[axis].IsIdentity ? 1 : 0;
        }

        // The first axis goes first: it alone reads outside the slab, and it finds those values in the field itself.
        var size = grid.Stride(0);
        var spare = LargeArrays.Rent(size);
        for (var plane = 0; plane < slab.Count; plane++)
        {
            var target = destination.Slice(plane * size, size);
            var current = laterSteps % 2 == 0 ? target : spare.AsSpan(0, size);
            var next = laterSteps % 2 == 0 ? spare.AsSpan(0, size) : target;
            filters[0].ApplyAt(slab.Start + plane, field, current);
            for (var axis = 1; axis < grid.Rank; axis++)
            {
                if (!filters[axis].IsIdentity)
                {
                    filters[axis].Apply(current, grid.Stride(axis), next);
                    var filled = next;
                    next = current;
                    current = filled;
                }
            }
        }

        LargeArrays.Return(spare);
    }
}
