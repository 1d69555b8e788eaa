using GpIdent.Numerics;

namespace GpIdent.Host;

/// <summary>What all equations of a run share.</summary>
internal sealed record RunPlan(
    ResolvedPipeline Pipeline, Grid Grid, TermDictionary Dictionary, BasisSpace Basis, IReadOnlyList<Group> Groups);

/// <summary>One equation as its selector sees it. The system and the solver's candidates cost nothing until they are read.</summary>
internal sealed class EquationProblem : SelectionProblem
{
    private readonly RunPlan plan;
    private readonly RunContext context;
    private readonly Lazy<GroupedSystem> system;
    private readonly Lazy<IReadOnlyList<Candidate>> candidates;
    private int iterations;

    public EquationProblem(RunPlan plan, Factor leftSide, Regression regression, RunContext context)
    {
        (this.plan, LeftSide, Regression, this.context) = (plan, leftSide, regression, context);
        system = new(() => Assemble(plan.Groups, null));
        candidates = new(() => Solve(system.Value));
    }

    public override Grid Grid => plan.Grid;

    public override Factor LeftSide { get; }

    public override IReadOnlyList<Term> Terms => plan.Dictionary.Terms;

    public override IReadOnlyList<int> Required => plan.Dictionary.Required;

    public override GroupedSystem System => system.Value;

    public override IReadOnlyList<Candidate> Candidates => candidates.Value;

    public override Regression Regression { get; }

    public override bool IsRefined => plan.Pipeline.Has(Role.Refiner);

    /// <summary>The solver's iterations over all its calls so far.</summary>
    public int Iterations => iterations;

    public override IReadOnlyList<int> Sizes(int term, int axis) => plan.Basis.Sizes(term, axis);

    public override AxisFunctions Functions(int axis, int size) => plan.Basis.Functions(axis, size);

    public override IReadOnlyList<Candidate> Solve(IReadOnlyList<Group> groups, RowWeights? weights) => Solve(Assemble(groups, weights));

    private ScaledSystem Assemble(IReadOnlyList<Group> groups, RowWeights? weights)
    {
        var form = plan.Pipeline[Role.Form];
        return form.Guard(() =>
        {
            var equations = Regression.Assemble(groups, weights);
            form.Reject(Answers.CheckEquations(equations, groups));
            try
            {
                return new ScaledSystem(equations, context);
            }
            catch (InputException) when (!form.Plugin.IsBuiltIn)
            {
                // From a built-in form, numbers that are not finite can only be an overflow of the user's data.
                throw form.Nonsense("a system with values that are not finite");
            }
        });
    }

    private IReadOnlyList<Candidate> Solve(GroupedSystem grouped)
    {
        var found = plan.Pipeline.Propose(grouped, context);
        Interlocked.Add(ref iterations, (int)found.Sum(candidate => (long)candidate.Iterations));
        return Required.Count == 0 ? found : WithRequired(found, grouped);
    }

    private Candidate[] WithRequired(IReadOnlyList<Candidate> found, GroupedSystem grouped) =>
    [
        .. found.Prepend(new Candidate([], 1))
            .Select(candidate => candidate with { Support = [.. candidate.Support.Union(Required).Order()] })
            .DistinctBy(candidate => string.Join(',', candidate.Support))
            .Select(candidate => candidate with { Residual = grouped.Fit(candidate.Support).Residual })
            .OrderBy(candidate => candidate.Support.Count),
    ];
}
