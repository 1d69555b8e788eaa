using GpIdent.Data;

namespace GpIdent.Cli.Tests;

/// <summary>A solver that is compiled against the contracts of release 1.0.0, taken from the history, runs in today's command.</summary>
public sealed class ReleaseOnePluginTests
{
    private const string Project = "tests/Fixtures/ReleaseOneSolver";

    private ScratchFolder folder;

    [OneTimeSetUp]
    public void Build()
    {
        folder = new ScratchFolder();
        ReleaseOne.Extract(folder, "Directory.*", "src/Directory.Build.props", "src/Contracts");
        var project = Directory.CreateDirectory(folder[$"release/{Project}"]).FullName;
        foreach (var file in Directory.GetFiles(Repository.PathOf(Project)))
        {
            File.Copy(file, Path.Combine(project, Path.GetFileName(file)));
        }

        string[] build = ["build", "--output", folder["plugins/ReleaseOneSolver"], "--disable-build-servers", "-p:RunAnalyzers=false"];
        Command.Run(Command.Describe("dotnet", build, project)).Succeeded();
    }

    [OneTimeTearDown]
    public void Delete() => folder.Dispose();

    [Test]
    public void On_a_simulated_grid()
    {
        TrajectoryFile.Write(folder["heat.npz"], Samples.Heat(Samples.Ring(points: 64, times: 50)));
        var result = Identify("grid", folder["heat.npz"], "--noise", "1");
        Assert.That(result.Route, Is.EqualTo(Route.Grid));
        Assert.That(result.Equations[0].Terms.Select(term => term.Term.ToString()), Is.EqualTo(["u_xx"]));
        Assert.That(result.Equations[0].Terms[0].Coefficient.Values.ToArray(), Has.All.EqualTo(Samples.Diffusivity).Within(2).Percent);
    }

    [Test]
    public void On_the_soil_probe()
    {
        var result = Identify(
            "soil", Repository.Shared("data/measured/21031_Statistics_AmeriFlux37.dat"), "--columns", "T_*_1", "--grid", "t=TIMESTAMP_END",
            "--grid", "x=0.05,0.1,0.2,0.3,0.4,0.5,0.6,0.75,1", "--crop", "x=:0.6");
        Assert.That(result.Route, Is.EqualTo(Route.Joint));
        Assert.That(result.Equations.Single().Terms.Select(term => term.Term.ToString()), Is.EqualTo(["u_xx"]));
    }

    private Identification Identify(string output, params string[] data)
    {
        string[] solver = ["--plugins", folder["plugins"], "--set", "solver.name=exchange"];
        var run = Command.Run(["identify", .. data, .. solver, "--out", folder[output]]);
        Assert.That(run.Succeeded().Error, Does.Match(@"exchange searches \d\d+ terms"), "The outside solver was not asked.");
        return ResultFolder.Load(folder[output]);
    }
}
