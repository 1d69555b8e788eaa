using GpIdent.Numerics;

namespace GpIdent.Simulation;

/// <summary>
/// An axis along which a coefficient varies. Positions on it are (coordinate − origin) / length, so units play no part in a fit.
/// </summary>
/// <param name="Name">The coordinate's name.</param>
/// <param name="Origin">Zero, unless the axis lies far from zero.</param>
/// <param name="Length">The period, or the extent.</param>
/// <param name="IsPeriodic">Whether it wraps around.</param>
/// <param name="Positions">Where the coefficient was sampled.</param>
internal sealed record SampledAxis(string Name, double Origin, double Length, bool IsPeriodic, double[] Positions);

/// <summary>A coefficient on a small subgrid, and how far a formula may stray from it.</summary>
/// <param name="Axes">The axes along which it varies.</param>
/// <param name="Unit">The root mean square of the coefficient, by which the values are divided.</param>
/// <param name="Values">Row-major.</param>
/// <param name="Weights">One over the band at each point.</param>
internal sealed record CoefficientSamples(SampledAxis[] Axes, double Unit, double[] Values, double[] Weights)
{
    /// <summary>
    /// Clean data claim tiny errors, but the basis still has its bias. This is the least band, as a share of the variation.
    /// </summary>
    private const double NarrowestBand = 0.012;

    /// <summary>A wide band must not license a formula that misses the shape. This is the most, as a share of the variation.</summary>
    private const double WidestBand = 0.1;

    private const double StandardErrorsInBand = 1.5;

    /// <summary>Samples a coefficient, or gives null if it does not vary.</summary>
    public static CoefficientSamples? Of(Coefficient coefficient, Grid grid, IReadOnlyList<string> repeatedEnds)
    {
        var most = coefficient.Shape.Count(length => length > 1) switch { 1 => 96, 2 => 32, 3 => 16, _ => 10 };
        int[][] points = [.. coefficient.Shape.Select(length => Spread(length, Math.Min(length, most)))];
        var (values, errors) = (coefficient.ValuesAt(points), coefficient.StandardErrorsAt(points));
        var (unit, variation) = (Math.Sqrt(Vectors.Dot(values, values) / values.Length), NoiseEstimate.Spread(values));
        if (!(variation > 1e-9 * unit))
        {
            return null;
        }

        var bands = errors.Select(error =>
            double.Hypot(double.IsFinite(error) ? StandardErrorsInBand * error : unit, NarrowestBand * variation)).ToArray();

        // Shrinking all bands alike keeps the points that are known best in charge.
        var shrink = Math.Min(1, WidestBand * variation / bands.Order().ElementAt(bands.Length / 2));
        SampledAxis[] axes = [.. grid.Axes.Zip(points).Where(pair => pair.Second.Length > 1)
            .Select(pair => Describe(pair.First, pair.Second, repeatedEnds.Contains(pair.First.Name)))];
        return new(axes, unit, [.. values.Select(value => value / unit)], [.. bands.Select(band => unit / (shrink * band))]);
    }

    /// <summary>The values along one axis through a point.</summary>
    public CoefficientSamples Line(int axis, int point)
    {
        var (count, stride) =
            (Axes[axis].Positions.Length, Axes.Skip(axis + 1).Aggregate(1, (size, later) => size * later.Positions.Length));
        var first = point - (point / stride % count * stride);
        var (values, weights) = (new double[count], new double[count]);
        for (var i = 0; i < count; i++)
        {
            (values[i], weights[i]) = (Values[first + (i * stride)], Weights[first + (i * stride)]);
        }

        return new([Axes[axis]], Unit, values, weights);
    }

    /// <summary>The weighted least-squares line through the values against a curve.</summary>
    public (double Intercept, double Slope, double Explained) Regress(ReadOnlySpan<double> curve)
    {
        double total = 0, meanCurve = 0, meanValue = 0, variance = 0, covariance = 0;
        for (var i = 0; i < Values.Length; i++)
        {
            var weight = Weights[i] * Weights[i];
            (total, meanCurve, meanValue) = (total + weight, meanCurve + (weight * curve[i]), meanValue + (weight * Values[i]));
        }

        (meanCurve, meanValue) = (meanCurve / total, meanValue / total);
        for (var i = 0; i < Values.Length; i++)
        {
            var weighted = Weights[i] * Weights[i] * (curve[i] - meanCurve);
            (variance, covariance) = (variance + (weighted * (curve[i] - meanCurve)), covariance + (weighted * (Values[i] - meanValue)));
        }

        var slope = variance > 0 ? covariance / variance : 0;
        return (meanValue - (slope * meanCurve), slope, slope * covariance);
    }

    private static int[] Spread(int length, int count) =>
        [.. Enumerable.Range(0, count).Select(i => count == 1 ? 0 : (int)Math.Round(i * (length - 1.0) / (count - 1)))];

    private static SampledAxis Describe(Axis axis, int[] points, bool repeatsEnd)
    {
        var length = axis.Length - (axis.IsPeriodic && repeatsEnd ? axis.Step : 0);
        var digit = Math.Pow(10, Math.Floor(Math.Log10(length)));
        var origin = Math.Abs(axis.Start) <= 2 * length ? 0 : Math.Round(axis.Start / digit) * digit;
        return new(axis.Name, origin, length, axis.IsPeriodic, [.. points.Select(point => (axis[point] - origin) / length)]);
    }
}
