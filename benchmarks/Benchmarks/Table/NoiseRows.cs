using System.Diagnostics;
using GpIdent.Simulation;

namespace GpIdent.Benchmarks;

/// <summary>What the noise model costs: white noise against release 1.0.0, which has none, and each other kind against white.</summary>
internal static class NoiseRows
{
    private const int Pairs = 5;

    private static readonly NoiseSetting White = new(NoiseKind.White, 10);

    public static IEnumerable<Row> AgainstRelease(Bench bench)
    {
        const string Work = "`auto`, 10% noise, against release 1.0.0";
        if (bench.Release is not { } release)
        {
            return [Row.Skipped(Work, "needs --release")];
        }

        Row[] rows = [.. Against(release, bench, Work, White)];
        return [.. rows, new($"{Work}: geometric mean", "", Math.Exp(rows.Average(row => Math.Log(row.Ratio))), 1.1, false)];
    }

    public static IEnumerable<Row> AgainstWhite(Bench bench)
    {
        var problem = SpeedRows.AutoProblems(bench)[0];
        return NoiseSetting.Typical.Where(noise => noise != White).Select(noise => Paired(bench, 2,
            $"`auto` on {problem}, `{noise}` against 10% white noise",
            Call(bench.Command, bench, problem, noise), Call(bench.Command, bench, problem, White)));
    }

    /// <summary>Each problem at some noise, in turn with an earlier command.</summary>
    public static IEnumerable<Row> Against(string earlier, Bench bench, string work, NoiseSetting noise) =>
        SpeedRows.AutoProblems(bench).Select(problem =>
            Paired(bench, 1.15, $"{work}: {problem}", Call(bench.Command, bench, problem, noise), Call(earlier, bench, problem, noise)));

    private static Row Paired(Bench bench, double target, string work, ProcessStartInfo call, ProcessStartInfo against)
    {
        var (seconds, others) = Bench.InTurn(bench.IsQuick ? 1 : Pairs, call, against);
        return Row.AtMost(target, work, seconds, others);
    }

    private static ProcessStartInfo Call(string command, Bench bench, string problem, NoiseSetting noise) =>
        new(command, ["identify", bench.Data(problem, noise), "--axes", SpeedRows.AxesOf(problem)]);
}
