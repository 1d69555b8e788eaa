using GpIdent.Numerics;

namespace GpIdent.Host;

/// <summary>
/// Finds one equation on its rows. It owns the loop round the selector, which chooses again when the dictionary has grown or a capital
/// has moved. Then it ties what agrees, and has the result refined.
/// </summary>
internal sealed class EquationSearch(RunPlan plan, Capitals capitals, RunContext context)
{
    private const int MostRounds = 5;

    private readonly CapitalFit capitalFit = new(capitals, context);

    /// <summary>The equation, and its coefficients as they were fitted.</summary>
    /// <param name="dictionary">The equation's own dictionary.</param>
    /// <param name="rows">The form's rows.</param>
    /// <param name="repeatedAxes">The periodic axes on which coefficients get their first point again at the end.</param>
    public (Equation Equation, IReadOnlyList<FittedGroup> Fit) Find(
        TermDictionary dictionary, Regression rows, IReadOnlyList<int> repeatedAxes)
    {
        var (leftSide, regression) = (dictionary.LeftSides[0], new TermRegression(rows, plan.Grid));
        var widening = new Widening(dictionary, term => TermSupport.Accept(plan.TermReaders, term, leftSide) && capitals.IsDefined(term));
        var first = new EquationProblem(plan, dictionary, regression, widening, context);
        var (problem, selection) = Choose(new CapitalScan(capitals, context).Apply(first), widening);
        widening.Record(leftSide, selection.Support.Select(term => problem.Terms[term]), context);

        context.Progress?.Report($"fitting the coefficients of {leftSide}");
        var (fit, constants) = Finish(problem, selection);
        var chosen = ChosenAmong(selection, problem.Terms, fit);
        var values = constants.ToDictionary(constant => constant.Name, constant => constant.Value);
        var equation =
            new Equation(leftSide, [.. fit.Select(part => Describe(part, repeatedAxes) with { Term = part.Group.Term.With(values) })])
            {
                Constants = constants,
                Rivals = [.. selection.Scores.Select((scored, at) =>
                new Rival([.. scored.Support.Order().Select(term => problem.Terms[term])], scored.Score, scored.Residual, at == chosen))],
                Iterations = problem.Iterations,
            };
        equation = Expansion.Of(equation, (at, axis) =>
            regression.Slopes.Of(fit[at].Group, axis) is { } slope
                ? CoefficientSurface.Of(fit[at] with { Group = slope }, repeatedAxes) : null);

        // A rival's terms vary as they do in the chosen model. Pipelines without a refiner may have millions of rows, and are spared.
        Group GroupOf(Term term) => selection.Fit!.FirstOrDefault(part => part.Group.Term.Equals(term))?.Group ?? problem.Constant(term);
        IEnumerable<EquationTerm> FitRival(IReadOnlyList<Term> terms) =>
            Fit(problem, [.. terms.Select(GroupOf)]).Select(part => Describe(part, repeatedAxes));
        return (problem.IsRefined ? equation with { Ladder = GridLadder.Of(equation, FitRival) } : equation, fit);
    }

    // Tying may have preferred a rival that says the same in a shorter way.
    private static int ChosenAmong(Selection selection, IReadOnlyList<Term> terms, IReadOnlyList<FittedGroup> fit)
    {
        int Find(IEnumerable<Term> model) =>
            selection.Scores.ToList().FindIndex(scored => scored.Support.Select(term => terms[term]).ToHashSet().SetEquals(model));
        var tied = fit.SelectMany(part => part.Group.Term.Expand()?.Select(summand => summand.Term) ?? [part.Group.Term]);
        return fit.Count < selection.Support.Count && Find(tied) is >= 0 and var rival
            ? rival : Find(selection.Support.Select(term => terms[term]));
    }

    private static EquationTerm Describe(FittedGroup fitted, IReadOnlyList<int> repeatedAxes) =>
        new(fitted.Group.Term, CoefficientSurface.Of(fitted, repeatedAxes))
        {
            BasisSizes = [.. (fitted.InBasis ?? fitted).Group.Functions.Select(along => along.Size)],
            BasisWeights = (fitted.InBasis ?? fitted).Weights,
        };

    // Only what is said in the last round reaches the user.
    private (EquationProblem, Selection) Choose(EquationProblem problem, Widening widening)
    {
        for (var round = 1; ; round++)
        {
            context.Progress?.Report($"choosing the terms of {problem.LeftSide}");
            context.Cancellation.ThrowIfCancellationRequested();
            var trial = context.Trial();
            widening.IsOver = round == MostRounds;
            var selection = Select(problem, trial);
            var wanted = widening.Prepare(problem, selection.Wanted).Where(widening.Allows).ToArray();
            var (values, hasMoved) = capitalFit.Descend(problem, wanted.Length == 0 ? selection.Fit! : []);
            problem = values.Count + wanted.Length == 0 ? problem : problem.WithTerms([.. Capitals.Set(problem.Terms, values), .. wanted]);
            problem = wanted.Length == 0 ? problem
                : problem.WithConstants([.. widening.Prepare(problem, selection.Alternatives).Where(widening.Allows)]);
            if (widening.IsOver || (wanted.Length == 0 && !hasMoved))
            {
                context.Adopt(trial);
                FittedGroup Valued(FittedGroup part) => part with { Group = part.Group with { Term = part.Group.Term.With(values) } };
                return (problem, selection with { Fit = [.. selection.Fit!.Select(Valued)] });
            }
        }
    }

    private Selection Select(EquationProblem problem, RunContext trial)
    {
        var selector = plan.Pipeline[Role.Selector];
        var selection = selector.Call((IModelSelector plugin) => plugin.Choose(problem, trial));
        selector.Reject(selector.Guard(() => Answers.CheckSelection(selection, problem.Terms, plan.Grid)));
        if (problem.Required.Except(selection.Support).Any())
        {
            selection = new Selection([.. selection.Support.Union(problem.Required)], selection.Scores);
        }

        return selection with { Fit = selection.Fit ?? Fit(problem, [.. selection.Support.Select(term => problem.Groups[term])]) };
    }

    private FittedGroup[] Fit(EquationProblem problem, Group[] groups)
    {
        var form = plan.Pipeline[Role.Form];
        var fit = form.Guard(() => FinalFit.Solve(problem.Regression, groups, context));
        form.Reject(Answers.CheckFit(fit, [.. groups.Select(group => group.Term)], plan.Grid) is { } breach
            ? $"rows that give {breach}" : null);
        return fit;
    }

    // The fit in the order of the dictionary.
    private (IReadOnlyList<FittedGroup> Fit, FittedConstant[] Constants) Finish(EquationProblem problem, Selection selection)
    {
        FittedGroup[] InOrder(IEnumerable<FittedGroup> fit) =>
            [.. selection.Support.Zip(fit).OrderBy(pair => pair.First).Select(pair => pair.Second)];
        var fit = plan.Pipeline.Ties ? new Tying(problem, context).Apply(InOrder(selection.Fit!)) : InOrder(selection.Fit!);
        var names = Capitals.NamesIn(fit.Select(part => part.Group.Term));
        if (names.Length == 0)
        {
            return (fit.Count == selection.Support.Count ? InOrder(Refine(problem, selection, context)) : Refit(problem, fit, context), []);
        }

        // With the tangents in the model, the errors of the coefficients allow for those of the capitals. No warning should name them.
        var (tangents, trial) = (CapitalFit.Tangents(problem, fit), context.Trial());
        var linear = Refit(problem, [.. fit, .. tangents.Select(group => new FittedGroup(group, new double[1]))], trial);
        context.Adopt(trial, warning => !tangents.Any(group => warning.Message.Contains($"{group.Term}", StringComparison.Ordinal)));
        FittedConstant[] constants = [.. names.Zip(linear.Skip(fit.Count), (name, step) => new FittedConstant(
            name, Capitals.ValueIn(problem.Terms, name) + step.Weights.Span[0],
            step.Covariance.IsEmpty ? 0 : Math.Sqrt(step.Covariance.Span[0])))];
        Capitals.Examine(problem.LeftSide, constants, context);
        return ([.. linear.Take(fit.Count)], constants);
    }

    // A model that the selector did not choose as it stands.
    private IReadOnlyList<FittedGroup> Refit(EquationProblem problem, IReadOnlyList<FittedGroup> start, RunContext notes)
    {
        Group[] groups = [.. start.Select(part => part.Group)];
        var fit = FinalFit.Solve(problem.Regression.Assemble(groups, problem.Regression.Weigh(start)), groups, context);
        return Refine(problem.Just(groups), new([.. Enumerable.Range(0, groups.Length)], []) { Fit = fit }, notes);
    }

    private IReadOnlyList<FittedGroup> Refine(EquationProblem problem, Selection selection, RunContext notes)
    {
        if (!problem.IsRefined || selection.Support.Count == 0)
        {
            return selection.Fit!;
        }

        var refiner = plan.Pipeline[Role.Refiner];
        var fit = refiner.Call((IRefiner plugin) => plugin.Refine(problem, selection, notes));
        refiner.Reject(refiner.Guard(() => Answers.CheckFit(fit, [.. selection.Support.Select(term => problem.Terms[term])], plan.Grid)));
        return fit;
    }
}
