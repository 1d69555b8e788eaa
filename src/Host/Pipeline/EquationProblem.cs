using System.Runtime.CompilerServices;
using GpIdent.Numerics;

namespace GpIdent.Host;

/// <summary>What all equations of a run share.</summary>
internal sealed record RunPlan(ResolvedPipeline Pipeline, Grid Grid, BasisSpace Basis)
{
    /// <summary>The plugins that look inside terms.</summary>
    public Part[] TermReaders => [Pipeline[Role.Form], Pipeline[Role.Selector]];
}

/// <summary>One equation as its selector sees it. The system and the solver's candidates cost nothing until they are read.</summary>
internal sealed class EquationProblem : SelectionProblem
{
    private readonly RunPlan plan;
    private readonly Widening widening;
    private readonly RunContext context;
    private readonly Lazy<GroupedSystem> system;
    private readonly Lazy<IReadOnlyList<Candidate>> candidates;

    // Shared by all problems that are made from this one.
    private StrongBox<int> iterations = new();

    public EquationProblem(RunPlan plan, TermDictionary dictionary, Regression regression, Widening widening, RunContext context)
    {
        (this.plan, Dictionary, Regression, this.widening, this.context) = (plan, dictionary, regression, widening, context);
        Groups = plan.Basis.FirstGroups(dictionary);
        system = new(() => Assemble(Groups, null));
        candidates = new(() => Solve(system.Value));
    }

    public TermDictionary Dictionary { get; }

    /// <summary>Each term with the first of its sizes.</summary>
    public IReadOnlyList<Group> Groups { get; }

    public override Grid Grid => plan.Grid;

    public override Factor LeftSide => Dictionary.LeftSides[0];

    public override IReadOnlyList<Term> Terms => Dictionary.Terms;

    public override IReadOnlyList<int> Required => Dictionary.Required;

    public override TermSpace Space => Dictionary.Space;

    public override GroupedSystem System => system.Value;

    public override IReadOnlyList<Candidate> Candidates => candidates.Value;

    public override Regression Regression { get; }

    public override bool IsRefined => plan.Pipeline.Has(Role.Refiner);

    /// <summary>The solver's iterations over all its calls so far.</summary>
    public int Iterations => iterations.Value;

    public override SelectionProblem? Wider(IReadOnlyList<Term> further) =>
        widening.Prepare(this, further) is [_, ..] ready ? WithTerms([.. Terms, .. ready]) : null;

    public override bool MayAdd(Term term) => widening.Allows(term);

    /// <summary>The problem with other values for its capitals, or with further terms after its own.</summary>
    public EquationProblem WithTerms(IReadOnlyList<Term> terms) => On(Dictionary with { Terms = terms });

    /// <summary>The problem with further terms whose coefficients are constant.</summary>
    public EquationProblem WithConstants(IReadOnlyList<Term> further)
    {
        var options = Dictionary.Options;
        options = options.IsAllConstant ? options : options with { Constant = [.. options.Constant, .. further] };
        return On(Dictionary with { Terms = [.. Terms, .. further], Options = options });
    }

    /// <summary>The problem of one model, all of whose terms are required.</summary>
    public EquationProblem Just(IReadOnlyList<Group> groups)
    {
        Term[] terms = [.. groups.Select(group => group.Term)];
        Term[] constant = [.. groups.Where(group => group.Width == 1).Select(group => group.Term)];
        return On(new(Dictionary.Options with { Include = terms, Constant = constant }, Dictionary.LeftSides, terms, Space));
    }

    /// <summary>A term with a constant coefficient.</summary>
    public Group Constant(Term term) => new(term, plan.Basis.Ones);

    /// <summary>The squared residual that least squares leave.</summary>
    public double Residual(IReadOnlyList<Group> groups, RowWeights weights)
    {
        var scaled = Assemble(groups, weights);
        return scaled.Fit(Enumerable.Range(0, groups.Count)).Residual * scaled.Unscaled.Energy;
    }

    /// <summary>Makes further terms ready to be assembled.</summary>
    /// <exception cref="InputException">The form cannot do that.</exception>
    public void Require(IReadOnlyList<Term> terms)
    {
        var form = plan.Pipeline[Role.Form];
        if (form.Guard(() => Regression.Add(terms)).Count < terms.Count)
        {
            throw new InputException($"The {form.Plugin} takes no further terms once its rows are made, so it cannot fit a capital. "
                + "Write a number in its place, or choose another form.");
        }
    }

    public override IReadOnlyList<int> Sizes(int term, int axis) => plan.Basis.Sizes(Dictionary, term, axis);

    public override AxisFunctions Functions(int axis, int size) => plan.Basis.Functions(axis, size);

    public override IReadOnlyList<Candidate> Solve(IReadOnlyList<Group> groups, RowWeights? weights) => Solve(Assemble(groups, weights));

    private EquationProblem On(TermDictionary dictionary) =>
        new(plan, dictionary, Regression, widening, context) { iterations = iterations };

    public ScaledSystem Assemble(IReadOnlyList<Group> groups, RowWeights? weights)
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

    public IReadOnlyList<Candidate> Solve(GroupedSystem grouped)
    {
        var found = plan.Pipeline.Propose(grouped, context);
        Interlocked.Add(ref iterations.Value, (int)found.Sum(candidate => (long)candidate.Iterations));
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
