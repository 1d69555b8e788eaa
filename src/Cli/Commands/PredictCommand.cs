using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using GpIdent.Data;
using GpIdent.Reports;
using GpIdent.Simulation;

namespace GpIdent.Cli;

/// <summary><c>gpident predict</c>: simulates a saved result from the start of some data.</summary>
internal sealed class PredictCommand
{
    private readonly Argument<string> folder = new("RESULT_DIR") { Description = "A folder written by identify --out." };
    private readonly Option<string> file =
        new("--data") { Description = "The recording to start from and compare with.", HelpName = "FILE", Required = true };
    private readonly Option<string> target = new("--out") { Description = "The .npz file to write.", HelpName = "FILE", Required = true };
    private readonly Option<double?> until = new("--until")
    {
        Description = "The time to reach, which may lie past the data. [default: the end of the data]",
        HelpName = "TIME",
        CustomParser = ParseTime,
    };

    private readonly Option<bool> plainStart = new("--plain-start")
    {
        Description = "Start from the denoised first frame as it is, without fitting it to the early frames.",
    };

    private readonly DataOptions data = new();
    private readonly NoiseOptions noise = new();

    public static Command Create()
    {
        var predict = new PredictCommand();
        var command = new Command("predict", "Step an identified equation forward, to check it or to forecast.")
        {
            predict.folder, predict.file, predict.until, predict.target, predict.plainStart,
        };
        predict.data.AddTo(command);
        predict.noise.AddTo(command);
        command.Add(SharedOptions.Plugins);
        command.SetRun(predict.Run);
        return command;
    }

    private static double? ParseTime(ArgumentResult given)
    {
        if (double.TryParse(given.Tokens[^1].Value, NumberStyles.Float, CultureInfo.InvariantCulture, out var time)
            && double.IsFinite(time))
        {
            return time;
        }

        given.AddError($"--until: expected a time in the data's units, such as 2 or 0.5, but got \"{given.Tokens[^1].Value}\".");
        return null;
    }

    private void Run(Invocation call)
    {
        var (path, reading) = (call.Get(file)!, data.Parse(call.Arguments));
        var model = ResultFolder.Load(call.Get(folder));
        var output = new TrajectoryOutput(call.Get(target)!, [path, .. ResultFiles()]);
        var recording = EarlierReading.Read(path, reading, model, call.Cancellation);
        foreach (var warning in model.Warnings.Union(recording.Warnings))
        {
            Terminal.Warn(warning);
        }

        var (denoised, prediction) = TrajectoryOutput.Compute(call, context =>
        {
            context.Progress?.Report("denoising the data");
            var options = new RunOptions { MaxThreads = call.Threads };
            var smooth = call.Identifier.DenoiseAs(noise.Apply(call, recording.Trajectory), model, options, call.Cancellation);
            return (smooth, Predictor.Run(model, smooth, new() { Until = call.Get(until), FitStart = !call.Get(plainStart) }, context));
        });
        var written = output.Write(prediction.Trajectory);
        call.Output.WriteLine(
            $"Relative L1 error: {Error(recording.Trajectory)} against the data, {Error(denoised)} against the denoised data.");
        foreach (var line in prediction.Notes.Append(written))
        {
            call.Output.WriteLine(line);
        }

        string Error(Trajectory reference) => Numbers.Percent(Accuracy.RelativeError(prediction.Trajectory, reference) / 100);

        string[] ResultFiles() => [Path.Combine(call.Get(folder), "result.json"), Path.Combine(call.Get(folder), "coefficients.npz")];
    }
}
