using GpIdent.Numerics;

namespace GpIdent.Host;

/// <summary>Fits the capitals of one equation on a form's rows: by a scan before its terms are known, and by Gauss-Newton after.</summary>
internal sealed class CapitalFit(Capitals capitals, RunContext context)
{
    private const int MostSteps = 20, MostHalvings = 8;

    // A step below this share of its standard error ends a fit.
    private const double Settled = 0.05;

    // In the scan, what a term must gain in χ².
    private const double TermPrice = 25;

    /// <summary>The problem with the values under which the solver finds the best short model.</summary>
    public EquationProblem Scan(EquationProblem problem)
    {
        var names = Capitals.NamesIn(problem.Terms);
        for (var round = 0; round < Math.Min(names.Length, 2); round++)
        {
            foreach (var capital in names)
            {
                context.Progress?.Report($"trying values of {capital}");
                var guide = Candidates(problem, null).MinBy(found => found.Cost).Support;
                var weights = problem.Regression.Weigh(Constants(problem, guide, null));
                Term[][] trials = [[.. problem.Terms], .. capitals.Trials(problem.Terms, capital)];
                problem.Require([.. trials.SelectMany(trial => trial).Where(term => term.Constants.Count > 0)]);
                var best = trials.Select(problem.WithTerms).MinBy(trial => Candidates(trial, weights).Min(found => found.Cost))!;
                problem = Polish(best, weights);
            }
        }

        return problem;
    }

    /// <summary>The values that suit a chosen model best, and whether any is clearly not the one that it was chosen under.</summary>
    public (Dictionary<string, double> Values, bool HasMoved) Descend(EquationProblem problem, IReadOnlyList<FittedGroup> fit)
    {
        var names = Capitals.NamesIn(fit.Select(part => part.Group.Term));
        var start = names.ToDictionary(name => name, name => Capitals.ValueIn(fit.Select(part => part.Group.Term), name));
        var (values, errors) = (start, new double[names.Length]);
        for (var round = 0; round < MostSteps && names.Length > 0; round++)
        {
            var (weights, groups) = (problem.Regression.Weigh(fit), fit.Select(part => part.Group).ToArray());
            Group[] linear = [.. groups, .. Tangents(problem, fit)];
            var steps = FinalFit.Solve(problem.Regression.Assemble(linear, weights), linear, context)[groups.Length..];
            errors = Array.ConvertAll(steps, step => Math.Sqrt(step.Covariance.Span[0]));
            if (steps.Zip(errors).All(step => Math.Abs(step.First.Weights.Span[0]) <= Settled * step.Second))
            {
                break;
            }

            var (from, before) = (values, problem.Residual(groups, weights));
            var better = Enumerable.Range(0, MostHalvings)
                .Select(halvings =>
                    names.Zip(steps, (name, step) => (name, from[name] + (step.Weights.Span[0] / (1 << halvings)))).ToDictionary())
                .Select(trial => (Values: trial, Groups: Array.ConvertAll(groups, group => group with { Term = group.Term.With(trial) })))
                .FirstOrDefault(trial => IsUsable(problem, trial.Groups) && problem.Residual(trial.Groups, weights) < before);
            if (better.Groups is null)
            {
                break;
            }

            (values, fit) = (better.Values, FinalFit.Solve(problem.Regression.Assemble(better.Groups, weights), better.Groups, context));
        }

        return (values, names.Zip(errors).Any(each => Math.Abs(values[each.First] - start[each.First]) > each.Second / 2));
    }

    /// <summary>
    /// The <see cref="Capitals.Tangent"/> of each capital in a model, with a constant coefficient and ready to be assembled.
    /// </summary>
    public static Group[] Tangents(EquationProblem problem, IReadOnlyList<FittedGroup> fit)
    {
        Term[] tangents = [.. Capitals.NamesIn(fit.Select(part => part.Group.Term))
            .Select(name => Capitals.Tangent(fit.Select(part => (part.Group.Term, CoefficientSurface.Of(part))), name))];
        problem.Require(tangents);
        return Array.ConvertAll(tangents, problem.Constant);
    }

    private static IEnumerable<(IReadOnlyList<int> Support, double Cost)> Candidates(EquationProblem problem, RowWeights? weights) =>
        problem.Solve([.. problem.Terms.Select(problem.Constant)], weights).DefaultIfEmpty(new([], 1))
            .Select(found => (found.Support, Cost(problem, found.Residual, found.Support.Count)));

    private static double Cost(EquationProblem problem, double residualShare, int terms) =>
        (problem.Regression.Assemble([], null).IndependentRows * Math.Log(Math.Max(residualShare, 1e-12))) + (TermPrice * terms);

    // A value from the scan is rough, and the solver mends that with further terms. So its shorter models get their own best values.
    private EquationProblem Polish(EquationProblem problem, RowWeights weights)
    {
        var (candidates, energy) = (Candidates(problem, weights).ToArray(), problem.Regression.Assemble([], weights).Energy);
        var longest = candidates.MinBy(found => found.Cost).Support.Count;
        return candidates.Select(found => found.Support)
            .Where(support => support.Count <= longest && support.Any(term => problem.Terms[term].Constants.Count > 0))
            .Select(support => (support, Descend(problem, Constants(problem, support, weights)).Values))
            .Select(each => (each.support, Problem: problem.WithTerms(Capitals.Set(problem.Terms, each.Values))))
            .OrderBy(each =>
                Cost(problem, each.Problem.Residual(GroupsOf(each.Problem, each.support), weights) / energy, each.support.Count))
            .Select(each => each.Problem).FirstOrDefault(problem);
    }

    private static Group[] GroupsOf(EquationProblem problem, IEnumerable<int> support) =>
        [.. support.Select(term => problem.Constant(problem.Terms[term]))];

    private FittedGroup[] Constants(EquationProblem problem, IReadOnlyList<int> support, RowWeights? weights) => support.Count == 0 ? []
        : FinalFit.Solve(problem.Regression.Assemble(GroupsOf(problem, support), weights), GroupsOf(problem, support), context);

    private bool IsUsable(EquationProblem problem, Group[] groups)
    {
        Term[] terms = [.. groups.Select(group => group.Term).Where(term => term.Constants.Count > 0)];
        return terms.All(capitals.IsDefined) && problem.Regression.Add(terms).Count == terms.Length;
    }
}
