using GpIdent;

namespace SamplePlugins;

[Plugin(typeof(IDifferentiator), "central", Description = "One central difference after another, for clean data.")]
public sealed class CentralDifferences : IDifferentiator
{
    public Derivatives Differentiate(Trajectory trajectory, IReadOnlyList<Factor> factors, RunContext context)
    {
        var grid = trajectory.Grid;
        var derivatives = new Dictionary<Factor, double[]>();
        foreach (var factor in factors)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            derivatives[factor] = factor.Derivative.Aggregate(
                trajectory[factor.Field].Values.ToArray(), (values, axis) => Difference(values, grid, grid.IndexOf($"{axis}")));
        }

        // Each difference wraps around, which spoils one more point at each end of an open axis.
        return new StoredDerivatives(grid, derivatives, margin: factors.Max(factor => factor.Order));
    }

    private static double[] Difference(double[] values, Grid grid, int axis)
    {
        var (count, stride, result) = (grid.Axes[axis].Count, grid.Stride(axis), new double[values.Length]);
        for (var point = 0; point < values.Length; point++)
        {
            var index = point / stride % count;
            var (before, after) = (((index + count - 1) % count) - index, ((index + 1) % count) - index);
            result[point] = (values[point + (after * stride)] - values[point + (before * stride)]) / (2 * grid.Axes[axis].Step);
        }

        return result;
    }
}
