using System.CommandLine;
using GpIdent.Data;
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
    private readonly ConfigurationOptions configuration = new();
    private readonly DataOptions data = new();
    private readonly NoiseOptions noise = new();

    public static Command Create()
    {
        var identify = new IdentifyCommand();
        var command = new Command("identify", "Find the equation behind a recording.") { identify.files, identify.folder, identify.noReport };
        identify.configuration.AddTo(command);
        identify.data.AddTo(command);
        identify.noise.AddTo(command);
        command.Add(SharedOptions.Plugins);
        command.SetRun(identify.Run);
        return command;
    }

    private void Run(Invocation call)
    {
        var (identifier, pipeline, reading) = (call.Identifier, configuration.Parse(call), data.Parse(call.Arguments));
        identifier.Resolve(pipeline);
        var output = ResultOutput.Open(call.Get(folder), call.Get(files)[0], call.Cancellation);
        using var progress = ProgressLine.Start();
        progress.Report("reading the data");
        var measurement = DataFile.Observe(call.Get(files), reading, call.Threads, call.Cancellation);
        var observations = noise.Apply(call, measurement.Observations);
        var options = new RunOptions { MaxThreads = call.Threads, Progress = progress };
        var result = identifier.IdentifyFrom(observations, pipeline, options, call.Cancellation);
        result = result with
        {
            Warnings = [.. measurement.WarningsBeside(result.Warnings), .. result.Warnings],
            Choices = [.. measurement.Choices, .. result.Choices],
            Command = call.Words,
        };
        output.Deliver(result, call.Get(noReport) ? null : Gather, progress, call.Cancellation);

        ReportData Gather() => ReportFields.Gather(
            Path.GetFileName(Path.TrimEndingDirectorySeparator(call.Get(files)[0])),
            observations,
            result,
            trajectory => identifier.DenoiseAs(trajectory, result, options, call.Cancellation),
            new RunContext { Cancellation = call.Cancellation, MaxThreads = call.Threads, Progress = progress });
    }
}
