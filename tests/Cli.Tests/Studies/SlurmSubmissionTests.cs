using GpIdent.Studies;

namespace GpIdent.Cli.Tests;

/// <summary>What a study of four runs asks of sbatch, and makes of its answers.</summary>
[Platform("Linux", Reason = "Slurm runs on Linux only.")]
[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
public sealed class SlurmSubmissionTests : IDisposable
{
    private readonly StudyBench bench = new();

    public SlurmSubmissionTests() => bench.Write(StudyBench.Pipeline("plain"), """ "noise": [1], "seeds": 4 """);

    public void Dispose() => bench.Dispose();

    [TestCase("--throttle", "2")]
    [TestCase("--sbatch", "array=1-3%2")]
    public void A_throttle_keeps_every_shard(string option, string value)
    {
        using var sbatch = new StandInSbatch(bench);
        sbatch.Study("out", "--tasks", "3", option, value).Succeeded();
        Assert.That(sbatch.Arguments!.Where(argument => argument.Contains("array=")), Is.EqualTo(["--array=1-3%2"]));
        Assert.That(Script("out"), Does.Contain("#SBATCH --array=1-3%2\n").And.Contain("$SLURM_ARRAY_TASK_ID/3\""));
    }

    [Test]
    public void Another_array_is_refused_before_anything_is_written()
    {
        using var sbatch = new StandInSbatch(bench);
        var result = sbatch.Study("out", "--tasks", "4", "--sbatch", "array=1-2%2");
        Assert.That((result.ExitCode, sbatch.Arguments, Directory.Exists(bench.Folder["out"])), Is.EqualTo((2, (string[]?)null, false)));
        Assert.That(result.Error, Does.Contain("array=1-2%2").And.Contain("--throttle"));
    }

    [TestCase("--arr=1-4", "--tasks")]
    [TestCase("-a 1-4", "--tasks")]
    [TestCase("-Ha3", "--tasks")]
    [TestCase("array=1-8:2", "--tasks")]
    [TestCase("array=1-8%3", "disagrees with --throttle")]
    [TestCase("wrap=true", "replace the study's script")]
    [TestCase("time=1\n#SBATCH --array=1", "one line")]
    [TestCase("", "one option")]
    public void An_option_that_would_lose_runs_is_refused_in_any_spelling(string option, string advice) => Assert.That(
        () => SbatchOptions.Parse(["account=a", "-Aarray", option], tasks: 8, throttle: 2),
        Throws.TypeOf<InputException>().With.Message.Contains(advice).And.Message.Not.Contains("-Aarray"));

    [Test]
    public void What_sbatch_says_beside_the_job_is_passed_on()
    {
        using var sbatch = new StandInSbatch(bench, "echo Welcome; echo 'sbatch: warning: time limit lowered' >&2; echo '42;west'");
        var result = sbatch.Study("out").Succeeded();
        Assert.That(result.Output, Does.StartWith("Submitted Slurm job 42 with 4 tasks."));
        Assert.That(result.Error, Does.Contain("sbatch: warning: time limit lowered\n").And.Contain("Welcome\n"));
    }

    [Test]
    public void Without_sbatch_the_script_holds_the_options()
    {
        using var sbatch = new StandInSbatch(bench, answer: null);
        var result = sbatch.Study("out", "--sbatch", "time=2:00:00", "--sbatch", "comment=a #b", "--throttle", "2");
        Assert.That(result.ExitCode, Is.EqualTo(2));
        Assert.That(result.Error, Does.Contain($"sbatch {bench.Folder["out/slurm/job.sh"]}"));
        string[] options = ["--array=1-4%2", $"--output={bench.Folder["out/slurm/%A_%a.log"]}", "--time=2:00:00", "\"--comment=a #b\""];
        var directives = Script("out").Split('\n').TakeWhile(line => line.StartsWith('#'));
        Assert.That(directives, Is.SupersetOf(options.Select(option => $"#SBATCH {option}")));
    }

    [Test]
    public void There_are_never_more_tasks_than_runs()
    {
        using var sbatch = new StandInSbatch(bench);
        Assert.That(sbatch.Study("out", "--tasks", "5000").Succeeded().Error, Does.Contain("--tasks is lowered to 4"));
        Assert.That(sbatch.Arguments, Does.Contain("--array=1-4"));
        Assert.That(Script("out"), Does.Contain("$SLURM_ARRAY_TASK_ID/4\""));
    }

    [TestCase("Batch job submission failed: Invalid job array specification", "MaxArraySize", "partition=")]
    [TestCase("QOSMaxSubmitJobPerUserLimit", "Lower --tasks", "partition=")]
    [TestCase("invalid partition specified", "--sbatch partition=", "--tasks")]
    public void A_refusal_gets_the_advice_that_fits(string reason, string advice, string wrongAdvice)
    {
        using var sbatch = new StandInSbatch(bench, $"echo Welcome; echo 'sbatch: error: {reason}' >&2; exit 1");
        var result = sbatch.Study("out");
        Assert.That((result.ExitCode, result.Output), Is.EqualTo((2, "")));
        Assert.That(result.Error, Does.Contain(reason).And.Contain(advice).And.Not.Contain(wrongAdvice));
    }

    [TestCase("back\\slash")]
    [TestCase("two\nlines")]
    public void A_task_gets_its_own_log_in_a_folder_that_Slurm_cannot_spell(string output)
    {
        using var sbatch = new StandInSbatch(bench);
        sbatch.Study(output).Succeeded();
        Assert.That(sbatch.Arguments, Does.Contain("--output=/dev/null"));

        var task = Command.Describe("bash", [bench.Folder[$"{output}/slurm/job.sh"]]);
        (task.Environment["SLURM_ARRAY_JOB_ID"], task.Environment["SLURM_ARRAY_TASK_ID"]) = ("42", "3");
        Command.Run(task).Succeeded();
        var log = File.ReadAllText(bench.Folder[$"{output}/slurm/42_3.log"]);
        Assert.That(log, Does.StartWith("1 run in shard 3/4").And.Not.Contain("two\nlines"));
    }

    [TestCase(null, "")]
    [TestCase("exit 1", "")]
    [TestCase("echo 42", "")]
    [TestCase("echo 42", "study.json/")]
    public void A_line_break_in_the_folder_is_never_printed_raw(string? answer, string parent)
    {
        using var sbatch = new StandInSbatch(bench, answer);
        var result = sbatch.Study(parent + "two\nlines", "--wait");
        Assert.That(result.Output + result.Error, Does.Match(@"two\\(u000a|012)lines").And.Not.Contain("two\n"));
    }

    private string Script(string output) => File.ReadAllText(bench.Folder[$"{output}/slurm/job.sh"]);
}
