using System.Text.Json.Nodes;
using GpIdent.Data;

namespace GpIdent.Cli.Tests;

public sealed class CommandLineTests
{
    private static readonly string[] Plain =
        ["identify", "heat.npz", "--preset", "gp-ident", "--set", "differentiator.window=0", "--set", "basis.sizes.x=1", "--set",
            "basis.sizes.t=1"];

    private ScratchFolder folder;

    [OneTimeSetUp]
    public void WriteData()
    {
        folder = new ScratchFolder();
        TrajectoryFile.Write(folder["heat.npz"], Samples.Heat());
        OutsidePlugin.PublishInto(folder["plugins"]);
    }

    [OneTimeTearDown]
    public void Remove() => folder.Dispose();

    [Test]
    public void The_version_is_the_only_output() => Assert.That(Run("--version").Succeeded().Output, Does.Match(@"^\d+\.\d+\.\d+\n$"));

    [Test]
    public Task The_help_of_identify_reads_as_before() => Snapshot.Verify(Run("identify", "--help").Succeeded().Output);

    [Test]
    public Task A_section_of_the_list_of_plugins_reads_as_before() =>
        Snapshot.Verify(
            Run("plugins").Succeeded().Output.Split("\n\n").Single(section => section.StartsWith("basis", StringComparison.Ordinal)));

    [Test]
    public Task All_faults_of_a_configuration_come_before_the_data_are_read()
    {
        folder.Write("bad.json", """{ "preset": "gp-ident", "basis": { "name": "bsplin" }, "dictonary": {} }""");
        var result = Run("identify", "absent.npz", "--config", "bad.json", "--set", "selector.span=0");
        Assert.That((result.ExitCode, result.Output), Is.EqualTo((2, "")));
        return Snapshot.Verify(result.Error);
    }

    [TestCase("", "Commands: identify")]
    [TestCase("identfy heat.npz", "identfy")]
    [TestCase("identify", "gpident identify --help")]
    [TestCase("identify --nois 5 heat.npz", "There is no option --nois")]
    [TestCase("identify heat.npz --noise -1", "--noise: expected a percentage")]
    [TestCase("identify heat.npz --seed 1.5", "--seed: expected a whole number")]
    [TestCase("identify heat.npz --threads 0", "--threads: expected a whole number from 1")]
    [TestCase("identify heat.npz --time-order 3", "--time-order: expected a whole number from 1 to 2")]
    [TestCase("identify heat.npz --config absent.json", "absent.json")]
    [TestCase("identify heat.npz --plugins absent", "does not exist")]
    [TestCase("plugins check gsps", "Available:")]
    public void Bad_arguments_end_with_code_2_and_no_stack_trace(string arguments, string expected)
    {
        var result = Run(arguments.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        Assert.That((result.ExitCode, result.Output), Is.EqualTo((2, "")));
        Assert.That(result.Error, Does.Contain(expected).And.Not.Contain("   at "));
    }

    [Test]
    public void A_file_swaps_the_solver_and_the_result_records_it()
    {
        folder.Write("bsp.json", """{ "solver": { "name": "bsp" } }""");
        Run([.. Plain, "--config", "bsp.json", "--out", "swapped"]).Succeeded();
        var result = JsonNode.Parse(File.ReadAllText(folder["swapped/result.json"]))!;
        Assert.That((string?)result["configuration"]!["solver"]!["name"], Is.EqualTo("bsp"));
        Assert.That((string?)result["equations"]![0]!["terms"]!.AsArray().Single()!["name"], Is.EqualTo("u_xx"));
    }

    [Test]
    public void The_output_follows_the_seed_and_not_the_threads()
    {
        string Output(string seed, string threads) =>
            Run([.. Plain, "--noise", "0.01", "--seed", seed, "--threads", threads]).Succeeded().Output;
        Assert.That(Output("1", "1"), Is.EqualTo(Output("1", "3")).And.Not.EqualTo(Output("2", "1")));
    }

    [Test]
    public void Plugins_that_failed_are_listed_beside_those_that_loaded() => Assert.That(
        Run("plugins", "--plugins", "plugins").Succeeded().Output,
        Does.Contain("Brings its own MathNet.").And.Contain("Not loaded:").And.Contain("no licence file"));

    [Test]
    public void A_plugin_that_throws_is_named_with_a_trace_only_on_request()
    {
        string[] call = [.. Plain, "--plugins", "plugins", "--set", "solver.name=thrower"];
        var (brief, verbose) = (Run(call), Run([.. call, "--verbose"]));
        Assert.That(brief.ExitCode, Is.EqualTo(1));
        Assert.That(brief.Error, Does.Contain("The solver \"thrower\"").And.Contain("boom").And.Not.Contain("   at "));
        Assert.That(verbose.Error, Does.Contain("at OutsidePlugin.Thrower.Solve"));
    }

    [Test]
    public void Plugins_beside_the_data_are_not_loaded() =>
        Assert.That(Run([.. Plain, "--set", "solver.name=outsider"]).Error, Does.Contain("no solver is called \"outsider\""));

    [TestCase("gpsp", 0, "ok      planted answer")]
    [TestCase("outsider", 1, "FAILED  cancellation")]
    public void The_command_runs_the_conformance_kit(string name, int exitCode, string expected)
    {
        var result = Run("plugins", "check", name, "--plugins", "plugins");
        Assert.That(
            (result.ExitCode, result.Output.Contains(expected, StringComparison.Ordinal)), Is.EqualTo((exitCode, true)), result.Output);
    }

    [Test]
    [Platform(Exclude = "Win", Reason = "It sends a POSIX signal.")]
    public void A_signal_stops_the_run_and_leaves_the_earlier_result()
    {
        Run([.. Plain, "--out", "kept"]).Succeeded();
        var before = File.ReadAllText(folder["kept/result.json"]);
        string[] arguments = [.. Plain, "--out", "kept", "--plugins", "plugins", "--set", "solver.name=sleeper"];
        using var process = System.Diagnostics.Process.Start(Command.Describe(Command.Executable, arguments, folder.Root))!;
        Assert.That(process.StandardOutput.BaseStream.ReadByte(), Is.EqualTo((int)'a'));
        Command.Run(Command.Describe("sh", ["-c", $"kill -TERM {process.Id}"])).Succeeded();
        var result = Command.Finish(process);
        Assert.That((result.ExitCode, File.ReadAllText(folder["kept/result.json"])), Is.EqualTo((1, before)));
        Assert.That(result.Error, Does.Contain("Interrupted"));
    }

    private CommandResult Run(params string[] arguments) => Command.RunIn(folder.Root, arguments);
}
