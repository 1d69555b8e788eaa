using System.CommandLine;
using GpIdent.Data;
using GpIdent.Host;
using GpIdent.Reports;

namespace GpIdent.Cli;

/// <summary><c>gpident identify</c>: from a file to its equations.</summary>
internal sealed class IdentifyCommand
{
    private readonly Argument<string[]> files = DataOptions.Paths();
    private readonly Option<string> folder = new("--out")
    {
        Description = "Write result.json, coefficients.npz and report.html here.",
        HelpName = "DIR",
    };
    private readonly Option<bool> noReport = new("--no-report") { Description = "With --out: leave out report.html, which takes longest." };
    private readonly HoldOutOption holdOut = new("Leave out this share of the times, at the end, to test the result on them.");
    private readonly ConfigurationOptions configuration = new();
    private readonly DataOptions data = new();
    private readonly NoiseOptions noise = new();

    public static Command Create()
    {
        var identify = new IdentifyCommand();
        var command = new Command("identify", "Find the equation behind a recording, or several.")
        {
            identify.files, identify.folder, identify.noReport,
        };
        identify.configuration.AddTo(command);
        identify.data.AddTo(command);
        identify.noise.AddTo(command);
        command.Add(identify.holdOut.Flag);
        command.Add(SharedOptions.Plugins);
        command.SetRun(identify.Run);
        return command;
    }

    private void Run(Invocation call)
    {
        var (identifier, pipeline) = (call.Identifier, configuration.Parse(call));
        var reading = data.Parse(call.Arguments, isSteady: ResolvedPipeline.Resolve(pipeline, identifier.Plugins).Options.Lhs is not null);
        var output = ResultOutput.Open(call.Get(folder), call.Get(files)[0], call.Cancellation);
        using var progress = ProgressLine.Start();
        progress.Report("reading the data");
        var measurements = DataFile.ObserveRuns(call.Get(files), reading, call.Threads, call.Cancellation);
        ObservedRun[] runs =
            [.. measurements.Select((run, at) => new ObservedRun(run.Name, holdOut.Apply(call, noise.Apply(call, run.Observations, at))))];
        var options = new RunOptions { MaxThreads = call.Threads, Progress = progress };
        var found = identifier.IdentifyRuns(runs, pipeline, options, call.Cancellation);
        var result = RunNotes.WithReading(found, measurements) with { Command = call.Words };
        output.Deliver(result, call.Get(noReport) ? null : Gather, progress, call.Cancellation);

        ReportData Gather() => ReportFields.Gather(
            Path.GetFileName(Path.TrimEndingDirectorySeparator(call.Get(files)[0])),
            runs,
            result,
            (trajectory, own) => identifier.DenoiseAs(trajectory, own, options, call.Cancellation),
            new RunContext { Cancellation = call.Cancellation, MaxThreads = call.Threads, Progress = progress });
    }
}
