namespace GpIdent.Cli.Tests;

/// <summary>The samples and the template of release 1.0.0, unchanged, build and run against today's assemblies.</summary>
public sealed class ReleaseOneSampleTests
{
    private ScratchFolder folder;

    // They share one project, since each build would cost seconds.
    [OneTimeSetUp]
    public void Build()
    {
        folder = new ScratchFolder();
        ReleaseOne.Extract(folder, "samples/*.cs", "samples/python", "templates/*.cs");
        string[] assemblies =
            ["GpIdent.*.dll", "Microsoft.Extensions.*.dll", "System.ComponentModel.Composition.dll", "nunit.framework.dll"];
        var project = folder.Write("release/Samples.csproj", $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <TargetFramework>net10.0</TargetFramework>
                <OutputType>Exe</OutputType>
                <Nullable>enable</Nullable>
                <ImplicitUsings>enable</ImplicitUsings>
                <TreatWarningsAsErrors>true</TreatWarningsAsErrors>
                <GenerateDependencyFile>false</GenerateDependencyFile>
              </PropertyGroup>
              <ItemGroup>
                <Reference Include="{string.Join(';', assemblies.Select(name => "$(Today)/" + name))}"
                           Exclude="$(Today)/GpIdent.Support.dll;$(Today)/GpIdent.Cli.Tests.dll" />
              </ItemGroup>
            </Project>
            """);
        string[] build =
        [
            "build", project, "--output", folder["built"], "--disable-build-servers", "-p:RunAnalyzers=false",
            $"-p:Today={AppContext.BaseDirectory}",
        ];
        Command.Run(Command.Describe("dotnet", build, folder.Root)).Succeeded();
    }

    [OneTimeTearDown]
    public void Delete() => folder.Dispose();

    [Test]
    public void The_library_sample_finds_its_equation() => Assert.That(
        Command.Run(Command.Describe("dotnet", [folder["built/Samples.dll"]], folder.Root)).Succeeded().Output,
        Does.Contain("u_xx starts at 0.1 ").And.Contain("gp-ident finds u_xx"));

    [Test]
    public void The_template_and_the_sample_plugins_load_and_keep_their_contracts()
    {
        var catalog = PluginCatalog.BuiltIn.WithFolder(folder["built"]);
        var plugins = catalog.Plugins.Where(plugin => !plugin.IsBuiltIn).ToArray();
        Assert.That(catalog.Faults, Is.Empty);
        Assert.That(plugins.Select(plugin => plugin.Role.Key), Is.EquivalentTo(["differentiator", "form", "basis", "solver", "selector"]));
        Array.ForEach(
            plugins, plugin => Conformance.PluginConformance.Check(plugin.Role.Contract, plugin.CreateWithDefaults()).ThrowIfFailed());
    }

    [Test]
    [Platform(Exclude = "Win", Reason = "The path is joined as on POSIX systems.")]
    public void The_Python_script_reads_todays_result()
    {
        var call = Command.Describe(Interpreter.Python, [folder["release/samples/python/identify_arrays.py"]]);
        call.Environment["PATH"] = $"{Path.GetDirectoryName(Command.Executable)}:{call.Environment["PATH"]}";
        Assert.That(Command.Run(call).Succeeded().Output, Is.EqualTo("u_t = 0.10 u_xx\n"));
    }
}
