using System.Globalization;
using System.Text.Json;
using GpIdent.Data;
using static GpIdent.Cli.Tests.StudyBench;

namespace GpIdent.Cli.Tests;

public class StudyCommandTests
{
    [Test]
    public void Rivals_meet_the_data_that_identify_would_and_are_scored_against_the_truth()
    {
        using var bench = new StudyBench();
        bench.Write(Pipeline("a"), """ "sweep": { "solver.name": ["gpsp", "bsp"] }, "noise": [0, 0.5], "seeds": [3, 4], "trajectoryError": true """);

        var summary = bench.Run("out").Output;

        var rows = bench.Rows("out");
        Assert.That(rows.Select(row => $"{row["solver.name"]} {row["noise"]} {row["seed"]}"), Is.EqualTo(
            new[] { "gpsp 0 3", "gpsp 0 4", "gpsp 0.5 3", "gpsp 0.5 4", "bsp 0 3", "bsp 0 4", "bsp 0.5 3", "bsp 0.5 4" }));
        Assert.That(
            rows.Select(row => (row["terms"], row["jaccard"], row["varies_in"])), Is.All.EqualTo(("u_t = u_xx", "1", "u_xx = right")));
        Assert.That(rows[6]["error"], Is.EqualTo(rows[2]["error"]).And.Not.EqualTo(rows[3]["error"]));
        Assert.That(rows.Select(row => Number(row["trajectory_error"])), Is.All.InRange(1e-6, 5));
        Assert.That(summary, Does.Match(@"a \[solver.name=bsp\] +0.5 +2/2"));

        using var record = JsonDocument.Parse(File.ReadAllText(bench.Folder[$"out/{rows[2]["record"]}"]));
        bench.Folder.Write("pipeline.json", record.RootElement.GetProperty("configuration").GetRawText());
        Command.RunIn(bench.Folder.Root, "simulate", "heat.json", "--out", "heat.npz").Succeeded();
        Command.RunIn(bench.Folder.Root, "identify", "heat.npz", "--config", "pipeline.json", "--noise", "0.5", "--seed", "3", "--out",
            "one").Succeeded();
        var diffusivity = ResultFolder.Load(bench.Folder["one"]).Equations[0].Terms.Single().Coefficient.Values.Span[0];
        Assert.That(Number(rows[2]["error"]), Is.EqualTo(100 * Math.Abs((diffusivity / 0.1) - 1)).Within(0.01).Percent);
    }

    [Test]
    public void Only_what_changed_is_made_again()
    {
        using var bench = new StudyBench();
        const string Problems = """ "heat.json", { "data": "lab.npz", "periodic": ["x"], "equations": { "u_t": { "u_xx": 0.1 } } } """;
        TrajectoryFile.Write(bench.Folder["lab.npz"], Samples.Heat(Samples.Ring(48, 40)));
        bench.Write($"{Pipeline("a")}, {Pipeline("b", "\"solver.maxTerms\": 3")}", problems: Problems);
        Assert.That(bench.Run("out").Error, Does.StartWith("4 runs, 4 to make."));
        var first = bench.Rows("out");
        Assert.That(first.Select(row => row["jaccard"]), Is.All.EqualTo("1"));

        bench.Write($"{Pipeline("renamed")}, {Pipeline("b", "\"solver.maxTerms\": 4")}", problems: Problems);
        Assert.That(bench.Run("out").Error, Does.StartWith("4 runs, 2 to make."));

        TrajectoryFile.Write(bench.Folder["lab.npz"], Samples.Heat(Samples.Ring(48, 41)));
        Assert.That(bench.Run("out").Error, Does.StartWith("4 runs, 2 to make."));
        Assert.That(bench.Rows("out")[0]["seconds"], Is.EqualTo(first[0]["seconds"]));

        File.WriteAllText(bench.Folder[$"out/{first[0]["record"]}"], """{ "formatVersion": 1, "sta""");
        Assert.That(bench.Run("out", "--redo", "b").Error, Does.StartWith("4 runs, 3 to make."));
    }

    [Test]
    public void A_recording_is_read_with_the_flags_of_identify()
    {
        using var bench = new StudyBench();
        var grid = Samples.Ring(48, 50);
        foreach (var (frame, t) in grid.Time.Coordinates().Index())
        {
            // Only the crop keeps the last frames, which obey no law, out of the fit.
            bench.Folder.Write($"frame{frame}.csv", "x,u\n" + string.Concat(grid.Axes[0].Coordinates().Select((x, i) =>
                FormattableString.Invariant($"{x:R},{(frame == 7 && i == 9 ? 0.25 : Samples.Heat(x, frame < 40 ? t : -t)):R}\n"))));
        }

        bench.Write(Pipeline("a"), problems: """
            {
              "data": "frame*.csv", "files": "t", "grid": { "t": "0:2" }, "crop": { "t": ":1.6" }, "missing": [0.25], "keepSpikes": true,
              "periodic": ["x"], "equations": { "u_t": { "u_xx": 0.1 } }
            }
            """);
        bench.Run("out");
        Assert.That((bench.Rows("out")[0]["jaccard"], bench.Rows("out")[0]["warnings"]), Is.EqualTo(("1", "missing-values")));
    }

    [Test]
    public void Runs_that_throw_crash_or_hang_are_recorded_and_the_study_goes_on()
    {
        using var bench = new StudyBench();
        bench.Write(Pipeline("u", "\"solver.name\": \"unruly\""), """ "sweep": { "solver.habit": ["throw", "exit", "overflow", "chatter"] } """);
        bench.Run("out", "--plugins", PluginFolder, "--jobs", "1");
        var rows = bench.Rows("out");
        Assert.That(
            rows.Select(row => $"{row["status"]} {row["jaccard"]}"), Is.EqualTo(new[] { "failed 0", "failed 0", "failed 0", "ok 1" }));
        Assert.That(rows[0]["message"], Does.Contain("unruly").And.Contain("=no luck, \"today\""));
        Assert.That(rows[1]["message"], Does.Contain("code 42"));
        Assert.That(rows[2]["message"], Does.Contain("Stack overflow"));

        var hanging = Pipeline(
            "u", $"\"solver\": {{ \"name\": \"unruly\", \"habit\": \"hang\", \"gate\": {Quoted(bench.Folder.Write("gate", ""))} }}");
        bench.Write(hanging, """ "timeLimit": 0.5, "seeds": 2 """);
        Assert.That(bench.Run("out", "--plugins", PluginFolder, "--jobs", "1").Output, Does.Contain("passed the time limit of 0.5 s"));
        Assert.That(bench.Rows("out").Select(row => row["status"]), Is.EqualTo(new[] { "timeout", "timeout" }));
        Assert.That(bench.Run("out", "--plugins", PluginFolder).Error, Does.StartWith("2 runs, 0 to make."));

        File.Delete(bench.Folder["gate"]);
        bench.Write(hanging, """ "timeLimit": 300, "seeds": 2 """);
        bench.Run("out", "--plugins", PluginFolder, "--jobs", "1");
        Assert.That(bench.Rows("out").Select(row => row["status"]), Is.EqualTo(new[] { "ok", "ok" }));
    }

    [Test]
    public void A_bad_study_ends_with_code_2_and_writes_nothing()
    {
        using var bench = new StudyBench();
        bench.Write($"{Pipeline("good")}, \"gp-idnet\"", """ "noise": [-1] """);

        var result = Command.Run(bench.Arguments("out"));

        Assert.That(result.ExitCode, Is.EqualTo(2));
        Assert.That(result.Error, Does.Contain("$.pipelines[1]").And.Contain("$.noise[0]"));
        Assert.That(bench.Folder["out"], Does.Not.Exist);
    }

    internal static string Quoted(string text) => JsonSerializer.Serialize(text);

    private static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);
}
