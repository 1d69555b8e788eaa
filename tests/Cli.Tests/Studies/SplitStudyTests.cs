using System.Diagnostics;
using System.Globalization;
using static GpIdent.Cli.Tests.StudyBench;

namespace GpIdent.Cli.Tests;

/// <summary>However a study is cut up, its table equals that of a plain run, times aside.</summary>
public sealed class SplitStudyTests
{
    private const int SlurmCannotStart = 77;

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    private StudyBench bench;
    private string[] plain;

    [OneTimeSetUp]
    public void RunPlainly()
    {
        bench = new StudyBench();
        var gated =
            $"\"solver\": {{ \"name\": \"unruly\", \"habit\": \"hang\", \"gate\": {StudyCommandTests.Quoted(bench.Folder["gate"])} }}";
        bench.Write($"{Pipeline("first")}, {Pipeline("gated", gated)}", """ "noise": [1, 5], "seeds": 2 """);
        bench.Run("plain", "--plugins", PluginFolder);
        plain = bench.RowsButTimes("plain");
        Assert.That(plain.Distinct().Count(), Is.EqualTo(8));
    }

    [OneTimeTearDown]
    public void Delete() => bench.Dispose();

    [Test]
    public void Killed_and_resumed()
    {
        var gate = bench.Folder.Write("gate", "");
        using var study = Command.Start(bench.Arguments("killed", "--plugins", PluginFolder, "--jobs", "1"));
        var hasHung = SpinWait.SpinUntil(() => new FileInfo(gate).Length > 0 || study.HasExited || Pause(), Patience) && !study.HasExited;
        using var worker = hasHung ? Process.GetProcessById(int.Parse(File.ReadAllText(gate), CultureInfo.InvariantCulture)) : null;
        study.Kill();
        File.Delete(gate);
        Assert.That(hasHung, Is.True, Command.Finish(study).Error);
        Assert.That(SpinWait.SpinUntil(() => HasEnded(worker!) || Pause(), Patience), Is.True, "The worker outlived its study.");

        Assert.That(bench.Run("killed", "--plugins", PluginFolder).Error, Does.StartWith("8 runs, 4 to make."));
        Assert.That(bench.RowsButTimes("killed"), Is.EqualTo(plain));
    }

    [Test]
    public void In_shards_with_one_in_a_folder_of_its_own()
    {
        Assert.That(bench.Run("shards", "--plugins", PluginFolder, "--shard", "1/3", "--jobs", "1")
            .Output, Does.Contain("Incomplete: 3 of 8 runs"));
        bench.Run("elsewhere", "--plugins", PluginFolder, "--shard", "2/3", "--jobs", "1");
        foreach (var record in Directory.GetFiles(bench.Folder["elsewhere/runs"]))
        {
            File.Copy(record, Path.Combine(bench.Folder["shards/runs"], Path.GetFileName(record)));
        }

        Assert.That(bench.Run("shards", "--plugins", PluginFolder, "--shard", "3/3", "--jobs", "1")
            .Error, Does.StartWith("2 runs in shard 3/3, 2 to make."));
        Assert.That(bench.RowsButTimes("shards"), Is.EqualTo(plain));
    }

    [Test]
    [Platform("Linux", Reason = "Slurm runs on Linux only.")]
    public void Under_Slurm()
    {
        const string Output = "it's 100%a $(odd) folder";
        string[] submit =
            [Command.Executable, .. bench.Arguments(Output, "--plugins", PluginFolder, "--slurm", "--tasks", "2", "--sbatch", "time=10")];

        Assert.That(InCluster("\"$@\"", submit).Output, Does.StartWith("Submitted Slurm job 1 with 2 tasks."));
        Assert.That(Directory.GetFiles(bench.Folder[$"{Output}/slurm"], "*.log"), Has.Length.EqualTo(2));
        Assert.That(bench.RowsButTimes(Output), Is.EqualTo(plain));
    }

    [Test]
    [Platform("Linux", Reason = "Slurm runs on Linux only.")]
    public void Under_Slurm_from_the_script_alone()
    {
        const string Output = "back\\slash\nand line", Comment = "it's \"odd\" # a\\b";
        using var cluster = new StandInSbatch(bench);
        cluster.Study(Output, "--plugins", PluginFolder, "--tasks", "2", "--throttle", "1", "--sbatch", $"comment={Comment}").Succeeded();

        var script = bench.Folder[$"{Output}/slurm/job.sh"];
        var result = InCluster(""" sbatch --hold "$1" && scontrol show job 1 && scontrol release 1 """, script);
        Assert.That(result.Output, Does.Contain($"Comment={Comment}").And.Contain("ArrayTaskId=1-2%1"));
        Assert.That(Directory.GetFiles(bench.Folder[$"{Output}/slurm"], "1_?.log"), Has.Length.EqualTo(2));
        Assert.That(bench.RowsButTimes(Output), Is.EqualTo(plain));
    }

    /// <summary>The tasks alone must complete the table, so this waits for the queue to empty instead of using --wait.</summary>
    private static CommandResult InCluster(string submit, params string[] arguments)
    {
        var script = $$"""{{submit}} && while [ -n "$(squeue --noheader)" ]; do sleep 0.3; done""";
        var result = Command.Run(
            Command.Describe("bash", [Repository.PathOf("tests/slurm/with-slurm.sh"), "bash", "-c", script, "-", .. arguments]));
        if (result.ExitCode == SlurmCannotStart)
        {
            Assert.Ignore(result.Error);
        }

        return result.Succeeded();
    }

    private static bool Pause()
    {
        Thread.Sleep(50);
        return false;
    }

    /// <summary>An orphan that has ended stays listed, with no memory, until something reaps it.</summary>
    private static bool HasEnded(Process process)
    {
        process.Refresh();
        try
        {
            return process.HasExited || process.WorkingSet64 == 0;
        }
        catch (InvalidOperationException)
        {
            return true;
        }
    }
}
