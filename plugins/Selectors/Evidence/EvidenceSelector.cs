using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using static System.FormattableString;

namespace GpIdent.Plugins.Selectors;

internal sealed record EvidenceOptions
{
    [Description("The most terms in an equation.")]
    [Range(1, 100)]
    public int MaxTerms { get; init; } = 15;

    [Description("What a term must gain in χ², beside its Occam factor.")]
    [Range(0.0, 1e9)]
    public double TermPrice { get; init; } = 10;

    [Description("What a term must gain for each of its factors and derivatives.")]
    [Range(0.0, 1e9)]
    public double SymbolPrice { get; init; } = 3;

    [Description("What a coefficient must gain to vary along an axis, or along several jointly.")]
    [Range(0.0, 1e9)]
    public double VariationPrice { get; init; } = 12;

    [Description("What a coefficient must gain for each mode of its variation.")]
    [Range(0.0, 1e9)]
    public double ModePrice { get; init; } = 0.3;

    [Description("Terms and slight variations that explain less than this percentage of the signal are left out, even if they are real.")]
    [Range(0.0, 100.0)]
    public double Negligible { get; init; } = 0.3;
}

/// <summary>Searches for the model with the most Bayesian evidence, tuning each coefficient's basis as it goes.</summary>
[Plugin(typeof(IModelSelector), "evidence", Description = "Bayesian evidence, searching over terms and how each coefficient varies.")]
internal sealed class EvidenceSelector(EvidenceOptions options) : IModelSelector, IPipelineCheck, ITermCheck
{
    private const int RivalsShown = 12;

    public IEnumerable<string> Check(PipelineTraits traits) => traits.IsSliced
        ? ["The evidence selector ties neighbouring grid lines together, so it cannot use slices. Choose another basis or selector."]
        : [];

    public bool Accepts(Term term, Factor leftSide) => true;

    public Selection Choose(SelectionProblem problem, RunContext context)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        var space = new ModelSpace(problem, options);
        var isFree = problem.Required.Count < space.TermCount;
        var fewest = Verdict.Reach(space, Fewest(space), null);
        var first = isFree ? Survey.FirstLook(space, fewest, context) : fewest;
        space = space.Blurred(BlurFor(space, first));
        var ledger = new Ledger(Verdict.Reach(space, fewest.Model, fewest.Rows));
        ledger.Add([first = Verdict.Reach(space, first.Model, first.Rows)]);
        var early = ConstantsFirst.Shortcut(space, first, context);
        if (early is { Wanted.Length: > 0 })
        {
            return Wanting(problem, early);
        }

        ledger.Add(early is { Missing: [] } ? [Verdict.Reach(space, early.Chosen.Model, early.Chosen.Rows)] : []);
        if (isFree)
        {
            Survey.Run(space, ledger, context);
        }

        new TermSearch(space, ledger, context).Run();
        var outcome = ConstantsFirst.Weigh(space, Tidying.Apply(space, ledger.Best), first, context);
        outcome = Substitution.Try(space, Respelling.Apply(space, outcome), context);
        return outcome.Wanted.Length > 0
            ? Wanting(problem, outcome) : Conclude(space, Confirmation.Apply(space, outcome, context), ledger, context);
    }

    // The host will ask again, so nothing else need be said.
    private static Selection Wanting(SelectionProblem problem, Outcome outcome) =>
        new(problem.Required, []) { Wanted = outcome.Missing, Alternatives = [.. outcome.Wanted.Except(outcome.Missing)] };

    private static Selection Conclude(ModelSpace space, Outcome outcome, Ledger ledger, RunContext context)
    {
        var (problem, chosen) = (space.Problem, outcome.Chosen);
        var covariance = FinalModel.Covariance(space, chosen, carriesNoise: false);
        var fit = Array.ConvertAll(chosen.Model.Terms, term =>
            CoefficientTensor.WithBasisWeights(space, term, CoefficientTensor.Join(space, chosen.Model, term, chosen.Weights, covariance)));

        // A model that was set aside for a plainer one is no rival to it, and nor is one that only adds more trifles.
        Verdict[] rivals = [.. ledger.Ranked.Where(rival => rival.Model.Key != chosen.Model.Key && rival.Cost >= chosen.Cost
            && (outcome.Negligible.Length == 0 || chosen.Model.Terms.Except(rival.Model.Terms).Any()))];
        var hidden = HiddenVariation.Of(space, chosen);
        Record(problem.LeftSide, outcome, hidden, context);
        foreach (var (code, message) in new Finding(space, outcome, rivals, fit).Warnings(hidden))
        {
            context.Warn(code, message);
        }

        var selection = new Selection(chosen.Model.Terms, [.. rivals.Prepend(chosen).Take(RivalsShown)
            .Select(verdict => new ScoredSupport(verdict.Model.Terms, verdict.Cost, verdict.Residual))])
        {
            Fit = fit,
        };
        return problem.IsRefined || fit.Length == 0
            ? selection : selection with { Fit = FinalModel.Fit(problem, space.Options, selection, context) };
    }

    private static void Record(Factor leftSide, Outcome outcome, HiddenVariation[] hidden, RunContext context)
    {
        if (outcome.Negligible.Length > 0)
        {
            context.Record("selector.negligible",
                $"left out of {leftSide} as real but negligible: {string.Join(", ", outcome.Negligible.AsEnumerable())}");
        }

        if (hidden.Length > 0)
        {
            context.Record("dictionary.constant", $"in {leftSide}, noise could hide a slow variation of up to " + string.Join(
                ", ", hidden.GroupBy(variation => variation.Term, variation => variation.Share)
                    .Select(shares => Invariant($"{Math.Ceiling(100 * shares.Max()):F0}% in {shares.Key}"))));
        }
    }

    // As much noise as would leave a term of negligible size only just worth its price.
    private static double BlurFor(ModelSpace space, Verdict first) => first.Rows.Misfit is not { } misfit ? 1
        : space.Problem.Regression.Assemble([], first.Rows).Energy * Math.Max(misfit, 1)
            * Math.Pow(space.Options.Negligible / 100, 2) / Tuning.Price.NegligibleGain;

    // Just the required terms, varying only where the user fixed their basis.
    private static Model Fewest(ModelSpace space)
    {
        var empty = new Model([]);
        var workspace = new Workspace(space, space.Weigh([]), empty);
        return new(space.Problem.Required.SelectMany(term => workspace.Loose(term, new int[space.Rank])));
    }
}
