using System.Text.Json.Nodes;
using GpIdent.Data;
using GpIdent.Simulation;

namespace GpIdent.Benchmarks;

/// <summary>What a dictionary that widens itself costs: the laws that do not need it, and a large system that does.</summary>
internal static class TermRows
{
    private static readonly NoiseSetting Noise = new(NoiseKind.White, 2);

    /// <summary>Against the command given as --release, which should be one that never widens.</summary>
    public static IEnumerable<Row> Narrow(Bench bench)
    {
        const string Work = "`auto`, 2% noise, against a fixed dictionary";
        return bench.Release is not { } earlier ? [Row.Skipped(Work, "needs --release")] : NoiseRows.Against(earlier, bench, Work, Noise);
    }

    public static IEnumerable<Row> Wide(Bench bench)
    {
        var (side, frames, path) = (bench.IsQuick ? 48 : 128, bench.IsQuick ? 40 : 100, bench.PathOf("spirals.npz"));
        var problem = JsonNode.Parse(Problem.Load("lambda-omega").Json)!;
        (problem["space"]!["x"]!["points"], problem["space"]!["y"]!["points"], problem["time"]!["points"]) = (side, side, frames);
        TrajectoryFile.Write(path, Noise.AddTo(Simulator.Run(Problem.Parse(problem.ToJsonString())), seed: 0));
        var (system, plain) =
            (bench.Measure("identify", path, "--axes", "x,y,t"),
                bench.Measure("identify", bench.Data("transport-2d", Noise), "--axes", "x,y,t"));
        var work = $"`auto` on lambda-omega, {side}×{side}×{frames}";
        return
        [
            Row.AtMost(20, $"{work}, against transport-2d", system.Seconds, plain.Seconds),
            Row.Memory(10, $"{work}: peak memory against the fields", system.PeakBytes, 2.0 * sizeof(double) * side * side * frames),
        ];
    }
}
