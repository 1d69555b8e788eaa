using static GpIdent.Host.Tests.Pipelines;

namespace GpIdent.Host.Tests;

public sealed class LoadingTests
{
    private ScratchFolder folder;
    private string plugin;

    [SetUp]
    public void Publish()
    {
        folder = new ScratchFolder();
        plugin = OutsidePlugin.PublishInto(folder.Root);
    }

    [TearDown]
    public void Remove() => folder.Dispose();

    [Test]
    public void The_built_ins_load_without_a_fault_and_the_host_knows_none_of_their_types()
    {
        Assert.That(PluginCatalog.BuiltIn.Faults, Is.Empty);
        Assert.That(Role.All.Select(role => PluginCatalog.BuiltIn.NamesOf(role.Contract)), Has.None.Empty);
        Assert.That(typeof(Identifier).Assembly.GetReferencedAssemblies().Select(name => name.Name), Has.None.StartWith("GpIdent.Plugins"));
    }

    [TestCase("outsider")]
    [TestCase("plain-export")]
    public void A_plugin_runs_with_its_own_version_of_a_library_that_the_host_has_too(string name)
    {
        var equation = new Identifier(Load()).Identify(Samples.Heat(), Plain.With($"solver.name={name}")).Equations.Single();
        Assert.That((equation.Names().Single(), equation.Iterations), Is.EqualTo(("u_xx", 99)));
        Assert.That(typeof(MathNet.Numerics.Constants).Assembly.GetName().Version!.Major, Is.EqualTo(5));
    }

    [TestCase("Duplicate", "duplicate")]
    [TestCase("Unbuildable", "constructor threw InvalidOperationException: no licence file")]
    [TestCase("Nameless", "has no name")]
    [TestCase("Importer", "imports System.IFormatProvider")]
    [TestCase("Impostor", "does not implement IBasis")]
    public void A_bad_class_is_listed_with_its_reason(string name, string reason) =>
        Assert.That(Load().Faults.Select(fault => fault.Reason), Has.One.StartsWith(name).And.One.Contains(reason));

    [Test]
    public void The_built_in_plugins_pass_the_scan_that_outside_ones_get()
    {
        var scanner = new PluginScanner([], []);
        foreach (var plugin in PluginCatalog.BuiltIn.Plugins.DistinctBy(plugin => plugin.Source))
        {
            scanner.Scan(plugin.Type.Assembly, plugin.Source);
        }

        Assert.That(scanner.Faults, Is.Empty);
        Assert.That(scanner.Plugins.Select(plugin => plugin with { IsBuiltIn = true }), Is.EqualTo(PluginCatalog.BuiltIn.Plugins));
    }

    [Test]
    public void A_duplicate_does_not_displace_the_built_in() => Assert.That(Load().Find(Role.Solver, "gpsp")!.IsBuiltIn);

    [Test]
    public void Choosing_a_plugin_that_failed_to_load_gives_the_reason() => Assert.That(
        FaultsOf(() => new Identifier(Load()).Resolve(Plain.With("solver.name=unbuildable"))), Has.One.Contains("no licence file"));

    [TestCase(0)]
    [TestCase(100)]
    [TestCase(1500)]
    public void A_corrupt_file_is_listed_and_the_others_still_work(int keptBytes)
    {
        File.WriteAllBytes(folder["Broken.dll"], File.ReadAllBytes(Path.Combine(plugin, "OutsidePlugin.dll"))[..keptBytes]);
        var catalog = Load();
        Assert.That(catalog.Faults.Single(fault => fault.Source == folder["Broken.dll"]).Reason, Does.Contain("corrupt"));
        Assert.That(catalog.NamesOf(typeof(ISolver)), Does.Contain("outsider").And.Contain("gpsp"));
    }

    [Test]
    public void A_missing_dependency_is_found_on_loading()
    {
        File.Delete(Path.Combine(plugin, "MathNet.Numerics.dll"));
        Assert.That(Load().Faults.Single().Reason, Does.Contain("MathNet.Numerics 99.0.0.0 is missing"));
    }

    [Test]
    public void A_plugin_for_newer_contracts_is_not_loaded()
    {
        var manifest = Path.Combine(plugin, "OutsidePlugin.deps.json");
        File.WriteAllText(
            manifest, File.ReadAllText(manifest).Replace("GpIdent.Contracts/1.", "GpIdent.Contracts/1.9", StringComparison.Ordinal));
        Assert.That(Load().Faults.Single().Reason, Does.Contain("newer GpIdent.Contracts, 1.9"));
    }

    [Test]
    public void A_damaged_manifest_is_listed()
    {
        File.WriteAllText(Path.Combine(plugin, "OutsidePlugin.deps.json"), "{ \"libra");
        Assert.That(Load().Faults.Single().Reason, Does.Contain("OutsidePlugin.deps.json is damaged"));
    }

    [Test]
    public void A_folder_named_twice_is_loaded_once() =>
        Assert.That(Load().WithFolder(plugin).Faults, Has.Count.EqualTo(Load().Faults.Count));

    [Test]
    public void An_absent_folder_is_refused() =>
        Assert.That(FaultsOf(() => PluginCatalog.BuiltIn.WithFolder(folder["nowhere"])), Has.One.Contains("does not exist"));

    [Test]
    public void A_class_without_the_attribute_is_listed() =>
        Assert.That(PluginCatalog.BuiltIn.WithClasses(typeof(BrokenSolver)).Faults.Single().Reason, Does.Contain("not marked as a plugin"));

    private PluginCatalog Load() => PluginCatalog.BuiltIn.WithFolder(folder.Root);
}
