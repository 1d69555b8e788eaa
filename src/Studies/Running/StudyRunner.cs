using System.Collections.Concurrent;
using GpIdent.Simulation;

namespace GpIdent.Studies;

/// <summary>Makes the runs of a study that have no record yet, several at a time, and stores each as it ends.</summary>
/// <param name="plan">The study.</param>
/// <param name="folder">Its output.</param>
/// <param name="workerCommand">The program and arguments that start a <see cref="Worker"/>.</param>
internal sealed class StudyRunner(StudyPlan plan, StudyFolder folder, IReadOnlyList<string> workerCommand)
{
    /// <summary>Forgets the runs that the user wants made again.</summary>
    /// <param name="shard">The part of the study to look at.</param>
    /// <param name="pipelines">The names of pipelines whose runs all go.</param>
    /// <param name="failed">Whether runs that failed or timed out go too.</param>
    /// <exception cref="InputException">The study has no such pipeline.</exception>
    public void Forget(Shard shard, IReadOnlyList<string> pipelines, bool failed)
    {
        var names = plan.Study.Pipelines.Select(pipeline => pipeline.Name).Distinct().ToArray();
        if (pipelines.Except(names).FirstOrDefault() is { } unknown)
        {
            throw new InputException($"--redo {unknown}: the study has no such pipeline. It has {string.Join(", ", names)}.");
        }

        folder.Create();
        foreach (var run in shard.Of(plan.Runs))
        {
            if (pipelines.Contains(run.Pipeline.Name) || (failed && folder.Find(run.Job) is { Status: not RunStatus.Ok }))
            {
                folder.Forget(run.Job);
            }
        }
    }

    /// <summary>The runs with no record, or with one that a lower time limit cut short.</summary>
    public PlannedRun[] Pending(Shard shard) =>
    [
        .. shard.Of(plan.Runs).DistinctBy(run => run.Job.Key())
            .Where(run => folder.Find(run.Job) is not { } record || record.ExceededLimit < plan.Study.TimeLimit),
    ];

    /// <summary>Simulates the problems that some runs need, so that one which cannot be solved is known before any run.</summary>
    /// <exception cref="InputException">Lists each problem that cannot be simulated.</exception>
    public void Simulate(IEnumerable<PlannedRun> runs, RunContext context)
    {
        var faults = new List<string>();
        foreach (var problem in runs.Select(run => run.Problem).Distinct().Where(problem => problem.Subject is SimulatedSubject))
        {
            context.Progress?.Report($"simulating {problem.Name}");
            try
            {
                problem.Subject.Load(folder.Data, new RunContext { Cancellation = context.Cancellation, MaxThreads = context.MaxThreads });
            }
            catch (SimulationException failure)
            {
                faults.Add($"{problem.Path}: \"{problem.Name}\" cannot be simulated. {failure.Message}");
            }
        }

        if (faults.Count > 0)
        {
            throw new InputException(faults);
        }
    }

    /// <param name="runs">What to run.</param>
    /// <param name="jobs">How many runs to make at a time.</param>
    /// <param name="finished">Told of each run once it is stored, from one thread at a time.</param>
    /// <param name="context">Its threads are shared among the runs.</param>
    public void Run(IReadOnlyList<PlannedRun> runs, int jobs, Action<PlannedRun, RunRecord> finished, RunContext context)
    {
        var (queue, gate) = (new ConcurrentQueue<PlannedRun>(runs), new Lock());
        var workers = Math.Min(jobs, runs.Count);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(context.Cancellation);
        async Task Work()
        {
            using var worker = new WorkerProcess(workerCommand);
            try
            {
                while (queue.TryDequeue(out var run))
                {
                    var order = new WorkOrder(run.Job, folder.Data, Math.Max(1, context.MaxThreads / workers));
                    var record = await worker.Run(order, plan.Study.TimeLimit, stop.Token);
                    folder.Save(run, record);
                    lock (gate)
                    {
                        finished(run, record);
                    }
                }
            }
            catch
            {
                await stop.CancelAsync();
                throw;
            }
        }

        Task.WhenAll(Enumerable.Range(0, workers).Select(_ => Task.Run(Work))).GetAwaiter().GetResult();
    }
}
