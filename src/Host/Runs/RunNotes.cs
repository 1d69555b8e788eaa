using GpIdent.Data;

namespace GpIdent.Host;

/// <summary>Keeps apart what is said about each of several runs, so that a message can name its run and is not repeated for all.</summary>
internal sealed class RunNotes(IReadOnlyList<string> names, RunContext shared)
{
    private readonly RunContext[] own = names.Count == 1 ? [shared] :
        [.. names.Select(_ =>
            new RunContext { Cancellation = shared.Cancellation, MaxThreads = shared.MaxThreads, Progress = shared.Progress })];

    public IReadOnlyList<string> Names => names;

    /// <summary>The runs that are compared with the equations but have no say in them.</summary>
    public IReadOnlyList<int> LeftOut { get; init; } = [];

    /// <summary>Does some work for each run in turn, with that run's context.</summary>
    /// <exception cref="InputException">The work refused a run, which is named.</exception>
    public T[] Each<T>(Func<int, RunContext, T> work) => [.. own.Select((context, run) =>
    {
        try
        {
            return work(run, context);
        }
        catch (InputException fault) when (own.Length > 1)
        {
            throw new InputException([.. fault.Faults.Select(each => $"{names[run]}: {each}")]);
        }
    })];

    /// <summary>Checks each run in turn.</summary>
    public void Each(Action<int> check) => Each((run, context) =>
    {
        check(run);
        return context;
    });

    /// <summary>The choices for one run that were not made for all.</summary>
    public Choice[] ChoicesOf(int run) => [.. own[run].Choices.Where(choice => !IsCommon(choice))];

    /// <summary>Passes on the choices that all runs share, and every warning.</summary>
    public void Publish()
    {
        foreach (var choice in own[0].Choices.Where(IsCommon))
        {
            shared.Record(choice.Key, choice.Value);
        }

        foreach (var warning in Merge(names, [.. own.Select(context => context.Warnings)]))
        {
            shared.Warn(warning.Code, warning.Message);
        }
    }

    /// <summary>Puts what was said while the runs were read before a result's own warnings and choices.</summary>
    public static Identification WithReading(Identification result, IReadOnlyList<Measurement> runs)
    {
        var common = runs[0].Choices.Where(choice => runs.All(run => run.Choices.Contains(choice))).ToArray();
        var warnings = Merge([.. runs.Select(run => run.Name)], [.. runs.Select(run => run.WarningsBeside(result.Warnings))]);
        return result with
        {
            Warnings = [.. warnings, .. GeometryChoice.Hint(result, common), .. result.Warnings],
            Choices = [.. common, .. result.Choices],
            Runs = [.. result.Runs.Zip(runs, (fit, run) => fit with { Choices = [.. run.Choices.Except(common), .. fit.Choices] })],
        };
    }

    /// <summary>Each warning once, with the names of its runs unless all have it.</summary>
    private static IEnumerable<Warning> Merge(IReadOnlyList<string> names, IReadOnlyList<IEnumerable<Warning>> warnings) =>
        warnings.SelectMany((ofRun, run) => ofRun.Select(warning => (Warning: warning, Name: names[run])))
            .GroupBy(entry => entry.Warning, entry => entry.Name)
            .Select(alike => alike.Count() == names.Count
                ? alike.Key
                : alike.Key with { Message = $"{Wording.List(alike, 6)}: {alike.Key.Message}" });

    private bool IsCommon(Choice choice) => Array.TrueForAll(own, context => context.Choices.Contains(choice));
}
