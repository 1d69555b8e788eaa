using System.Xml.Linq;

namespace GpIdent.Host.Tests;

/// <summary>What the project files must keep in step by hand.</summary>
public sealed class ProjectTests
{
    private static readonly string[] InOrder =
        ["Contracts", "Numerics", "Data", "Simulation", "Reports", "Host", "Conformance", "Studies", "Library", "Cli"];

    [Test]
    public void Projects_depend_one_way()
    {
        Assert.That(Directory.GetDirectories(Repository.PathOf("src")).Select(Path.GetFileName), Is.EquivalentTo(InOrder));
        foreach (var (position, name) in InOrder.Index())
        {
            var references = Items($"src/{name}/{name}.csproj", "ProjectReference").Select(Path.GetFileNameWithoutExtension);
            Assert.That(references, Is.SubsetOf(InOrder[..position]), name);
        }
    }

    [Test]
    public void The_library_package_lists_the_packages_of_the_projects_that_it_gathers()
    {
        string[] gathered = ["Numerics", "Data", "Simulation", "Reports", "Host"];
        var projects = gathered.Select(name => $"src/{name}/{name}.csproj")
            .Concat(Directory.GetFiles(Repository.PathOf("plugins"), "*.csproj", SearchOption.AllDirectories));
        Assert.That(
            Items("src/Library/Library.csproj", "PackageReference"),
            Is.EquivalentTo(projects.SelectMany(project => Items(project, "PackageReference")).Distinct()));
    }

    [TestCase("samples/sr3/Sr3.csproj")]
    [TestCase("templates/solver/MySolver.csproj")]
    [TestCase("templates/solver/tests/MySolver.Tests.csproj")]
    public void The_template_asks_for_the_versions_that_the_project_has(string project)
    {
        var central = Load("Directory.Packages.props").Descendants("PackageVersion")
            .ToDictionary(item => item.Attribute("Include")!.Value, item => item.Attribute("Version")!.Value);
        var ours = Load("Directory.Build.props").Descendants("Version").Single().Value;
        foreach (var reference in Load(project).Descendants("PackageReference"))
        {
            Assert.That(
                reference.Attribute("Version")!.Value, Is.EqualTo(central.GetValueOrDefault(reference.Attribute("Include")!.Value, ours)));
        }
    }

    private static XDocument Load(string path) => XDocument.Load(Repository.PathOf(path));

    private static IEnumerable<string> Items(string project, string kind) =>
        Load(project).Descendants(kind).SelectMany(item => item.Attribute("Include")?.Value.Split(';') ?? []);
}
