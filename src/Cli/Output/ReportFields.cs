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
    /// <param name="observations">What the result was found from.</param>
    /// <param name="result">The result. A joint fit's reconstruction serves as its denoised field.</param>
    /// <param name="denoise">Denoises the data of any other result.</param>
    /// <param name="context">Receives the simulation's warnings.</param>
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
            return Simulate(data, result, until: null, context);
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
        var prediction = Predictor.Run(result, data.Denoised!, new PredictionOptions { Until = until, WorkLimit = WorkLimit }, context);
        return data with { Simulated = prediction.Trajectory, SimulationNotes = prediction.Notes, SimulationWarnings = context.Warnings };
    }

    private static ReportData SimulateUntilBefore(SimulationException failure, ReportData data, Identification result, RunContext context)
    {
        if (failure.Failure == SimulationFailure.TooMuchWork)
        {
            return data with { SimulationProblem = "It would take too long for a report. Run gpident predict on this folder." };
        }

        var time = result.Grid.Time;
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
