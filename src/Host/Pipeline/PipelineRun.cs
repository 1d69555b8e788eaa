using GpIdent.Numerics;

namespace GpIdent.Host;

/// <summary>One pass from trajectories through derivatives, rows and candidates to its equations.</summary>
internal sealed class PipelineRun
{
    private readonly RunSet runs;
    private readonly TermDictionary dictionary;
    private readonly RunPlan plan;
    private readonly RunContext context;

    /// <summary>Makes every check that can be made before the work.</summary>
    /// <exception cref="InputException">The data do not suit the pipeline, or the run would not fit in memory.</exception>
    public PipelineRun(ResolvedPipeline pipeline, Trajectory trajectory, RunContext context)
        : this(pipeline, [trajectory], new RunNotes([""], context), context)
    {
    }

    /// <summary>The same for several recordings with the same fields and axes.</summary>
    public PipelineRun(ResolvedPipeline pipeline, IReadOnlyList<Trajectory> trajectories, RunNotes notes, RunContext context)
    {
        dictionary = TermDictionary.Build(pipeline.Options, trajectories[0]);
        foreach (var own in dictionary.OfEquations)
        {
            TermSupport.Require([pipeline[Role.Form], pipeline[Role.Selector]], own.Terms, own.LeftSides, "choose another plugin");
        }

        if (pipeline.SlicedBasis is not null && dictionary.AllTerms.FirstOrDefault(term => term.Constants.Count > 0) is { } held)
        {
            throw new InputException($"The {pipeline[Role.Basis].Plugin} fits each slice apart, so it cannot fit the capital in {held}. "
                + "Write a number in its place, or choose another basis.");
        }

        notes.Each(run =>
        {
            DataChecks.RequireFinite(trajectories[run]);
            DataChecks.RequireUsable(trajectories[run], dictionary, pipeline.SlicedBasis);
        });
        (runs, this.context) =
            (new RunSet([.. trajectories.Select(run => GeometryChoice.WithOpenRadius(run, dictionary.Space.Geometry))], notes), context);
        pipeline = pipeline with { Options = pipeline.Options with { Dictionary = dictionary.Options } };
        plan = new RunPlan(pipeline, runs.Grid, new(pipeline, runs.Grid));
        var memory = MemoryEstimate.Of(trajectories, plan.Basis.FirstGroups(dictionary.OfEquations.MaxBy(own => own.Terms.Count)!));
        memory.Require(LargeArrays.AvailableBytes);
        context.Record("dictionary", dictionary.Description);
        context.Record("memory", memory.ToString());
    }

    public Identification Execute()
    {
        var built = runs.Each(BuildRows);
        var capitals = new Capitals([.. built.Select(run => run.Range)]);
        Equation[] equations = [.. dictionary.OfEquations.Select((own, at) =>
            Find(own with { Terms = capitals.Defined(own.Terms) }, runs.Place(built.Select(run => run.Regressions[at])), capitals))];
        context.Cancellation.ThrowIfCancellationRequested();
        var result = new Identification(runs.FullGrid, equations)
        {
            Warnings = context.Warnings,
            Choices = context.Choices,
            Geometry = dictionary.Space.Geometry,
            Configuration = plan.Pipeline.ToJson(),
            Inputs = [.. runs.Data[0].Trajectory.Fields.Where(field => field.IsInput).Select(field => field.Name)],
        };
        return runs.Describe(result, [.. built.Select(run => run.Noise)]);
    }

    private Rows BuildRows(Trajectory trajectory, RunContext own)
    {
        var (leftSides, form, terms) = (dictionary.LeftSides, plan.Pipeline[Role.Form], TermRegression.Needs(dictionary.AllTerms));
        Factor[] factors =
        [
            .. trajectory.Fields.Select(field => new Factor(field.Name)).Union(terms.SelectMany(term => term.Factors)).Union(leftSides),
        ];
        Announce("estimating derivatives");
        var derivatives = CheckedDerivatives.Prepare(plan.Pipeline[Role.Differentiator], trajectory, factors, own);
        var range = new TermRange(field => trajectory[field].Values, trajectory.Grid, derivatives);
        _ = new Capitals([range]).Defined(dictionary.AllTerms);
        Announce("building the feature system");
        var regressions = form.Call((IForm plugin) => plugin.Build(new FormInput(trajectory, derivatives, leftSides, terms), own));
        form.Reject(Answers.CheckRegressions(regressions, leftSides.Count));
        return new(regressions, range, [.. trajectory.Fields.Select(field =>
            derivatives.Noise(field.Name)?.Describe(trajectory.Grid, field, NoiseEstimate.Spread(field, own))).OfType<FieldNoise>()]);
    }

    private Equation Find(TermDictionary own, Regression[] ofRuns, Capitals capitals)
    {
        var leftSide = own.LeftSides[0];
        if (plan.Grid.Time.Count > 1 && runs.Data.All(run => DataChecks.IsSteady(run.Trajectory.Grid, run.Trajectory[leftSide.Field])))
        {
            context.Warn("weak-signal", $"{leftSide.Field} does not change in time, so it gets no equation. "
                + "If it is a given quantity, pass it with --input; otherwise check which axis is time.");
            return new Equation(leftSide, []);
        }

        var regression = ofRuns is [var only] ? only : plan.Pipeline[Role.Form].Guard(() => runs.Pool(ofRuns));
        var (equation, fit) = new EquationSearch(plan, capitals, context).Find(own, regression, runs.RepeatedAxes);
        runs.Compare(leftSide, [.. ofRuns.Select(rows => new TermRegression(rows, plan.Grid))], fit, context);
        return equation;
    }

    private void Announce(string activity)
    {
        context.Progress?.Report(activity);
        context.Cancellation.ThrowIfCancellationRequested();
    }

    /// <summary>One recording's rows for each equation, its values and its noise.</summary>
    private sealed record Rows(IReadOnlyList<Regression> Regressions, TermRange Range, FieldNoise[] Noise);
}
