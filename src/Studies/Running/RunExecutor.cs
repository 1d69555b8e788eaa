using System.Diagnostics;
using GpIdent.Data;
using GpIdent.Simulation;

namespace GpIdent.Studies;

/// <summary>Makes runs in this process, one at a time, and scores them. It keeps the last problem's clean data.</summary>
internal sealed class RunExecutor(Identifier identifier)
{
    private (Subject Subject, IReadOnlyList<Measurement> Clean)? last;

    /// <summary>Gets a job's clean data ready, which does not count as part of the run.</summary>
    /// <exception cref="InputException">The data cannot be read, or are no longer those that the study planned for.</exception>
    public void Prepare(RunJob job, string dataFolder)
    {
        if (last?.Subject.Fingerprint == job.DataFingerprint)
        {
            return;
        }

        last = null;
        var subject = Subject.Open(job.Source, CancellationToken.None);
        last = subject.Fingerprint == job.DataFingerprint
            ? (subject, subject.LoadRuns(dataFolder, new RunContext()))
            : throw new InputException($"{job.Source.File} changed while the study ran. Start the study again.");
    }

    /// <summary>Makes a prepared run.</summary>
    /// <param name="job">The run.</param>
    /// <param name="threads">How many threads it may use.</param>
    /// <param name="identified">Receives the record before the equations are simulated, in case that passes the time limit.</param>
    public RunRecord Run(RunJob job, int threads, Action<RunRecord> identified)
    {
        var (subject, clean) = last!.Value;
        var context = new RunContext { MaxThreads = threads };
        Observations[] data = [.. clean.Select((run, at) => Noise.AddTo(run.Observations, job.Noise, Noise.SeedOfRun(job.Seed, at)))];
        data = job.StatesBoundaries && subject.Grid is { } stated ? [Observations.Of(new(stated, data[0].OnGrid(context).Fields))] : data;
        var options = new RunOptions { MaxThreads = threads, FitFormulas = false };
        var (clock, cpuBefore) = (Stopwatch.StartNew(), Environment.CpuUsage.TotalTime);
        Identification result;
        IReadOnlyList<Warning> warnings = [];
        try
        {
            if (job.Noise.Kind == NoiseKind.Spikes)
            {
                // Spikes are the reader's to find, and these came after it.
                var mended = Array.ConvertAll(data, run => GridRepair.Mend(run.OnGrid(context)));
                data = Array.ConvertAll(mended, run => Observations.Of(run.Trajectory));
                warnings = [.. context.Warnings, .. mended.SelectMany(run => run.Warnings)];
            }

            data = Array.ConvertAll(data, run => job.Sampling?.Of(run.OnGrid(context), job.Seed) ?? run);
            ObservedRun[] runs = [.. clean.Zip(data, (run, noisy) => new ObservedRun(run.Name, noisy))];
            result = identifier.IdentifyRuns(runs, PipelineConfiguration.FromJson(job.Configuration), options);
        }
        catch (Exception failure)
        {
            return new RunRecord { Status = RunStatus.Failed, Seconds = clock.Elapsed.TotalSeconds, Message = failure.Message };
        }

        var record = new RunRecord
        {
            Status = RunStatus.Ok,
            Seconds = clock.Elapsed.TotalSeconds,
            CpuSeconds = (Environment.CpuUsage.TotalTime - cpuBefore).TotalSeconds,
            Equations = [.. result.Equations.Select(Describe)],
            Warnings = [.. clean.SelectMany(run => run.Warnings).Concat(warnings)
                .Concat(result.Warnings).Select(warning => warning.Code).Distinct()],
        };
        record = subject.Truth.Count == 0
            ? record
            : Scored(record, Accuracy.Of(result, [.. subject.Truth.Select(truth => truth.On(result.Grid))]));
        if (!job.Predicts)
        {
            return record;
        }

        if (result.Route != Route.Grid)
        {
            return record with { Message = "No trajectory error: the joint fit has no full grid of data to compare with." };
        }

        identified(record);
        try
        {
            var errors = data.Zip(clean, (noisy, run) => Accuracy.RelativeError(
                Predictor.Run(result, identifier.DenoiseAs(noisy.OnGrid(context), result, options), context: context).Trajectory,
                run.Observations.OnGrid(context)));
            return record with { TrajectoryError = errors.Average() };
        }
        catch (Exception failure) when (failure is SimulationException or InputException or PluginException)
        {
            return record with { Message = $"No trajectory error: {failure.Message}" };
        }
    }

    private static RunRecord Scored(RunRecord record, Accuracy accuracy) => record with
    {
        Jaccard = accuracy.Jaccard,
        TrueTerms =
        [
            .. accuracy.Terms.Select(
                term => new TermScore($"{term.LeftSide}", $"{term.Term}", term.IsFound, term.Error, term.VariesRightly, term.Coverage)),
        ],
    };

    private static FoundEquation Describe(Equation equation) => new(
        $"{equation.LeftSide}",
        [.. equation.Terms.Select(term => $"{term.Term}")],
        equation.Iterations,
        [.. equation.Rivals.Select(
            rival => new RivalScore([.. rival.Terms.Select(term => $"{term}")], rival.Score, rival.Residual, rival.IsChosen))]);
}
