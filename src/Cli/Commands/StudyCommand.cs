using System.CommandLine;
using System.Diagnostics;
using GpIdent.Reports;
using GpIdent.Studies;

namespace GpIdent.Cli;

/// <summary><c>gpident study</c>, and the hidden command that its worker processes run.</summary>
internal sealed class StudyCommand
{
    private const string WorkerName = "study-worker";
    private const int DefaultTasks = 16;

    private static readonly TimeSpan LogInterval = TimeSpan.FromSeconds(10);

    private readonly Argument<string> file =
        new("STUDY") { Description = "A JSON file that lists problems, pipelines, noise levels and seeds." };
    private readonly Option<string> output = new("--out")
    {
        Description = "The folder for the tables and summaries. Runs that it already holds are not made again.",
        HelpName = "DIR",
        Required = true,
    };

    private readonly Option<int?> jobs =
        Count("--jobs", "How many runs to make at a time. Lower it if memory is short. [default: one per thread]");
    private readonly Option<string[]> redo =
        new("--redo") { Description = "Make this pipeline's runs again. Repeatable.", HelpName = "PIPELINE" };
    private readonly Option<bool> retry = new("--retry") { Description = "Make the runs that failed or timed out again." };
    private readonly Option<string> shard =
        new("--shard") { Description = "Run only part I of N. Parts that share --out merge.", HelpName = "I/N" };
    private readonly Option<bool> slurm =
        new("--slurm") { Description = "Submit the study as a Slurm job array. Its last task writes the tables." };
    private readonly Option<int?> tasks = Count("--tasks", $"With --slurm: the number of array tasks. [default: up to {DefaultTasks}]");
    private readonly Option<int?> throttle = Count("--throttle", "With --slurm: the most tasks that may run at a time.");
    private readonly Option<bool> wait = new("--wait") { Description = "With --slurm: wait for the tasks, then print the summary." };
    private readonly Option<string[]> sbatch = new("--sbatch")
    {
        Description = "With --slurm: an option for sbatch, as in --sbatch time=2:00:00. Repeatable.",
        HelpName = "NAME=VALUE",
    };

    public static Command Create()
    {
        var self = new StudyCommand();
        var command = new Command("study", "Compare pipelines over problems, noise levels and seeds.")
        {
            self.file, self.output, SharedOptions.Plugins, self.jobs, self.redo, self.retry,
            self.shard, self.slurm, self.tasks, self.throttle, self.wait, self.sbatch,
        };
        command.SetRun(self.Run);
        return command;
    }

    public static Command CreateWorker()
    {
        var command = new Command(WorkerName) { SharedOptions.Plugins };
        command.Hidden = true;
        command.SetRun(call => Worker.Serve(new Identifier(call.LoadPlugins())));
        return command;
    }

    private static Option<int?> Count(string name, string description) =>
        new(name) { Description = description, HelpName = "N", CustomParser = given => SharedOptions.WholeNumber(given, 1, 100_000) };

    /// <summary>Another call of this program with the same plugins.</summary>
    private static string[] Again(Invocation call, params string[] arguments) =>
        [.. ChildCommand.Program, .. arguments, .. call.PluginFolders.SelectMany(path => new[] { "--plugins", Path.GetFullPath(path) })];

    private int Run(Invocation call)
    {
        RequireConsistentOptions(call);
        var cluster = SbatchOptions.Parse(call.Get(sbatch) ?? [], call.Get(tasks) ?? DefaultTasks, call.Get(throttle));
        var part = call.Get(shard) is { } text ? Shard.Parse(text) : Shard.Whole;
        var (plan, folder) = (StudyPlan.Load(call.Get(file), call.Plugins, call.Cancellation), new StudyFolder(call.Get(output)!));
        var runner = new StudyRunner(plan, folder, Again(call, WorkerName));
        runner.Forget(part, call.Get(redo) ?? [], call.Get(retry));
        var pending = runner.Pending(part);
        var share = part.Count > 1 ? $" in shard {call.Get(shard)}" : "";
        Terminal.Note($"{Summary.Count(part.Of(plan.Runs).Count(), "run")}{share}, {Numbers.Whole(pending.Length)} to make.");
        if (pending.Length > 0 && call.Get(slurm))
        {
            Submit(call, cluster, folder, pending.Length);
            if (!call.Get(wait))
            {
                return CommandRunner.Done;
            }
        }
        else if (pending.Length > 0)
        {
            RunHere(call, runner, pending);
        }

        var results = StudyResults.Publish(plan, folder);
        call.Output.Write(SummaryText.Plain(new Summary(results)));
        Terminal.Note($"Wrote runs.csv, rivals.csv, summary.md and summary.html in {PlainText.Safe(folder.Root)}.");
        if (call.Get(slurm) && !results.IsComplete)
        {
            var logs = PlainText.Safe(folder["slurm"]);
            Terminal.Error($"Some tasks did not finish. Their logs are in {logs}. The same command submits what is left.");
            return CommandRunner.Failed;
        }

        return CommandRunner.Done;
    }

    private void RequireConsistentOptions(Invocation call)
    {
        if (call.Get(slurm) && call.Get(shard) is not null)
        {
            throw new InputException("--slurm makes its own shards. Leave out --shard, and give their number with --tasks.");
        }

        Option[] ofSlurm = [tasks, throttle, wait, sbatch];
        if (!call.Get(slurm) && Array.Find(ofSlurm, option => call.Arguments.GetResult(option) is { Implicit: false }) is { } stray)
        {
            throw new InputException($"{stray.Name} applies only with --slurm. Add that, or leave {stray.Name} out.");
        }
    }

    private void RunHere(Invocation call, StudyRunner runner, PlannedRun[] pending)
    {
        using var progress = ProgressLine.Start();
        var context = new RunContext { Cancellation = call.Cancellation, MaxThreads = call.Threads, Progress = progress };
        runner.Simulate(pending, context);
        progress.Report($"0 of {Summary.Count(pending.Length, "run")}");
        var (timeLeft, clock, logged) = (new TimeLeft(pending), Stopwatch.StartNew(), TimeSpan.Zero);
        runner.Run(pending, call.Get(jobs) ?? call.Threads, Finished, context);

        void Finished(PlannedRun run, RunRecord record)
        {
            timeLeft.Add(run, record.Seconds);
            if (record.Status != RunStatus.Ok)
            {
                progress.Clear();
                Invocation.Warn($"run-{record.Status.ToString().ToLowerInvariant()}", $"{run}: {record.Message}");
            }

            var state = $"{Numbers.Whole(timeLeft.Finished)} of {Summary.Count(pending.Length, "run")}, "
                + $"about {TimeLeft.Spell(timeLeft.After(clock.Elapsed))} left";
            progress.Report(state);

            // A log cannot redraw a line, so it gets a new one now and then.
            if (!Terminal.IsInteractive && timeLeft.Finished < pending.Length
                && (timeLeft.Finished == 1 || clock.Elapsed - logged > LogInterval))
            {
                Terminal.Note(state);
                logged = clock.Elapsed;
            }
        }
    }

    private void Submit(Invocation call, SbatchOptions cluster, StudyFolder folder, int pending)
    {
        string[] perTask = call.Get(jobs) is { } count ? [jobs.Name, Numbers.Whole(count)] : [];
        var command = Again(call, ["study", Path.GetFullPath(call.Get(file)), output.Name, Path.GetFullPath(folder.Root), .. perTask]);
        var array = new SlurmArray(command, Math.Min(call.Get(tasks) ?? DefaultTasks, pending), Path.GetFullPath(folder["slurm"]), cluster);
        if (call.Get(tasks) > pending)
        {
            Terminal.Note($"{tasks.Name} is lowered to {Numbers.Whole(pending)}, the number of runs to make.");
        }

        array.Submit(call.Get(wait), Announce, Terminal.Note, call.Cancellation);

        void Announce(string job)
        {
            var message = $"Submitted Slurm job {PlainText.Safe(job)} with {Summary.Count(array.Tasks, "task")}. "
                + $"Each adds its runs to {PlainText.Safe(folder["runs.csv"])} as it ends.";
            (call.Get(wait) ? call.Error : call.Output).WriteLine(message);
        }
    }
}
