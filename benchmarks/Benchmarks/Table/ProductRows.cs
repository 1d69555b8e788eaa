using System.Diagnostics;
using System.Globalization;

namespace GpIdent.Benchmarks;

/// <summary>Our matrix product beside numpy's, on one core. The two take turns, and each side's best time counts.</summary>
internal static class ProductRows
{
    private const double SecondsPerTurn = 0.2;

    public static IEnumerable<Row> Measure(Bench bench)
    {
        var shapes = ProductShape.All;
        var call = bench.Python(1,
        [
            Path.Combine(AppContext.BaseDirectory, "openblas.py"),
            $"{SecondsPerTurn}",
            .. shapes.Select(shape =>
                $"{shape.Rows},{shape.Depth},{shape.Columns},{(shape.IsLeftTransposed ? 1 : 0)},{(shape.IsRightTransposed ? 1 : 0)}"),
        ]);
        var turns = Enumerable.Range(0, bench.IsQuick ? 1 : 6)
            .Select(_ => (Numpy: Child.Run(call), Ours: shapes.Select(shape => Best(shape, SecondsPerTurn)).ToArray())).ToList();
        var kernel =
            turns[0].Numpy.Error.Split('\n').FirstOrDefault(line => line.StartsWith("Core: ", StringComparison.Ordinal))?[6..].Trim()
            ?? throw new InvalidOperationException("This numpy names no OpenBLAS kernel, so it is not the peer. Give another --python.");
        return shapes.Select((shape, at) =>
        {
            var ours = turns.Min(turn => turn.Ours[at]);
            var theirs = turns.Min(turn => double.Parse(turn.Numpy.Output!.Split('\n')[at], CultureInfo.InvariantCulture));
            var work = 2e-9 * shape.Rows * shape.Depth * shape.Columns;
            var name = $"Matrix product against OpenBLAS ({kernel}): {shape}, {shape.Rows}×{shape.Depth}×{shape.Columns}";
            return new Row(name, $"{work / ours:F1} against {work / theirs:F1} GFLOP/s", theirs / ours, 0.7, IsHigherBetter: true);
        });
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
