using System.Text.Json.Nodes;
using GpIdent.Data;

namespace GpIdent.Studies.Tests;

internal sealed class StudyFileTests
{
    private static IEnumerable<string> ShippedStudies => Directory.GetFiles(Repository.PathOf("config/studies")).Select(Path.GetFileName)!;

    [TestCaseSource(nameof(ShippedStudies))]
    public void A_shipped_study_is_sound(string name)
    {
        var (study, runs) = StudyPlan.Load(Repository.PathOf($"config/studies/{name}"), PluginCatalog.BuiltIn);

        Assert.That(runs, Has.Count.EqualTo(study.Problems.Count * study.Pipelines.Count * study.NoiseLevels.Count * study.Seeds.Count)
            .And.Not.Empty);
    }

    [Test]
    public async Task Every_fault_is_reported_at_once()
    {
        using var scratch = new ScratchFolder();
        TrajectoryFile.Write(scratch["lab.npz"], Samples.Heat(Samples.Ring(32, 20)));
        var file = scratch.Write("study.json", """
            {
              "problems": [
                "advection", "advection", "wave", "burger", "absent.npz", 7,
                { "problem": "kdv", "periodic": ["x"] },
                { "data": "lab.npz", "equations": { "u_t": { "u_yy": 1 } } },
                { "name": "empty" }
              ],
              "pipelines": [
                { "preset": "gp-ident", "set": { "solver.maxTerms": "many" } },
                { "preset": "sgtr", "paperSettings": true, "colour": "red" },
                { "name": "sideways", "preset": "sgtr", "sweep": { "basis.along": ["x", "y"], "solver.rounds": [] } },
                { "set": {} },
                "absent.json"
              ],
              "noise": [1, "2%", 1],
              "seeds": 0,
              "timeLimit": -5,
              "trajectoryError": "yes",
              "repeats": 3
            }
            """);

        var refusal = Assert.Throws<InputException>(() => StudyPlan.Load(file, PluginCatalog.BuiltIn))!;

        await Snapshot.Verify(refusal.Message.Replace(scratch.Root + Path.DirectorySeparatorChar, "", StringComparison.Ordinal));
    }

    [TestCase("", "not JSON")]
    [TestCase("[]", "expected an object")]
    [TestCase("{}", "$.pipelines: expected a list")]
    [TestCase("""{ "problems": ["kdv"], "pipelines": ["auto"], "seeds": 1e9 }""", "more than 1000000 runs")]
    [TestCase("""{ "problems": ["kdv"], "pipelines": ["auto"], "noise": [1e999] }""", "$.noise[0]")]
    [TestCase("""{ "problems": ["\ud800"], "pipelines": ["auto"] }""", "Unicode")]
    public void A_file_that_is_no_study_is_refused(string text, string cause) =>
        Assert.That(() => Plan(text), Throws.TypeOf<InputException>().With.Message.Contains(cause));

    [Test]
    public void The_papers_settings_follow_the_problem_the_noise_and_the_plugins()
    {
        var runs = Plan("""
            {
              "problems": ["ks", "fisher"],
              "pipelines": [{ "preset": "gp-ident", "paperSettings": true }, { "preset": "sgtr", "paperSettings": true }],
              "noise": [0, 1]
            }
            """).Runs;

        Assert.That(Values(runs, "differentiator", "window"), Is.EqualTo("0 15 0 15 0 15 0 15"));
        Assert.That(Values(runs, "selector", "threshold"), Is.EqualTo("0.015 0.05 - - 0.015 0.015 - -"));
        Assert.That(Values(runs, "basis", "along"), Is.EqualTo("- - x x - - t t"));
        Assert.That(Values(runs, "basis", "sizes", "x"), Is.EqualTo("9 9 - - 1 1 - -"));
    }

    [Test]
    public void A_sweep_wins_over_settings_and_those_over_the_paper()
    {
        var runs = Plan("""
            {
              "problems": [{ "problem": "burgers", "set": { "basis.sizes.t": 5, "basis.degree": 1 } }],
              "pipelines": [{ "preset": "gp-ident", "paperSettings": true,
                  "set": { "basis": { "degree": 3 }, "dictionary.maxDerivative": 1 } }],
              "sweep": { "dictionary": { "small": { "maxDerivative": 2 }, "large": { "maxDerivative": 5 } },
                  "solver.name": ["gpsp", "bsp"] }
            }
            """).Runs;

        Assert.That(runs[1].Pipeline.Label, Is.EqualTo("gp-ident [dictionary=small, solver.name=bsp]"));
        Assert.That(Values(runs, "dictionary", "maxDerivative"), Is.EqualTo("2 2 5 5"));
        Assert.That((Values(runs, "basis", "degree"), Values(runs, "basis", "sizes", "t")), Is.EqualTo(("3 3 3 3", "5 5 5 5")));
    }

    [Test]
    public void The_order_of_the_time_derivative_comes_from_the_problem() =>
        Assert.That(Values(Plan("""{ "problems": ["wave", "kdv"], "pipelines": ["auto"] }""").Runs, "timeOrder"), Is.EqualTo("2 1"));

    [Test]
    public void Shards_cover_a_study_once_from_0_or_from_1([Values(0, 1)] int first) => Assert.That(
        Enumerable.Range(first, 4).SelectMany(number => Shard.Parse($"{number}/4").Of(Enumerable.Range(0, 10))),
        Is.EquivalentTo(Enumerable.Range(0, 10)));

    [Test]
    public void A_shard_that_is_no_part_is_refused([Values("5/4", "1/0", "-1/2", "2", "a/b", "1/2/3")] string text) =>
        Assert.That(() => Shard.Parse(text), Throws.TypeOf<InputException>());

    internal static StudyPlan Plan(string json)
    {
        using var scratch = new ScratchFolder();
        return StudyPlan.Load(scratch.Write("study.json", json), PluginCatalog.BuiltIn);
    }

    private static string Values(IEnumerable<PlannedRun> runs, params string[] path) =>
        string.Join(
            ' ', runs.Select(run => path.Aggregate(JsonNode.Parse(run.Job.Configuration), (node, key) => node?[key])?.ToString() ?? "-"));
}
