using GpIdent.Data;
using GpIdent.Simulation;

namespace GpIdent.Cli.Tests;

public sealed class CompareTests
{
    private static readonly Grid Ring = Samples.Ring(points: 64, times: 60);

    private ScratchFolder folder;

    [SetUp]
    public void WriteData()
    {
        folder = new ScratchFolder();
        TrajectoryFile.Write(folder["<b>heat.npz"], Noise.Add(Samples.Heat(Ring), 1, seed: 0));
    }

    [TearDown]
    public void Delete() => folder.Dispose();

    [Test]
    public void The_true_equation_ranks_above_a_wrong_one_and_above_a_longer_one()
    {
        var run = Compare(Config("wrong", "\"u\""), Config("longer", "\"u_xx\", \"u_x\""), ["--preset", "auto"]).Succeeded();
        var rows = Rows();
        Assert.That(rows.Select(row => (row["rank"], row["pipeline"])), Is.EqualTo([("1", "auto"), ("2", "longer"), ("3", "wrong")]));
        Assert.That(rows[0]["terms"], Is.EqualTo("u_t: u_xx"));
        Assert.That(Number(rows[0]["error"]), Is.EqualTo(1).Within(0.1), "The true equation leaves the noise.");
        Assert.That(Number(rows[2]["error"]), Is.GreaterThan(1.3));
        Assert.That(run.Output, Does.Match(@"\n1 +auto .* u_t = 0\.\d+\*u_xx\n"));
        Assert.That(
            File.ReadAllText(folder["out/comparison.html"]), Does.Contain("&lt;b&gt;heat.npz").And.Contain("<svg").And.Not.Contain("<b>"));
    }

    [Test]
    public void No_pipeline_sees_the_end_so_a_change_there_shows_in_the_error_alone()
    {
        var cut = Ring.Time[47];
        var changed = Samples.Of(Ring, at => Samples.Heat(at[0], at[1] > cut ? cut + (4 * (at[1] - cut)) : at[1]));
        TrajectoryFile.Write(folder["<b>heat.npz"], Noise.Add(changed, 1, seed: 0));
        Compare(["--preset", "auto"]).Succeeded();
        var result = ResultFolder.Load(folder["out/auto"]);
        Assert.That(result.Grid.Time.End, Is.EqualTo(cut).Within(1e-9));
        result.ShouldBeHeat(percent: 2);
        Assert.That(Number(Rows()[0]["error"]), Is.GreaterThan(3));
    }

    [Test]
    public void Each_of_several_runs_is_forecast()
    {
        var faster = Samples.Of(Ring, at => Samples.Heat(at[0], at[1] > Ring.Time[47] ? 4 * at[1] : at[1]));
        TrajectoryFile.Write(folder["second.npz"], Noise.Add(faster, 1, seed: 1));
        var run = Compare(["second.npz", "--preset", "auto"]).Succeeded();
        Assert.That(run.Output, Does.Contain("of each run"));
        Assert.That(Rows()[0]["terms"], Is.EqualTo("u_t: u_xx"));
        Assert.That(Number(Rows()[0]["error"]), Is.GreaterThan(3), "Only the second run's end breaks the law.");
    }

    [Test]
    public void A_plugin_that_throws_exits_overflows_or_chatters_costs_only_its_own_row()
    {
        string[] habits = ["throw", "exit", "overflow", "chatter"];
        var configs = habits.SelectMany(habit => Unruly(habit, habit));
        Compare([.. configs], ["--plugins", StudyBench.PluginFolder]).Succeeded();
        var rows = Rows().ToDictionary(row => row["pipeline"]);
        Assert.That(habits.Select(habit => rows[habit]["status"]), Is.EqualTo(["failed", "failed", "failed", "ok"]));
        Assert.That(rows["throw"]["message"], Does.Contain("no luck"));
        Assert.That(rows["exit"]["message"], Does.Contain("code 42"));
        Assert.That(rows["overflow"]["message"], Does.Contain("Stack overflow"));
    }

    [Test]
    public void A_plugin_that_hangs_is_ended_at_the_time_limit()
    {
        folder.Write("gate", "");
        var run = Compare(Unruly("hang", "hang"), ["--plugins", StudyBench.PluginFolder, "--time-limit", "2"]);
        Assert.That(run.ExitCode, Is.EqualTo(1), "No pipeline is left.");
        Assert.That(Rows().Single()["message"], Does.Contain("time limit of 2 s"));
    }

    [Test]
    public void By_default_every_preset_and_every_outside_solver_has_a_row()
    {
        OutsidePlugin.PublishInto(folder.Root);
        var (entrants, faults) = Studies.Entrant.List([], [], [folder.Root]);
        string[] solvers = ["outsider", "plain-export", "thrower", "sleeper", "unbuildable", "customer"];
        Assert.That(
            entrants.Select(entrant => entrant.Name),
            Is.EquivalentTo(PipelineConfiguration.PresetNames.Concat(solvers.Select(name => $"auto+{name}"))));
        Assert.That(faults.Select(fault => fault.Name), Does.Contain("importer"));
    }

    [TestCase("--preset", "nope", "nope")]
    [TestCase("--config", "absent.json", "absent.json")]
    [TestCase("--hold-out", "100", "a percentage from 1 to 90")]
    [TestCase("--set", "no.such=1", "no")]
    public void Bad_input_is_refused_before_any_run(string flag, string value, string message)
    {
        var run = Compare([flag, value]);
        Assert.That((run.ExitCode, Directory.Exists(folder["out"])), Is.EqualTo((2, false)));
        Assert.That(run.Error, Does.Contain(message));
    }

    private static double Number(string cell) => double.Parse(cell, System.Globalization.CultureInfo.InvariantCulture);

    private CommandResult Compare(params string[][] flags) =>
        Command.RunIn(folder.Root, ["compare", "<b>heat.npz", "--out", "out", .. flags.SelectMany(words => words)]);

    private string[] Config(string name, string terms) => ["--config", folder.Write($"{name}.json", $$"""
        { "dictionary": { "terms": [{{terms}}], "include": [{{terms}}], "constant": "all" } }
        """)];

    private string[] Unruly(string name, string habit) => ["--config", folder.Write($"{name}.json", $$"""
        {
          "preset": "gp-ident", "dictionary": { "terms": ["u", "u_xx"] }, "basis": { "sizes": { "x": 1, "t": 1 } },
          "solver": { "name": "unruly", "habit": "{{habit}}", "gate": "gate" }, "selector": { "name": "bic" }
        }
        """)];

    private List<Dictionary<string, string>> Rows() => StudyBench.ReadTable(folder["out/comparison.csv"]);
}
