namespace GpIdent.Host;

/// <summary>One pass from observations through fitted laws and their ladder to the equations.</summary>
internal sealed class JointRun : JointProblem
{
    private readonly ResolvedPipeline pipeline;
    private readonly TermDictionary dictionary;
    private readonly Capitals capitals;
    private readonly RunContext context;
    private int iterations;

    /// <summary>Makes every check that can be made before the work.</summary>
    /// <exception cref="InputException">The data do not suit the pipeline.</exception>
    public JointRun(ResolvedPipeline pipeline, Observations observations, RunContext context)
    {
        dictionary = TermDictionary.Build(pipeline.Options, DataOutline.Of(observations));
        TermSupport.Require([pipeline[Role.Joint]], dictionary.Terms, dictionary.LeftSides, "put the data on a grid with --set route=grid");
        if (dictionary.Options.Equations is { Count: > 0 })
        {
            throw new InputException("dictionary.equations: the joint fit has one dictionary for all equations. "
                + "Give the keys for all, or put the data on a grid with --set route=grid.");
        }

        ObservationChecks.RequireUsable(observations, dictionary.LeftSides);
        capitals = new([new(name => observations.Fields.First(field => field.Name == name).Values)]);
        dictionary = dictionary with { Terms = capitals.Defined(dictionary.Terms) };
        this.pipeline = pipeline with { Options = pipeline.Options with { Dictionary = dictionary.Options } };
        (Observations, this.context) = (observations, context);
        context.Record("dictionary", dictionary.Description);
    }

    private JointRun(JointRun first, TermDictionary dictionary, RunContext context) =>
        (pipeline, capitals, Observations, this.dictionary, this.context) =
            (first.pipeline, first.capitals, first.Observations, dictionary, context);

    public override Observations Observations { get; }

    public override IReadOnlyList<Factor> LeftSides => dictionary.LeftSides;

    public override IReadOnlyList<Term> Terms => dictionary.Terms;

    public override IReadOnlyList<int> Required => dictionary.Required;

    public override int MostFunctions(int term, int axis) =>
        dictionary.IsConstant(term) ? 1 : pipeline.Sizes.Along(Observations.Axes[axis].Name) ?? int.MaxValue;

    public override IReadOnlyList<Candidate> Solve(NormalEquations equations)
    {
        var found = pipeline.Propose(new Numerics.ScaledSystem(equations, context), context);
        Interlocked.Add(ref iterations, (int)found.Sum(candidate => (long)candidate.Iterations));
        return found;
    }

    public Identification Execute()
    {
        var result = Capitals.NamesIn(Terms).Length == 0 ? Solve()
            : new JointCapitals(capitals, (terms, notes) => new JointRun(this, terms, notes).Solve(), context).Fit(dictionary);
        return result with
        {
            Equations = [.. result.Equations.Select(equation =>
                Expansion.Of(equation, (at, axis) => BasisSlopes.Of(equation.Terms[at].Coefficient, result.Grid, axis)))],
            Route = Route.Joint,
            Geometry = dictionary.Space.Geometry,
            Warnings = context.Warnings,
            Choices = context.Choices,
            Configuration = pipeline.ToJson(),
            Inputs = Observations.Inputs,
        };
    }

    private Identification Solve()
    {
        var (joint, selector) = (pipeline[Role.Joint], pipeline[Role.Ladder]);
        var solution = joint.Call((IJointFit plugin) => plugin.Fit(this, context));
        var laws = joint.Guard(() => solution.Laws);
        joint.Reject(JointAnswers.CheckLaws(laws, LeftSides.Count));
        var scores = selector.Call((ILawSelector plugin) => plugin.Score(laws, context));
        selector.Reject(JointAnswers.CheckScores(scores, laws.Count));
        var ranking = new LawRanking(laws, scores);
        context.Progress?.Report("fitting the coefficients");
        var result = joint.Guard(() => solution.Finish(ranking.Lead, context));
        joint.Reject(JointAnswers.CheckResult(result, laws[ranking.Lead], Observations));
        result = result with
        {
            Equations = [.. result.Equations.Select((equation, at) =>
                equation with { Ladder = ranking.Ladder(at, equation), Rivals = ranking.Rivals(at), Iterations = iterations })],
        };
        JointDiagnostics.Examine(result, ranking, Observations, context);
        context.Cancellation.ThrowIfCancellationRequested();
        return result;
    }
}
