using System.IO.Compression;

namespace GpIdent.Cli.Tests;

/// <summary>
/// An outsider's way in, taken from the blocks that the pages tag <c>install</c>: clone, pack, install, and build on the packages.
/// It works on the committed files, outside the checkout, in a new home whose package cache has none of our packages.
/// </summary>
[Category("Install")]
[Platform(Exclude = "Win", Reason = "The pages show a POSIX shell.")]
public sealed class InstallTests
{
    private ScratchFolder scratch;
    private Reader reader;

    [OneTimeSetUp]
    public void InstallFromAGitUrl()
    {
        scratch = new ScratchFolder();
        if (!Path.Exists(Repository.PathOf(".git")))
        {
            Assert.Ignore("The sources are not a git repository, so they cannot be cloned.");
        }

        var home = MakeHome();
        reader = new Reader(scratch, new Dictionary<string, string>
        {
            ["url"] = new Uri(Repository.Root).AbsoluteUri,
            ["HOME"] = home,
            ["DOTNET_CLI_HOME"] = home,
            ["NUGET_PACKAGES"] = Path.Combine(home, ".nuget", "packages"),
            ["DOTNET_NOLOGO"] = "1",
            ["DOTNET_GENERATE_ASPNET_CERTIFICATE"] = "false",
            ["MSBUILDDISABLENODEREUSE"] = "1",

            // The build of the checkout has run the analyzers on the same code.
            ["RunAnalyzers"] = "false",
        });
        Follow("README.md", "install");
    }

    [OneTimeTearDown]
    public void Remove() => scratch.Dispose();

    [SetUp]
    public void StartAtHome() => reader.Shell($"cd {Reports.Shell.Quote(reader.Home)}").Succeeded();

    [TestCase("GpIdent", "lib/net10.0/GpIdent.Host")]
    [TestCase("GpIdent", "lib/net10.0/GpIdent.Plugins.Solvers")]
    [TestCase("GpIdent.Contracts", "lib/net10.0/GpIdent.Contracts")]
    [TestCase("GpIdent.Numerics", "lib/net10.0/GpIdent.Numerics")]
    [TestCase("GpIdent.Conformance", "lib/net10.0/GpIdent.Conformance")]
    [TestCase("GpIdent.Tool.any", "tools/net10.0/any/gpident")]
    [TestCase("GpIdent.Tool", null)]
    [TestCase("GpIdent.Templates", null)]
    public void A_package_carries_the_readme_the_licence_docs_and_symbols(string id, string? assembly)
    {
        using var package = ZipFile.OpenRead(Path.Combine(reader.Home, "packages", $"{id}.{Command.Run("--version").Output.Trim()}.nupkg"));
        string[] code = assembly is null ? [] : [assembly + ".dll", assembly + ".xml", assembly + ".pdb"];
        Assert.That(package.Entries.Select(entry => entry.FullName), Is.SupersetOf(code.Append("README.md").Append("LICENSE")));
    }

    [Test]
    public void The_main_command_works_on_a_fresh_clone()
    {
        reader.Shell("cd gpident").Succeeded();
        Follow("README.md", "checkout");
    }

    [Test]
    public void A_solver_from_the_template_is_tested_run_and_compared() => Follow("docs/write-a-plugin.md", "install");

    [Test]
    public void The_template_takes_any_project_name()
    {
        // In a home of its own, because installing a template package twice leaves two copies that the SDK cannot tell apart.
        reader.Shell("(export DOTNET_CLI_HOME=$PWD/second-home; mkdir -p second-home; "
            + "dotnet new install packages/GpIdent.Templates.*.nupkg && dotnet new gpident-solver -n Lab.Fast-Pursuit)").Succeeded();
        Assert.That(Path.Combine(reader.Home, "Lab.Fast-Pursuit", "Lab.Fast-Pursuit.csproj"), Does.Exist);
        Assert.That(
            File.ReadAllText(Path.Combine(reader.Home, "Lab.Fast-Pursuit", "GreedySolver.cs")), Does.Contain("\"lab.fast-pursuit\""));
    }

    [Test]
    public void A_console_program_builds_on_the_library_package() => Follow("docs/library.md", "install");

    private void Follow(string page, string tag)
    {
        Assert.That(DocPage.BlocksOf(page).Where(block => block.Has(tag)), Is.Not.Empty);
        reader.Follow(DocPage.BlocksOf(page), block => block.Has(tag));
    }

    // Other people's packages are linked from the real cache, so that they need not be downloaded again.
    private string MakeHome()
    {
        var real = Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".nuget");
        var cache = Directory.CreateDirectory(scratch["home/.nuget/packages"]).FullName;
        foreach (var package in new DirectoryInfo(Environment.GetEnvironmentVariable("NUGET_PACKAGES") ?? Path.Combine(real, "packages"))
            .GetDirectories())
        {
            if (!package.Name.StartsWith("gpident", StringComparison.OrdinalIgnoreCase))
            {
                Directory.CreateSymbolicLink(Path.Combine(cache, package.Name), package.FullName);
            }
        }

        if (Path.Combine(real, "NuGet", "NuGet.Config") is var sources && File.Exists(sources))
        {
            File.Copy(sources, Path.Combine(Directory.CreateDirectory(scratch["home/.nuget/NuGet"]).FullName, "NuGet.Config"));
        }

        return scratch["home"];
    }
}
