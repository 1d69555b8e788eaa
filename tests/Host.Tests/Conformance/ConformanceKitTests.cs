using GpIdent.Conformance;
using SamplePlugins;
using Solvers;

namespace GpIdent.Host.Tests;

public sealed class ConformanceKitTests
{
    private static readonly string[] Checks = ["shapes", "planted answer", "untouched inputs", "repeatability", "cancellation", "threads"];

    private static readonly PluginCatalog Catalog = PluginCatalog.BuiltIn.WithClasses(
        [typeof(GreedySolver), typeof(Sr3.Sr3Solver), .. typeof(StepBasis).Assembly.GetTypes()
            .Where(type => type.IsDefined(typeof(PluginAttribute), false))]);

    private static IEnumerable<string[]> EveryPlugin => Catalog.Plugins.Select(plugin => new[] { plugin.Role.Key, plugin.Name });

    private static IEnumerable<string[]> EveryCheck =>
        from role in Role.All
        from check in Checks
        where (role.Key, check) is not ("basis", "cancellation")
        select new[] { role.Key, check };

    [TestCaseSource(nameof(EveryPlugin))]
    public void Every_built_in_and_sample_keeps_its_contract(string key, string name)
    {
        var plugin = Catalog.Find(Role.All.Single(role => role.Key == key), name)!;
        var report = PluginConformance.Check(plugin.Role.Contract, plugin.CreateWithDefaults());
        Assert.That(report.Passed, report.ToString());
        Assert.That(OptionInfo.FindUnsupported(plugin.OptionsType ?? typeof(object)), Is.Null);
        Assert.That(plugin.Options.Select(option => option.Description).Append(plugin.Description), Has.None.Empty);
    }

    [Test]
    public void Every_contract_has_a_sample() =>
        Assert.That(Catalog.Plugins.Where(plugin => !plugin.IsBuiltIn).Select(plugin => plugin.Role).Distinct(), Is.EquivalentTo(Role.All));

    [TestCaseSource(nameof(EveryCheck))]
    public void Each_check_catches_the_plugin_that_breaks_it(string key, string check)
    {
        var report = Check(key, check);
        Assert.That(
            report.Outcomes.Single(outcome => outcome.Name == check).Failure, Is.Not.Null.And.Not.Contains("it threw"), report.ToString());
        Assert.That(report.ThrowIfFailed, Throws.TypeOf<ConformanceException>().With.Message.Contains($"FAILED  {check}"));
    }

    [Test]
    public void The_broken_plugins_are_sound_without_their_defect(
        [Values("solver", "selector", "refiner", "basis", "differentiator", "form", "joint", "ladder")] string key) =>
        Assert.That(Check(key, "nothing").ThrowIfFailed, Throws.Nothing);

    [Test]
    public void A_plugin_that_refuses_everything_does_not_pass() =>
        Assert.That(PluginConformance.CheckSolver(new Refuser()).Outcomes.Select(outcome => outcome.Failure),
            Has.All.Contains("refused every case"));

    private static ConformanceReport Check(string key, string defect) => key switch
    {
        "solver" => PluginConformance.CheckSolver(new BrokenSolver(defect)),
        "selector" => PluginConformance.CheckSelector(new BrokenSelector(defect)),
        "refiner" => PluginConformance.CheckRefiner(new BrokenRefiner(defect)),
        "basis" => PluginConformance.CheckBasis(new BrokenBasis(defect)),
        "differentiator" => PluginConformance.CheckDifferentiator(new BrokenDifferentiator(defect)),
        "joint" => PluginConformance.CheckJointFit(new BrokenJointFit(defect)),
        "ladder" => PluginConformance.CheckLawSelector(new BrokenLawSelector(defect)),
        _ => PluginConformance.CheckForm(new BrokenForm(defect)),
    };

    private sealed class Refuser : ISolver
    {
        public IReadOnlyList<Candidate> Solve(GroupedSystem system, RunContext context) => throw new InputException("Not today.");
    }
}
