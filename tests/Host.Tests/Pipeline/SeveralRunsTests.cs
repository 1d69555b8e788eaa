using GpIdent.Data;

namespace GpIdent.Host.Tests;

public class SeveralRunsTests
{
    [Test]
    public void Three_modes_that_are_ambiguous_alone_give_the_equation_together()
    {
        Trajectory[] runs = [Heat(Ring(64, 51, 2), 0.1, [1]), Heat(Ring(96, 41, 1.5), 0.1, [2]), Heat(Ring(80, 61, 1), 0.1, [3])];
        var result = Pool(PipelineConfiguration.Default, runs);
        Assert.That(runs.Select(run => Runs.Auto(run).Codes()), Has.All.Contain("ambiguous"));
        Assert.That(result.Warnings, Is.Empty);
        Assert.That(result.Equations[0].Names(), Is.EqualTo(["u_xx"]));
        Assert.That(result.Equations[0].Constant("u_xx"), Is.EqualTo(0.1).Within(1).Percent);
        Assert.That(result.Runs.Select(run => run.Grid.Axes[0].Count), Is.EqualTo([64, 96, 80]));
    }

    [Test]
    public void A_run_with_another_diffusivity_is_named_and_the_result_keeps_that_when_stored()
    {
        using var folder = new ScratchFolder();
        double[] diffusivities = [0.1, 0.1, 0.15, 0.1];
        var runs = diffusivities.Select((each, run) => Heat(Ring(64, 41, 2), each, [1, 2, 3], run));
        ResultFolder.Save(Pool(PipelineConfiguration.Default, [.. runs]), folder["result"]);
        var result = ResultFolder.Load(folder["result"]);
        Assert.That(result.Runs.Select(run => run.Agrees), Is.EqualTo([true, true, false, true]));
        Assert.That(result.Warnings.Single(warning => warning.Code == "run-disagrees").Message, Does.Match(@"run 3 .* 1\.(5|49)"));
        Assert.That(result.Equations[0].Constant("u_xx"), Is.EqualTo(0.1).Within(0.5).Percent);
        Assert.That(result.Warnings.Single().Message, Does.Contain("found without it"));
    }

    [Test]
    public void A_speed_that_varies_in_time_is_shared_from_the_start_of_each_run()
    {
        static Trajectory Carried(int points, int frames, double start, double length) => Samples.Of(
            new Grid(new Axis("x", 0, 2 * Math.PI / points, points), Axis.Between("t", start, start + length, frames)),
            at => Enumerable.Range(1, 3).Sum(k => Math.Sin((k * (at[0] - Travelled(at[1] - start))) + start) / k)).WithNoise(0.01, points);
        static double Travelled(double time) => time + (0.25 * time * time);
        var result = Pool(PipelineConfiguration.Default, Carried(64, 41, 3, 2), Carried(48, 51, 10, 1));
        Assert.That(result.Equations[0].Names(), Is.EqualTo(["u_x"]));
        Assert.That((result.Grid.Time.Start, result.Grid.Time.End), Is.EqualTo((0.0, 2.0)).Within(1e-9));
        Assert.That(result.Equations[0].Terms[0].Coefficient.Values.ToArray(),
            Is.EqualTo(result.Grid.Time.Coordinates().Select(time => -1 - (0.5 * time))).Within(0.03));
    }

    [TestCase("gp-ident")]
    [TestCase("sgtr")]
    public void The_published_methods_pool_runs_too(string preset)
    {
        var configuration = PipelineConfiguration.FromPreset(preset).With("dictionary.maxDerivative=2", "dictionary.maxDegree=1");
        var result = Pool(configuration, [.. Enumerable.Range(1, 3).Select(k => Heat(Ring(128, 61, 1), 0.1, [k], noise: 0))]);
        Assert.That(result.Equations[0].Names(), Is.EqualTo(["u_xx"]));
        Assert.That(result.Equations[0].Terms[0].Coefficient.Values.ToArray().Average(), Is.EqualTo(0.1).Within(3).Percent);
    }

    [Test]
    public void Short_runs_are_pooled_on_their_grids() =>
        Pool(PipelineConfiguration.Default, [.. Enumerable.Range(1, 3).Select(k => Heat(Ring(64, 14, 2), 0.1, [k]))])
            .Equations[0].MustBe(3, ("u_xx", 0.1));

    [Test]
    public void A_run_that_cannot_join_the_others_is_named()
    {
        var dense = Heat(Ring(64, 41, 2), 0.1, [1]);
        var renamed = new Trajectory(dense.Grid, dense["u"] with { Name = "v" });
        Assert.That(Pipelines.FaultsOf(() => Pool(PipelineConfiguration.Default, dense, renamed)).Single(), Does.StartWith("run 2 has v"));
        Assert.That(Pipelines.FaultsOf(() => Pool(PipelineConfiguration.Default, dense, Heat(Ring(8, 41, 2), 0.1, [1]))).Single(),
            Does.StartWith("run 2: ").And.Contain("only 8 positions").And.Contain("route=grid"));
    }

    [TestCase("array.npz", "x,run,t")]
    [TestCase("table.csv", "")]
    public void A_dimension_or_a_column_is_split_into_runs(string name, string axes)
    {
        using var folder = new ScratchFolder();
        int[] x = [.. Enumerable.Range(0, 6)], runs = [1, 2, 3], t = [.. Enumerable.Range(0, 7)];
        var rows = (from i in x from run in runs from n in t select (X: i, Run: run, T: n, U: (100 * run) + (10 * i) + n)).ToArray();
        folder.Write("table.csv", "x,run,t,u\n" + string.Concat(rows.Select(row => $"{row.X},{row.Run},{row.T},{row.U}\n")));
        using (var file = File.Create(folder["array.npz"]))
        using (var arrays = new NpzWriter(file))
        {
            arrays.Add("u", [6, 3, 7], [.. rows.Select(row => (double)row.U)]);
            arrays.Add("x", [6], [.. x.Select(i => (double)i)]);
            arrays.Add("t", [3, 7], [.. runs.SelectMany(_ => t).Select(n => (double)n)]);
        }

        var read = DataFile.ObserveRuns([folder[name]], new() { Axes = axes.Split(',', StringSplitOptions.RemoveEmptyEntries) });
        Assert.That(read.Select(run => run.Name), Is.EqualTo(["run 1", "run 2", "run 3"]));
        Assert.That(read[1].Observations.Fields[0].Values.ToArray(), Is.EqualTo(rows.Where(row => row.Run == 2).Select(row => row.U)));
    }

    private static Grid Ring(int points, int frames, double until) =>
        new(new Axis("x", 0, 2 * Math.PI / points, points), Axis.Between("t", 0, until, frames));

    private static Trajectory Heat(Grid grid, double diffusivity, int[] modes, int phase = 1, double noise = 0.01) => Samples
        .Of(grid, at => modes.Sum(k => Math.Exp(-diffusivity * k * k * at[1]) * Math.Sin((k * at[0]) + (phase * k * k)) / k))
        .WithNoise(noise, modes[0] + (10 * phase));

    private static Identification Pool(PipelineConfiguration configuration, params Trajectory[] runs) =>
        new Identifier().IdentifyRuns([.. runs.Select((run, at) => new ObservedRun($"run {at + 1}", Observations.Of(run)))], configuration);
}
