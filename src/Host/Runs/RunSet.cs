namespace GpIdent.Host;

/// <summary>The recordings behind one set of equations, and the grid on which they share its coefficients. There may be just one.</summary>
internal sealed class RunSet
{
    private readonly RunNotes notes;
    private readonly (double Residual, bool Agrees)[] verdicts;

    /// <summary>Settles the boundaries of each trajectory.</summary>
    public RunSet(IReadOnlyList<Trajectory> trajectories, RunNotes notes)
    {
        (this.notes, verdicts) = (notes, [.. trajectories.Select(_ => (0.0, true))]);
        Data = notes.Each((run, context) => SettledData.Detect(trajectories[run], context));
        var kept = Kept(Data);
        Grid = kept is [var only] ? only.Trajectory.Grid : SharedGrid.Of([.. kept.Select(run => run.Trajectory.Grid)]);
        RepeatedAxes =
            [.. kept[0].RepeatedAxes.Where(axis => Grid.Axes[axis].IsPeriodic && kept.All(run => run.RepeatedAxes.Contains(axis)))];
        FullGrid = new(Grid.Axes.Select((axis, at) =>
            RepeatedAxes.Contains(at) ? new Axis(axis.Name, axis.Start, axis.Step, axis.Count + 1, axis.Boundary) : axis));
    }

    public IReadOnlyList<SettledData> Data { get; }

    /// <summary>The grid of the coefficients as plugins see it.</summary>
    public Grid Grid { get; }

    /// <summary>That grid with the points that repeat the first of a periodic axis.</summary>
    public Grid FullGrid { get; }

    /// <summary>The positions of the axes that have such a point.</summary>
    public IReadOnlyList<int> RepeatedAxes { get; }

    /// <summary>Puts each run on a grid, as the pipeline would a single recording.</summary>
    /// <exception cref="InputException">The runs differ in their fields or axes, or one needs the joint fit.</exception>
    public static Trajectory[] OnGrids(ResolvedPipeline pipeline, IReadOnlyList<ObservedRun> runs, RunNotes notes)
    {
        static string Outline(Observations data) =>
            string.Join(
                ", ", data.FieldNames.Order(StringComparer.Ordinal).Select(name => data.Inputs.Contains(name) ? $"{name} (input)" : name))
            + $" along {string.Join(", ", data.Axes.Select(axis => axis.Name))}";
        if (runs.FirstOrDefault(run => Outline(run.Observations) != Outline(runs[0].Observations)) is { } odd)
        {
            throw new InputException($"{odd.Name} has {Outline(odd.Observations)}, but {runs[0].Name} has {Outline(runs[0].Observations)}. "
                + "Runs of one equation need the same fields and axes. Choose the fields with --field, or leave that run out.");
        }

        Trajectory? OnGrid(int run, RunContext context) => Routing.GridOrNull(pipeline, runs[run].Observations, context, isPooled: true);
        return notes.Each((run, context) => OnGrid(run, context) ?? throw new InputException(
            $"its route is {context.Choices.LastOrDefault(choice => choice.Key == Routing.Key)?.Value.Split(" (route=")[0] ?? "joint"}, "
            + "and the joint fit takes one recording at a time. Identify each run alone, or pool them on grids with --set route=grid."));
    }

    /// <summary>Does some work on each run in turn. Its warnings and faults get the run's name.</summary>
    public T[] Each<T>(Func<Trajectory, RunContext, T> work)
    {
        var results = notes.Each((run, context) => work(Data[run].Trajectory, context));
        notes.Publish();
        return results;
    }

    /// <summary>One equation's rows in each run, for groups on <see cref="Grid"/>.</summary>
    public Regression[] Place(IEnumerable<Regression> own) =>
        Data.Count == 1 ? [.. own] : [.. own.Zip(Data, (rows, run) => new PlacedRegression(rows, run.Trajectory.Grid, Grid))];

    /// <summary>The placed rows of several runs as one regression.</summary>
    public PooledRegression Pool(Regression[] placed) => new(Kept(placed), [.. notes.LeftOut.Select(run => placed[run])]);

    /// <summary>Tells how well each of several runs obeys an equation, and warns of those that disagree.</summary>
    public void Compare(Factor leftSide, IReadOnlyList<Regression> placed, IReadOnlyList<FittedGroup> fit, RunContext context)
    {
        foreach (var (run, verdict) in (Data.Count == 1 ? [] : RunAgreement.Examine(leftSide, notes, placed, fit, context)).Index())
        {
            verdicts[run] = (Math.Max(verdicts[run].Residual, verdict.Residual), verdicts[run].Agrees && verdict.Agrees);
        }
    }

    /// <summary>Gives a result its noise and its runs. With several, its own noise is that of each field's noisiest run.</summary>
    public Identification Describe(Identification result, IReadOnlyList<FieldNoise[]> noise) => result with
    {
        RepeatedEnds = NamesOf(RepeatedAxes),
        Noise = Data.Count == 1 ? noise[0] : [.. noise
            .SelectMany((fields, run) =>
                fields.Select(field => field with { Description = $"{field.Description} (in {notes.Names[run]}, the noisiest)" }))
            .GroupBy(field => field.Field, (_, ofRuns) => ofRuns.MaxBy(field => field.Level)!)],
        Runs = Data.Count == 1 ? []
            : [.. Data.Select((run, at) => new RunFit(notes.Names[at], run.FullGrid, verdicts[at].Residual, verdicts[at].Agrees)
        {
            RepeatedEnds = NamesOf(run.RepeatedAxes),
            Noise = noise[at],
            Choices = notes.ChoicesOf(at),
        })],
    };

    private T[] Kept<T>(IEnumerable<T> ofRuns) => [.. ofRuns.Where((_, run) => !notes.LeftOut.Contains(run))];

    private string[] NamesOf(IEnumerable<int> axes) => [.. axes.Select(axis => Grid.Axes[axis].Name)];
}
