using GpIdent.Simulation;

namespace GpIdent.Benchmarks;

/// <summary>The whole command on the built-in problems.</summary>
internal static class SpeedRows
{
    private const string NoReference = "needs --reference";

    public static IEnumerable<Row> Auto(Bench bench)
    {
        const string Mean = "`auto`, 10% noise, against numpy: geometric mean";
        if (bench.Reference is not { } reference)
        {
            yield return Row.Skipped(Mean, NoReference);
            yield break;
        }

        var rows = new List<Row>();
        foreach (var problem in AutoProblems(bench))
        {
            rows.Add(reference.Compare(
                4, $"`auto`, 10% noise, against numpy: {problem}", AutoSeconds(bench, problem, 10), "auto", problem, 10));
            yield return rows[^1];
        }

        var mean = Math.Exp(rows.Average(row => Math.Log(row.Ratio)));
        yield return new(Mean, "", mean, 10, true) { IsLowerBound = rows.Exists(row => row.IsLowerBound) };
    }

    public static IEnumerable<Row> Clean(Bench bench) => AutoProblems(bench).Select(problem =>
        Row.AtMost(3, $"`auto`, clean against 10% noise: {problem}", AutoSeconds(bench, problem, 0), AutoSeconds(bench, problem, 10)));

    public static IEnumerable<Row> Paper(Bench bench)
    {
        string[] problems = bench.IsQuick ? ["advection"] : ["ks", "nls", "schrodinger"];
        foreach (var problem in problems)
        {
            var work = $"`gp-ident`, 1% noise, against numpy: {problem}";
            yield return bench.Reference?.Compare(4, work, PaperSeconds(bench, problem, 1), "paper", problem, 1)
                ?? Row.Skipped(work, NoReference);
        }
    }

    public static IEnumerable<Row> Dictionary(Bench bench)
    {
        var large = PaperSeconds(bench, "advection", 0, "dictionary.maxDerivative=6", "dictionary.maxDegree=4");
        yield return Row.AtMost(3, "`gp-ident` on advection, 330 terms against 56", large, PaperSeconds(bench, "advection", 0));
    }

    public static IEnumerable<Row> Rivals(Bench bench) =>
        new[] { (Preset: "sgtr", Target: 3), (Preset: "glasso", Target: 20) }.Select(rival => Row.AtMost(
        rival.Target,
        $"`{rival.Preset}` against `gp-ident` on advection, 56 terms",
        Seconds(bench, "advection", 0, ["--preset", rival.Preset, "--periodic", "x", .. Set("differentiator.window=0", "basis.along=x")]),
        PaperSeconds(bench, "advection", 0)));

    public static IEnumerable<Row> Start(Bench bench)
    {
        var (empty, command) = (bench.Publish("benchmarks/Empty", "GpIdent.Empty"), bench.Command);
        var (ours, theirs) = Bench.InTurn(bench.IsQuick ? 3 : 41, new(command, "--version"), new(empty));
        yield return Row.AtMost(2, "`gpident --version` against an empty .NET program", ours, theirs);
    }

    public static IEnumerable<string> Set(params IEnumerable<string> settings) =>
        settings.SelectMany(setting => new[] { "--set", setting });

    public static string AxesOf(string problem) => string.Join(',', Problem.Load(problem).Grid.Axes.Select(axis => axis.Name));

    public static string[] AutoProblems(Bench bench) =>
        bench.IsQuick ? ["advection"] : ["burgers", "kdv", "ks", "schrodinger", "nls", "transport-2d"];

    private static double AutoSeconds(Bench bench, string problem, int noise) => Seconds(bench, problem, noise, ["--preset", "auto"]);

    private static double PaperSeconds(Bench bench, string problem, int noise, params string[] changes)
    {
        var paper = Problem.Load(problem).Paper!;
        string[] settings =
        [
            $"differentiator.window={(noise > 0 ? paper.Window : 0)}",
            $"dictionary.maxDerivative={paper.MaxDerivative}",
            .. paper.Bases.Select(size => $"basis.sizes.{size.Key}={size.Value}"),
            .. noise > 0 && paper.NoisyThreshold is { } threshold ? [$"selector.threshold={threshold}"] : Array.Empty<string>(),
            .. changes,
        ];
        return Seconds(bench, problem, noise, ["--preset", "gp-ident", "--periodic", "x", .. Set(settings)]);
    }

    private static double Seconds(Bench bench, string problem, int noise, string[] flags) =>
        bench.Measure(["identify", bench.Data(problem, noise), "--axes", AxesOf(problem), .. flags]).Seconds;
}
