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
    private readonly Argument<string[]> moreFiles = new("MORE_DATA") { Description = "Further files of the recording, with --files." };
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

    private readonly Option<int?> run =
        new("--run") { Description = "Which of several runs in the data to start from, counted from 1.", HelpName = "N" };

    private readonly Option<string[]> boundary = new("--boundary")
    {
        Description = "The ends of an axis, each fixed, fixed:VALUE or no-flux; one word serves both. [default: told from the data]",
        HelpName = "x=LOW_END,HIGH_END",
    };

    private readonly DataOptions data = new();
    private readonly NoiseOptions noise = new();

    public static Command Create()
    {
        var predict = new PredictCommand();
        var command = new Command("predict", "Step an identified equation forward, to check it or to forecast.")
        {
            predict.folder, predict.moreFiles, predict.file, predict.until, predict.target, predict.boundary, predict.plainStart,
            predict.run,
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

    private static Dictionary<string, string> ByAxis(string[] boundaries)
    {
        Dictionary<string, string> ends = [];
        foreach (var text in boundaries)
        {
            if (text.Split('=', 2, StringSplitOptions.TrimEntries) is not [var axis, var conditions])
            {
                throw new InputException($"--boundary {text}: expected an axis and its ends, such as x=fixed,no-flux.");
            }

            ends[axis] = ends.ContainsKey(axis)
                ? throw new InputException($"--boundary names {axis} twice. Give both ends at once, as in {axis}=fixed,no-flux.")
                : conditions;
        }

        return ends;
    }

    private void Run(Invocation call)
    {
        string[] paths = [call.Get(file)!, .. call.Get(moreFiles)];
        var (model, reading) = (ResultFolder.Load(call.Get(folder)), data.Parse(call.Arguments));
        Predictor.Steppable(model);
        var wanted = new PredictionOptions { Until = call.Get(until), Boundaries = ByAxis(call.Get(boundary) ?? []) };
        var output = new TrajectoryOutput(call.Get(target)!, [.. paths, .. ResultFiles()]);
        var runs = EarlierReading.Observe(paths, reading, model, call.Cancellation);
        var number = (call.Get(run) ?? (runs.Count == 1 ? 1 : 0)) - 1;
        var measurement = runs.ElementAtOrDefault(number) ?? throw new InputException(
            $"The data hold {Wording.Count(runs.Count, "run")}, and a prediction starts from one. "
            + $"Give --run a number from 1 to {runs.Count}.");
        var recording = model.Route == Route.Grid ? measurement.OnGrid(call.Cancellation) : null;
        foreach (var warning in model.Warnings.Union(recording?.Warnings ?? measurement.Warnings))
        {
            Terminal.Warn(warning);
        }

        var (denoised, prediction) = TrajectoryOutput.Compute(call, context =>
        {
            context.Progress?.Report("denoising the data");
            var options = new RunOptions { MaxThreads = call.Threads };
            var smooth = recording is null
                ? call.Identifier.Reconstruct(noise.Apply(call, measurement.Observations, number), model, options, call.Cancellation)
                    .Trajectory
                : call.Identifier.DenoiseAs(noise.Apply(call, recording.Trajectory, number), model, options, call.Cancellation);

            // A reconstruction's first frame already rests on all the others.
            var fitsStart = recording is not null && !call.Get(plainStart);
            return (smooth, Predictor.Run(model, smooth, wanted with { FitStart = fitsStart }, context));
        });
        var written = output.Write(prediction.Trajectory);
        var measured = recording is null
            ? Numbers.Percent(MeasuredError.Of(prediction.Trajectory, measurement.Observations))
            : Error(recording.Trajectory);
        call.Output.WriteLine($"Relative L1 error: {measured} against the data, {Error(denoised)} against the denoised data.");
        foreach (var line in prediction.Notes.Append(written))
        {
            call.Output.WriteLine(line);
        }

        string Error(Trajectory reference) => Numbers.Percent(Accuracy.RelativeError(prediction.Trajectory, reference) / 100);

        string[] ResultFiles() => [Path.Combine(call.Get(folder), "result.json"), Path.Combine(call.Get(folder), "coefficients.npz")];
    }
}
