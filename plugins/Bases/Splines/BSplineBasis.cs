using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace GpIdent.Plugins.Bases;

/// <summary>What a spline may do at the ends of an open axis.</summary>
internal enum SplineEnds
{
    /// <summary>Level at the ends of time, free at the ends of an open space axis.</summary>
    Paper,

    /// <summary>Free on every open axis.</summary>
    Free,

    /// <summary>Level on every open axis.</summary>
    Neumann,
}

internal sealed class BSplineOptions
{
    [Description("The degree of the polynomial pieces.")]
    [Range(0, 7)]
    public int Degree { get; set; } = 2;

    [Description("The ends of open axes: paper (level in time, free in space), free, or neumann (level).")]
    public SplineEnds Ends { get; set; } = SplineEnds.Paper;
}

/// <summary>B-splines on evenly spaced knots. They sum to 1 everywhere.</summary>
[Plugin(typeof(IBasis), "bspline", Description = "B-splines on even knots: wrapped on a periodic axis, level or free at open ends.")]
internal sealed class BSplineBasis(BSplineOptions options) : IBasis
{
    private const int MostPeriodic = 32;
    private const int MostOpen = 18;
    private const int LeastPointsPerFunction = 3;

    public IReadOnlyList<int> Sizes(Axis axis) =>
        [.. Enumerable.Range(1, Math.Clamp(axis.Count / LeastPointsPerFunction, 1, axis.IsPeriodic ? MostPeriodic : MostOpen))];

    public AxisFunctions Sample(Axis axis, int size)
    {
        if (size < 1 || size > axis.Count)
        {
            throw new InputException(
                $"basis.sizes.{axis.Name} is {size}, but axis {axis.Name} has {axis.Count} points. Use a size from 1 to {axis.Count}.");
        }

        if (size == 1)
        {
            return AxisFunctions.Constant(axis.Count);
        }

        var degree = axis.IsPeriodic ? options.Degree : Math.Min(options.Degree, size - 1);
        var isLevel = options.Ends == SplineEnds.Neumann || (options.Ends == SplineEnds.Paper && axis.IsTime);

        // A level end merges the splines that stick out of the axis into one.
        var merged = !axis.IsPeriodic && isLevel ? Math.Max(degree - 1, 0) : 0;
        var cells = axis.IsPeriodic ? size : size - degree + (2 * merged);

        // With a knot on every point, splines of even degree cannot tell an alternating sign from zero.
        var shift = axis.IsPeriodic && size == axis.Count && degree % 2 == 0 ? 0.5 : 0;
        var (samples, values) = (new double[size * axis.Count], new double[degree + 1]);
        for (var point = 0; point < axis.Count; point++)
        {
            var position = ((double)point * cells / (axis.IsPeriodic ? axis.Count : axis.Count - 1)) + shift;
            var cell = Math.Min((int)position, cells - 1);
            CoxDeBoor(position - cell, values);
            for (var i = 0; i <= degree; i++)
            {
                var function = axis.IsPeriodic ? (cell + i + (degree * (size - 1))) % size : Math.Clamp(cell + i - merged, 0, size - 1);
                samples[(function * axis.Count) + point] += values[i];
            }
        }

        return new AxisFunctions(size, samples);
    }

    /// <summary>The splines that are not zero in a cell, from the left, at a fraction of its width.</summary>
    private static void CoxDeBoor(double fraction, double[] values)
    {
        Array.Clear(values);
        values[0] = 1;
        for (var degree = 1; degree < values.Length; degree++)
        {
            for (var i = degree; i >= 0; i--)
            {
                var rising = i > 0 ? (fraction + degree - i) * values[i - 1] : 0;
                values[i] = (rising + ((i + 1 - fraction) * values[i])) / degree;
            }
        }
    }
}
