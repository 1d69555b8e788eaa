namespace GpIdent.Conformance;

/// <summary>The checks, which are the same for every contract.</summary>
internal sealed class Checks
{
    private const int Threads = 4;
    private const int Rounds = 3;

    private readonly Trial trial;
    private readonly int[] cases;
    private readonly string? refusal;

    // A plugin may refuse a case with a reason, as a Fourier method does an open axis. It is then judged on the others.
    private Checks(Trial trial)
    {
        this.trial = trial;
        string?[] refusals = [.. Enumerable.Range(0, trial.Cases.Count).Select(FindRefusal)];
        cases = [.. Enumerable.Range(0, refusals.Length).Where(scenario => refusals[scenario] is null)];
        refusal = cases.Length == 0 ? $"it refused every case: {refusals.FirstOrDefault()}" : null;
    }

    public static ConformanceReport Run(Trial trial)
    {
        var checks = new Checks(trial);
        return new ConformanceReport(
        [
            checks.Each("shapes", scenario => checks.Call(scenario).Shapes()),
            checks.Each("planted answer", scenario => checks.Call(scenario).Planted()),
            checks.Each("untouched inputs", checks.Untouched),
            checks.Each("repeatability", checks.Repeats),
            .. trial.IsCancellable ? [checks.Each("cancellation", checks.Stops)] : Array.Empty<CheckOutcome>(),
            checks.Each("threads", checks.SharesThreads),
        ]);
    }

    private static T[] AtOnce<T>(Func<int, T> work)
    {
        using var start = new Barrier(Threads);
        Task<T>[] tasks = [.. Enumerable.Range(0, Threads).Select(thread => Task.Factory.StartNew(
            () =>
            {
                start.SignalAndWait();
                return work(thread);
            },
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default))];
        return Task.WhenAll(tasks).GetAwaiter().GetResult();
    }

    private string? FindRefusal(int scenario)
    {
        try
        {
            Call(scenario);
            return null;
        }
        catch (Exception error)
        {
            // Any other exception comes again in the checks, which report it.
            return (error as InputException)?.Message;
        }
    }

    private CheckOutcome Each(string name, Func<int, string?> check)
    {
        foreach (var scenario in cases)
        {
            string? failure;
            try
            {
                failure = check(scenario);
            }
            catch (Exception error)
            {
                failure = $"it threw {error.GetType().Name}: {error.Message.TrimEnd('.')}";
            }

            if (failure is not null)
            {
                return new CheckOutcome(name, $"on {trial.Cases[scenario]}, {failure}.");
            }
        }

        return new CheckOutcome(name, refusal);
    }

    private Answer Call(int scenario, int threads = 1) => trial.Prepare(scenario).Call(new RunContext { MaxThreads = threads });

    private int Other(int scenario, int step) => cases[(Array.IndexOf(cases, scenario) + step) % cases.Length];

    private string? Untouched(int scenario)
    {
        var setup = trial.Prepare(scenario);
        var before = setup.Inputs();
        setup.Call(new RunContext { MaxThreads = 1 }).Numbers();
        return setup.Inputs().SequenceEqual(before) ? null : "it wrote into memory that the caller holds. Work on a copy";
    }

    private string? Repeats(int scenario)
    {
        var first = Call(scenario).Numbers();
        Call(Other(scenario, 1)).Numbers();
        return Call(scenario).Numbers().SequenceEqual(first)
            ? null
            : "a second call gave another answer. Keep no state between calls, and seed any random numbers";
    }

    private string? Stops(int scenario)
    {
        var setup = trial.Prepare(scenario);
        try
        {
            setup.Call(new RunContext { MaxThreads = 1, Cancellation = new CancellationToken(canceled: true) }).Numbers();
            return "it finished a cancelled run. Call context.Cancellation.ThrowIfCancellationRequested() in its main loop";
        }
        catch (OperationCanceledException)
        {
            return null;
        }
    }

    private string? SharesThreads(int scenario)
    {
        int[] mixed = [.. Enumerable.Range(0, Threads).Select(thread => Other(scenario, thread % 2))];
        var alone = mixed.Distinct().ToDictionary(other => other, other => Call(other).Numbers());
        if (!Call(scenario, Threads).Numbers().SequenceEqual(alone[scenario]))
        {
            return "its answer depends on context.MaxThreads. Cut the work by its size alone, and combine the pieces in order";
        }

        var shared = Call(scenario);
        if (AtOnce(_ => shared.Numbers()).Any(numbers => !numbers.SequenceEqual(alone[scenario])))
        {
            return "its answer changes when several threads read it at once. Give each read its own scratch memory";
        }

        for (var round = 0; round < Rounds; round++)
        {
            Setup[] setups = [.. mixed.Select(trial.Prepare)];
            var together = AtOnce(thread => setups[thread].Call(new RunContext { MaxThreads = 1 }).Numbers());
            if (mixed.Where((other, thread) => !together[thread].SequenceEqual(alone[other])).Any())
            {
                return "calls from several threads at once disturbed each other. Keep working data in local variables, not in fields";
            }
        }

        return null;
    }
}
