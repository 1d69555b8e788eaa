using System.Diagnostics;
using System.Globalization;

namespace GpIdent.Benchmarks;

/// <summary>Our matrix product beside numpy's, on one core. Each side's best time counts.</summary>
internal static class ProductRows
{
    public static IEnumerable<Row> Measure(Bench bench)
    {
        var seconds = bench.IsQuick ? 0.2 : 1;
        var shapes = ProductShape.All.Select(shape =>
            $"{shape.Rows},{shape.Depth},{shape.Columns},{(shape.IsLeftTransposed ? 1 : 0)},{(shape.IsRightTransposed ? 1 : 0)}");
        var numpy = Child.Run(bench.Python(1, [Path.Combine(AppContext.BaseDirectory, "openblas.py"), $"{seconds}", .. shapes]));
        var kernel = numpy.Error.Split('\n').FirstOrDefault(line => line.StartsWith("Core: ", StringComparison.Ordinal))?[6..].Trim()
            ?? throw new InvalidOperationException("This numpy names no OpenBLAS kernel, so it is not the peer. Give another --python.");
        foreach (var (shape, line) in ProductShape.All.Zip(numpy.Output!.Split('\n')))
        {
            var (ours, theirs) = (Best(shape, seconds), double.Parse(line, CultureInfo.InvariantCulture));
            var work = 2e-9 * shape.Rows * shape.Depth * shape.Columns;
            yield return new(
                $"Matrix product against OpenBLAS ({kernel}): {shape}, {shape.Rows}×{shape.Depth}×{shape.Columns}",
                $"{work / ours:F1} against {work / theirs:F1} GFLOP/s",
                theirs / ours,
                0.7,
                true);
        }
    }

    private static double Best(ProductShape shape, double seconds)
    {
        var best = double.PositiveInfinity;
        for (var clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds is var start && start < seconds;)
        {
            shape.Multiply();
            best = Math.Min(best, clock.Elapsed.TotalSeconds - start);
        }

        return best;
    }
}
