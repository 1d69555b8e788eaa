using GpIdent.Host;

namespace GpIdent.Conformance;

internal sealed class DifferentiatorTrial(IDifferentiator differentiator) : Trial
{
    private const double Tolerance = 0.05;

    private static readonly (string Name, Grid Grid, string[] Factors)[] Scenarios =
    [
        ("a periodic axis", Waves.Ring, ["u", "u_x", "u_xx", "u_t", "u_tt"]),
        ("two fields on an open axis", Waves.Segment, ["u", "v", "u_x", "v_xx", "u_t", "v_t"]),
        ("two space axes", Waves.Torus, ["u", "u_x", "u_xy", "u_t"]),
    ];

    public override IReadOnlyList<string> Cases => [.. Scenarios.Select(scenario => scenario.Name)];

    public override Setup Prepare(int scenario)
    {
        var (_, grid, names) = Scenarios[scenario];
        var factors = Array.ConvertAll(names, Factor.Parse);
        var trajectory = Waves.On(grid, [.. factors.Select(factor => factor.Field).Distinct()]);
        return new Setup(() => Waves.NumbersOf(trajectory), context =>
        {
            var derivatives = differentiator.Differentiate(trajectory, [.. factors], context);
            return new Answer(
                () => JudgeRanges(derivatives, grid) ?? First(factor => JudgeSlabs(derivatives, grid, factor)),
                () => First(factor => JudgeValues(derivatives, grid, factor)),
                () => [.. factors.SelectMany(factor => Read(derivatives, grid, factor, grid.Axes[0].Count))]);
        });

        string? First(Func<Factor, string?> judge) => factors.Select(judge).FirstOrDefault(failure => failure is not null);
    }

    private static double[] Read(Derivatives derivatives, Grid grid, Factor factor, int thickness)
    {
        var (values, stride) = (new double[grid.PointCount], grid.Stride(0));
        Array.Fill(values, double.NaN);
        for (var start = 0; start < grid.Axes[0].Count; start += thickness)
        {
            var slab = new IndexRange(start, Math.Min(thickness, grid.Axes[0].Count - start));
            derivatives.Read(factor, slab, values.AsSpan(start * stride, slab.Count * stride));
        }

        return values;
    }

    private static string? JudgeRanges(Derivatives? derivatives, Grid grid) => derivatives is null
        ? "it returned null"
        : grid.Axes.Select((axis, at) => JudgeRange(derivatives.Trusted(at), axis)).FirstOrDefault(failure => failure is not null);

    private static string? JudgeRange(IndexRange range, Axis axis) => range.Start < 0 || range.Count < 1 || range.End > axis.Count
        ? $"it trusts the points {range.Start} to {range.End - 1} of axis {axis.Name}, which has {axis.Count}"
        : null;

    private static string? JudgeSlabs(Derivatives derivatives, Grid grid, Factor factor)
    {
        var (whole, pieces) = (Read(derivatives, grid, factor, grid.Axes[0].Count), Read(derivatives, grid, factor, 7));
        return !Finite.All(whole) || !Finite.All(pieces) ? $"it left values of {factor} unwritten or not finite"
            : whole.Zip(pieces).Any(pair => Math.Abs(pair.First - pair.Second) > 1e-8) ? $"{factor} differs when it is read in slabs"
            : null;
    }

    private static string? JudgeValues(Derivatives derivatives, Grid grid, Factor factor)
    {
        var (values, exact) = (Read(derivatives, grid, factor, grid.Axes[0].Count), Waves.Exact(grid, factor));
        IndexRange[] trusted = [.. Enumerable.Range(0, grid.Rank).Select(derivatives.Trusted)];
        int[] points = [.. Enumerable.Range(0, grid.PointCount).Where(point => Enumerable.Range(0, grid.Rank).All(axis =>
            point / grid.Stride(axis) % grid.Axes[axis].Count is var index && index >= trusted[axis].Start && index < trusted[axis].End))];

        // The waves are of order 1, which gives a scale to a derivative that is zero.
        var scale = Math.Max(points.Average(point => exact[point] * exact[point]), 0.1);
        var error = Math.Sqrt(points.Average(point => Math.Pow(values[point] - exact[point], 2)) / scale);
        return error <= Tolerance
            ? null
            : FormattableString.Invariant($"{factor} is off by {100 * error:F0}% where it is trusted; 5% is allowed");
    }
}
