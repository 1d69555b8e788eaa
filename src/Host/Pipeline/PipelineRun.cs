using GpIdent.Numerics;

namespace GpIdent.Host;

/// <summary>One pass from a trajectory through derivatives, rows and candidates to its equations.</summary>
internal sealed class PipelineRun
{
    private readonly SettledData data;
    private readonly RunPlan plan;
    private readonly RunContext context;

    /// <summary>Makes every check that can be made before the work.</summary>
    /// <exception cref="InputException">The data do not suit the pipeline, or the run would not fit in memory.</exception>
    public PipelineRun(ResolvedPipeline pipeline, Trajectory trajectory, RunContext context)
    {
        var dictionary = TermDictionary.Build(pipeline.Options, trajectory);
        TermSupport.Require([pipeline[Role.Form], pipeline[Role.Selector]], dictionary.Terms, dictionary.LeftSides, "choose another plugin");
        DataChecks.RequireFinite(trajectory);
        DataChecks.RequireUsable(trajectory, dictionary, pipeline.SlicedBasis);
        (data, this.context) = (SettledData.Detect(trajectory, context), context);
        var basis = new BasisSpace(pipeline, data.Trajectory.Grid, dictionary);
        pipeline = pipeline with { Options = pipeline.Options with { Dictionary = dictionary.Options } };
        plan = new RunPlan(pipeline, data.Trajectory.Grid, dictionary, basis, basis.FirstGroups());
        var memory = MemoryEstimate.Of(trajectory, plan.Groups);
        memory.Require(LargeArrays.AvailableBytes);
        context.Record("dictionary", dictionary.Description);
        context.Record("memory", memory.ToString());
    }

    private IReadOnlyList<Term> Terms => plan.Dictionary.Terms;

    public Identification Execute()
    {
        var (trajectory, leftSides, form) = (data.Trajectory, plan.Dictionary.LeftSides, plan.Pipeline[Role.Form]);
        Factor[] factors =
        [
            .. trajectory.Fields.Select(field => new Factor(field.Name)).Union(Terms.SelectMany(term => term.Factors)).Union(leftSides),
        ];
        Announce("estimating derivatives");
        var derivatives = CheckedDerivatives.Prepare(plan.Pipeline[Role.Differentiator], trajectory, factors, context);
        Announce("building the feature system");
        var regressions = form.Call((IForm plugin) => plugin.Build(new FormInput(trajectory, derivatives, leftSides, Terms), context));
        form.Reject(Answers.CheckRegressions(regressions, leftSides.Count));
        Equation[] equations = [.. leftSides.Zip(regressions, Find)];
        context.Cancellation.ThrowIfCancellationRequested();
        return new Identification(data.FullGrid, equations)
        {
            Warnings = context.Warnings,
            Choices = context.Choices,
            Noise = [.. trajectory.Fields.Select(field =>
                derivatives.Noise(field.Name)?.Describe(plan.Grid, field, NoiseEstimate.Spread(field, context))).OfType<FieldNoise>()],
            Configuration = plan.Pipeline.ToJson(),
            Inputs = [.. trajectory.Fields.Where(field => field.IsInput).Select(field => field.Name)],
            RepeatedEnds = [.. data.RepeatedAxes.Select(axis => plan.Grid.Axes[axis].Name)],
        };
    }

    private Equation Find(Factor leftSide, Regression regression)
    {
        if (DataChecks.IsSteady(plan.Grid, data.Trajectory[leftSide.Field]))
        {
            context.Warn("weak-signal", $"{leftSide.Field} does not change in time, so it gets no equation. "
                + "If it is a given quantity, pass it with --input; otherwise check which axis is time.");
            return new Equation(leftSide, []);
        }

        Announce($"choosing the terms of {leftSide}");
        var (problem, selector) = (new EquationProblem(plan, leftSide, regression, context), plan.Pipeline[Role.Selector]);
        var selection = selector.Call((IModelSelector plugin) => plugin.Choose(problem, context));
        selector.Reject(selector.Guard(() => Answers.CheckSelection(selection, Terms, plan.Grid)));
        if (problem.Required.Except(selection.Support).Any())
        {
            selection = new Selection([.. selection.Support.Union(problem.Required)], selection.Scores);
        }

        Announce($"fitting the coefficients of {leftSide}");
        var fit = Refine(problem, selection with { Fit = selection.Fit ?? Fit(regression, selection.Support) });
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

    private EquationTerm Describe(FittedGroup fitted) => new(fitted.Group.Term, CoefficientSurface.Of(fitted, data.RepeatedAxes))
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
}
