using System.Collections.Concurrent;
using GpIdent.Numerics;

namespace GpIdent.Host;

/// <summary>The derivatives of basis functions, by differences of their samples. A basis need not know its own.</summary>
internal sealed class BasisSlopes(Grid grid)
{
    private readonly ConcurrentDictionary<AxisFunctions, AxisFunctions> known = new();

    /// <summary>The group whose coefficient is the slope of this one's along an axis, or null if that is constant there.</summary>
    /// <exception cref="InputException">The axis is sliced.</exception>
    public Group? Of(Group group, string axis)
    {
        var (at, along) = (grid.IndexOf(axis), group.Functions[grid.IndexOf(axis)]);
        if (along.IsSliced)
        {
            throw new InputException($"flux(...) needs the slope of its coefficient along {axis}, but this pipeline fits each point of "
                + $"{axis} apart. Choose a smooth basis, such as bspline.");
        }

        if (along.Size == 1 && !along[0].ContainsAnyExcept(along[0][0]))
        {
            return null;
        }

        // Forms key their caches on the source of some functions, so subsets stay subsets.
        var slopes = known.GetOrAdd(along.Source, Differentiate, grid.Axes[at]).Subset(along.Offset, along.Size);
        return group with { Functions = [.. group.Functions.Select((own, other) => other == at ? slopes : own)] };
    }

    /// <summary>
    /// The slope of a coefficient that is known only by its values, without errors. Null if it is constant along the axis.
    /// </summary>
    public static Coefficient? Of(Coefficient coefficient, Grid grid, string axis)
    {
        var at = grid.IndexOf(axis);
        var (count, stride, values) = (coefficient.Shape[at], Tensors.Size([.. coefficient.Shape.Skip(at + 1)]), coefficient.Values);
        if (count == 1)
        {
            return null;
        }

        var slopes = new double[values.Length];
        foreach (var first in Enumerable.Range(0, values.Length).Where(point => point / stride % count == 0))
        {
            var line =
                Differentiate(new(1, Enumerable.Range(0, count).Select(i => values.Span[first + (i * stride)]).ToArray()), grid.Axes[at]);
            for (var i = 0; i < count; i++)
            {
                slopes[first + (i * stride)] = line[0][i];
            }
        }

        return new(coefficient.Shape, slopes, new double[slopes.Length]);
    }

    private static AxisFunctions Differentiate(AxisFunctions functions, Axis axis)
    {
        var (count, slopes) = (functions.PointCount, new double[functions.Size * functions.PointCount]);
        for (var at = 0; at < slopes.Length; at++)
        {
            var (function, point) = Math.DivRem(at, count);
            double Near(int shift) => functions[function][(point + shift + count) % count];
            var (room, inward) = (axis.IsPeriodic ? 2 : Math.Min(point, count - 1 - point), point == 0 ? 1 : -1);
            slopes[at] = room switch
            {
                0 => inward * ((4 * Near(inward)) - (3 * Near(0)) - Near(2 * inward)) / 2,
                1 => (Near(1) - Near(-1)) / 2,
                _ => ((8 * (Near(1) - Near(-1))) - Near(2) + Near(-2)) / 12,
            } / axis.Step;
        }

        return new(functions.Size, slopes);
    }
}
