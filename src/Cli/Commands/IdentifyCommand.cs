using System.CommandLine;
using GpIdent.Data;
using GpIdent.Reports;

namespace GpIdent.Cli;

/// <summary><c>gpident identify</c>: from a file to its equations.</summary>
internal sealed class IdentifyCommand
{
    private readonly Argument<string> file = new("DATA") { Description = "The recording: NumPy, MATLAB, HDF5, NetCDF or a table." };
    private readonly Option<string> folder = new("--out")
    {
        Description = "Write result.json, coefficients.npz and report.html here.",
        HelpName = "DIR",
    };
    private readonly ConfigurationOptions configuration = new();
    private readonly DataOptions data = new();
    private readonly NoiseOptions noise = new();

    public static Command Create()
    {
        var identify = new IdentifyCommand();
        var command = new Command("identify", "Find the equation behind a recording.") { identify.file, identify.folder };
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
        var output = ResultOutput.Open(call.Get(folder), call.Get(file), call.Cancellation);
        using var progress = ProgressLine.Start();
        progress.Report("reading the data");
        var recording = DataFile.Read(call.Get(file), reading, call.Threads, call.Cancellation);
        var trajectory = noise.Apply(call, recording.Trajectory);
        var options = new RunOptions { MaxThreads = call.Threads, Progress = progress };
        var result = identifier.Identify(trajectory, pipeline, options, call.Cancellation);
        result = result with
        {
            Warnings = [.. recording.Warnings, .. result.Warnings],
            Choices = [.. recording.Choices, .. result.Choices],
            Command = call.Words,
        };
        output.Deliver(result, Gather, progress, call.Cancellation);

        ReportData Gather() => ReportFields.Gather(
            new ReportData(trajectory) { Name = Path.GetFileName(call.Get(file)) },
            result,
            () => identifier.DenoiseAs(trajectory, result, options, call.Cancellation),
            new RunContext { Cancellation = call.Cancellation, MaxThreads = call.Threads, Progress = progress });
    }
}
