using GpIdent.Numerics;

namespace GpIdent.Host;

/// <summary>One pass from trajectories through derivatives, rows and candidates to its equations.</summary>
internal sealed class PipelineRun
{
    private readonly RunSet runs;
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
        var dictionary = TermDictionary.Build(pipeline.Options, trajectories[0]);
        TermSupport.Require([pipeline[Role.Form], pipeline[Role.Selector]], dictionary.Terms, dictionary.LeftSides, "choose another plugin");
        notes.Each(run =>
        {
            DataChecks.RequireFinite(trajectories[run]);
            DataChecks.RequireUsable(trajectories[run], dictionary, pipeline.SlicedBasis);
        });
        (runs, this.context) = (new RunSet(trajectories, notes), context);
        var basis = new BasisSpace(pipeline, runs.Grid, dictionary);
        pipeline = pipeline with { Options = pipeline.Options with { Dictionary = dictionary.Options } };
        plan = new RunPlan(pipeline, runs.Grid, dictionary, basis, basis.FirstGroups());
        var memory = MemoryEstimate.Of(trajectories, plan.Groups);
        memory.Require(LargeArrays.AvailableBytes);
        context.Record("dictionary", dictionary.Description);
        context.Record("memory", memory.ToString());
    }

    private IReadOnlyList<Term> Terms => plan.Dictionary.Terms;

    public Identification Execute()
    {
        var built = runs.Each(BuildRows);
        Equation[] equations =
            [.. plan.Dictionary.LeftSides.Select((leftSide, at) => Find(leftSide, runs.Place(built.Select(run => run.Regressions[at]))))];
        context.Cancellation.ThrowIfCancellationRequested();
        var result = new Identification(runs.FullGrid, equations)
        {
            Warnings = context.Warnings,
            Choices = context.Choices,
            Configuration = plan.Pipeline.ToJson(),
            Inputs = [.. runs.Data[0].Trajectory.Fields.Where(field => field.IsInput).Select(field => field.Name)],
        };
        return runs.Describe(result, [.. built.Select(run => run.Noise)]);
    }

    private Rows BuildRows(Trajectory trajectory, RunContext own)
    {
        var (leftSides, form) = (plan.Dictionary.LeftSides, plan.Pipeline[Role.Form]);
        Factor[] factors =
        [
            .. trajectory.Fields.Select(field => new Factor(field.Name)).Union(Terms.SelectMany(term => term.Factors)).Union(leftSides),
        ];
        Announce("estimating derivatives");
        var derivatives = CheckedDerivatives.Prepare(plan.Pipeline[Role.Differentiator], trajectory, factors, own);
        Announce("building the feature system");
        var regressions = form.Call((IForm plugin) => plugin.Build(new FormInput(trajectory, derivatives, leftSides, Terms), own));
        form.Reject(Answers.CheckRegressions(regressions, leftSides.Count));
        return new(regressions, [.. trajectory.Fields.Select(field =>
            derivatives.Noise(field.Name)?.Describe(trajectory.Grid, field, NoiseEstimate.Spread(field, own))).OfType<FieldNoise>()]);
    }

    private Equation Find(Factor leftSide, Regression[] ofRuns)
    {
        if (runs.Data.All(run => DataChecks.IsSteady(run.Trajectory.Grid, run.Trajectory[leftSide.Field])))
        {
            context.Warn("weak-signal", $"{leftSide.Field} does not change in time, so it gets no equation. "
                + "If it is a given quantity, pass it with --input; otherwise check which axis is time.");
            return new Equation(leftSide, []);
        }

        Announce($"choosing the terms of {leftSide}");
        var regression = ofRuns is [var only] ? only : plan.Pipeline[Role.Form].Guard(() => new PooledRegression(ofRuns));
        var (problem, selector) = (new EquationProblem(plan, leftSide, regression, context), plan.Pipeline[Role.Selector]);
        var selection = selector.Call((IModelSelector plugin) => plugin.Choose(problem, context));
        selector.Reject(selector.Guard(() => Answers.CheckSelection(selection, Terms, plan.Grid)));
        if (problem.Required.Except(selection.Support).Any())
        {
            selection = new Selection([.. selection.Support.Union(problem.Required)], selection.Scores);
        }

        Announce($"fitting the coefficients of {leftSide}");
        var fit = Refine(problem, selection with { Fit = selection.Fit ?? Fit(regression, selection.Support) });
        runs.Compare(leftSide, ofRuns, fit, context);
        var chosen = selection.Scores.ToList().FindIndex(scored => scored.Support.Order().SequenceEqual(selection.Support.Order()));
        return new Equation(leftSide, [.. selection.Support.Zip(fit).OrderBy(pair => pair.First).Select(pair => Describe(pair.Second))])
        {
            Rivals = [.. selection.Scores.Select(
                (scored, at) => new Rival(TermsOf(scored.Support.Order()), scored.Score, scored.Residual, at == chosen))],
            Iterations = problem.Iterations,
        };
    }

    private FittedGroup[] Fit(Regression regression, IReadOnlyList<int> support)
    {
        if (support.Count == 0)
        {
            return [];
        }

        var form = plan.Pipeline[Role.Form];
        var fit = form.Guard(() => FinalFit.Solve(regression, [.. support.Select(term => plan.Groups[term])], context));
        form.Reject(Answers.CheckFit(fit, TermsOf(support), plan.Grid) is { } breach ? $"rows that give {breach}" : null);
        return fit;
    }

    private IReadOnlyList<FittedGroup> Refine(EquationProblem problem, Selection selection)
    {
        if (!problem.IsRefined || selection.Support.Count == 0)
        {
            return selection.Fit!;
        }

        var refiner = plan.Pipeline[Role.Refiner];
        var fit = refiner.Call((IRefiner plugin) => plugin.Refine(problem, selection, context));
        refiner.Reject(refiner.Guard(() => Answers.CheckFit(fit, TermsOf(selection.Support), plan.Grid)));
        return fit;
    }

    private EquationTerm Describe(FittedGroup fitted) => new(fitted.Group.Term, CoefficientSurface.Of(fitted, runs.RepeatedAxes))
    {
        BasisSizes = [.. (fitted.InBasis ?? fitted).Group.Functions.Select(along => along.Size)],
        BasisWeights = (fitted.InBasis ?? fitted).Weights,
    };

    private Term[] TermsOf(IEnumerable<int> support) => [.. support.Select(term => Terms[term])];

    private void Announce(string activity)
    {
        context.Progress?.Report(activity);
        context.Cancellation.ThrowIfCancellationRequested();
    }

    /// <summary>One recording's rows for each equation, and its noise.</summary>
    private sealed record Rows(IReadOnlyList<Regression> Regressions, FieldNoise[] Noise);
}
