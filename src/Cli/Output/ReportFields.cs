using GpIdent.Reports;
using GpIdent.Simulation;

namespace GpIdent.Cli;

/// <summary>Denoises and simulates for the report. Where either fails the report says why, and the result is still saved.</summary>
internal static class ReportFields
{
    /// <summary>About this many seconds of one core. The work is counted, so every machine gives the same page.</summary>
    private const double WorkLimit = 10;

    /// <summary>How much of the way to a failure is drawn. Closer to it, the picture would show nothing else.</summary>
    private const double ShareBeforeFailure = 0.8;

    /// <param name="name">What to call the data.</param>
    /// <param name="runs">What the result was found from.</param>
    /// <param name="result">The result. A joint fit's reconstruction serves as its denoised field.</param>
    /// <param name="denoise">Denoises the data of any other result, with the boundaries of the result that it is given.</param>
    /// <param name="context">Gives the threads, the cancellation and the progress.</param>
    public static ReportData Gather(
        string name, IReadOnlyList<ObservedRun> runs, Identification result, Func<Trajectory, Identification, Trajectory> denoise,
        RunContext context)
    {
        ReportData[] each = [.. runs.Select((run, at) =>
        {
            var own = result.Runs.ElementAtOrDefault(at) is { } fit
                ? result with { Grid = fit.Grid, RepeatedEnds = fit.RepeatedEnds, Runs = [] }
                : result;
            var apart =
                new RunContext { Cancellation = context.Cancellation, MaxThreads = context.MaxThreads, Progress = context.Progress };
            return Gather(name, run.Observations, result, trajectory => denoise(trajectory, own), apart);
        })];
        return each is [var only] ? only : new ReportData(each[0].Recorded) { Name = name, Runs = each };
    }

    /// <summary>The fields of one recording. The context receives its simulation's warnings.</summary>
    public static ReportData Gather(
        string name, Observations observations, Identification result, Func<Trajectory, Trajectory> denoise, RunContext context)
    {
        // The result already holds the warnings about what was mended to make the grid.
        var fitted = result.Reconstruction?.Trajectory;
        var recorded = fitted ?? observations.OnGrid(new RunContext { Cancellation = context.Cancellation });
        var data = new ReportData(recorded) { Name = name, Observations = observations };
        try
        {
            context.Progress?.Report("denoising the data for the report");
            data = data with { Denoised = fitted ?? denoise(recorded) };
            context.Progress?.Report("simulating the equation");
            return recorded.Grid.Time.Count == 1 ? data : Simulate(data, result, until: null, context);
        }
        catch (SimulationException failure)
        {
            return SimulateUntilBefore(failure, data with { SimulationProblem = failure.Message }, result, context);
        }
        catch (Exception failure) when (failure is not OperationCanceledException)
        {
            return data with { SimulationProblem = failure.Message };
        }
    }

    private static ReportData Simulate(ReportData data, Identification result, double? until, RunContext context)
    {
        var options = new PredictionOptions { Until = until, WorkLimit = WorkLimit / Math.Sqrt(Math.Max(result.Runs.Count, 1)) };
        var prediction = Predictor.Run(result, data.Denoised!, options, context);
        return data with { Simulated = prediction.Trajectory, SimulationNotes = prediction.Notes, SimulationWarnings = context.Warnings };
    }

    private static ReportData SimulateUntilBefore(SimulationException failure, ReportData data, Identification result, RunContext context)
    {
        if (failure.Failure == SimulationFailure.TooMuchWork)
        {
            return data with { SimulationProblem = "It would take too long for a report. Run gpident predict on this folder." };
        }

        var time = data.Recorded.Grid.Time;
        var lastFrame = (int)(ShareBeforeFailure * (failure.Time - time.Start) / time.Step);
        try
        {
            return lastFrame < 2 ? data : Simulate(data, result, time[lastFrame], context);
        }
        catch (SimulationException)
        {
            return data;
        }
    }
}
