using System.Globalization;

namespace GpIdent.Benchmarks;

/// <summary>The joint fit: its time against the numpy implementation's, and how its cost grows with the frames.</summary>
internal static class JointRows
{
    private static readonly double[] Positions = [0, 0.11, 0.3, 0.41, 0.6, 0.69, 0.88, 1];
    private static readonly double[] Decays = [1.7, 4.1];

    public static IEnumerable<Row> AgainstNumpy(Bench bench)
    {
        const string Work = "Joint fit against numpy";
        if (bench.Reference is not { } reference)
        {
            yield return Row.Skipped(Work, "needs --reference");
            yield break;
        }

        string[] problems = bench.IsQuick ? ["fisher"] : ["advection", "burgers-open", "fisher"];
        string[] samplings = bench.IsQuick ? ["frames"] : ["sensors", "frames", "scattered"];
        var ratios = new List<double>();
        foreach (var (problem, sampling) in problems.SelectMany(problem => samplings.Select(sampling => (problem, sampling))))
        {
            var table = bench.PathOf($"{problem}-{sampling}.csv");
            var theirs = reference.JointSeconds(problem, sampling, table);
            ratios.Add(theirs / bench.Measure("identify", table).Seconds);
        }

        var range = FormattableString.Invariant($"{ratios.Min():F1} to {ratios.Max():F1} times as fast");
        yield return new($"{Work}: geometric mean of {ratios.Count} samplings", range, Math.Exp(ratios.Average(Math.Log)), 2, true);
    }

    public static IEnumerable<Row> Growth(Bench bench)
    {
        // A logger that samples faster is averaged down. One that runs longer needs ten times the mesh.
        var frames = bench.IsQuick ? 100 : 1000;
        var few = Identify(bench, frames, 0.05);
        foreach (var (how, step) in new[] { ("as often", 0.005), ("as long", 0.05) })
        {
            var (many, work) = (Identify(bench, 10 * frames, step), $"Joint fit of 8 sensors, {frames:N0} frames and ten times {how}");
            yield return Row.AtMost(12, $"{work}: time", many.Seconds, few.Seconds);
            yield return Row.Memory(12, $"{work}: memory", many.PeakBytes, few.PeakBytes);
        }
    }

    /// <summary>Runs the command on two thermal waves with 1% noise.</summary>
    private static Child Identify(Bench bench, int frames, double step)
    {
        var (path, random) = (bench.PathOf(FormattableString.Invariant($"sensors-{frames}-{step}.csv")), new Random(0));
        double Reading(double x, double t) =>
            Decays.Sum(k => 2 * Math.Exp(-k * x) * Math.Cos((0.1 * k * k * t) - (k * x))) + (0.03 * (random.NextDouble() - 0.5));
        File.WriteAllLines(path, Enumerable.Range(0, frames)
            .SelectMany(frame =>
                Positions.Select(x => string.Create(CultureInfo.InvariantCulture, $"{x},{frame * step:G9},{Reading(x, frame * step):G6}")))
            .Prepend("x,t,u"));
        return bench.Measure("identify", path);
    }
}
