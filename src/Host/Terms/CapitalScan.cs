using GpIdent.Numerics;

namespace GpIdent.Host;

/// <summary>
/// Finds values for the capitals before the terms are known. Under a wrong value further terms mend the fit, and a selector would keep
/// them. So short models are sought under many values, and the best of each size are compared, each under its own best values.
/// </summary>
internal sealed class CapitalScan(Capitals capitals, RunContext context)
{
    // What a term must gain in χ², and each of its factors and derivatives.
    private const double TermPrice = 20, SymbolPrice = 3;

    private const int SimplestTerms = 14, KeptPerSize = 2;

    public EquationProblem Apply(EquationProblem problem)
    {
        var names = Capitals.NamesIn(problem.Terms);
        for (var round = 0; round < Math.Min(names.Length, 2); round++)
        {
            foreach (var capital in names)
            {
                context.Progress?.Report($"trying values of {capital}");
                problem = Best(problem, capital);
            }
        }

        return problem;
    }

    private static Group[] GroupsOf(EquationProblem problem, IEnumerable<int> support) =>
        [.. support.Select(term => problem.Constant(problem.Terms[term]))];

    private static Trial Score(EquationProblem problem, GroupedSystem system, int[] support, IEnumerable<int> inSystem) => new(
        problem,
        support,
        (system.Unscaled.IndependentRows * Math.Log(Math.Max(system.Fit(inSystem).Residual, 1e-12)))
        + support.Sum(term => TermPrice + (SymbolPrice * (problem.Terms[term].Degree + problem.Terms[term].Order))));

    // The solver's models, and those met by dropping one term after another from the simplest. The latter find terms that nearly cancel.
    private static List<Trial> Models(EquationProblem problem, RowWeights? weights)
    {
        int[] all = [.. Enumerable.Range(0, problem.Terms.Count)];
        var system = problem.Assemble(GroupsOf(problem, all), weights);
        Trial Of(IEnumerable<int> terms) => Score(problem, system, [.. terms.Order()], terms);
        List<Trial> models = [.. problem.Solve(system).Select(found => Of(found.Support))];
        int[] kept = [.. problem.Required.Union(all.Where(term => problem.Terms[term].Constants.Count > 0))];
        var simplest = all.OrderBy(term => problem.Terms[term].Degree + problem.Terms[term].Order).Take(SimplestTerms);
        var current = Of(kept.Union(simplest).Union(models.MinBy(model => model.Cost)?.Support ?? []));
        for (models.Add(current); current.Support.Length > kept.Length; models.Add(current))
        {
            var longer = current.Support;
            current = longer.Except(kept).Select(term => Of(longer.Except([term]))).MinBy(model => model.Cost)!;
        }

        return models;
    }

    private EquationProblem Best(EquationProblem problem, string capital)
    {
        var weights = problem.Regression.Weigh(Fit(Models(problem, null).MinBy(model => model.Cost)!, null));
        Term[][] values = [[.. problem.Terms], .. capitals.Trials(problem.Terms, capital)];
        problem.Require([.. values.SelectMany(terms => terms).Where(term => term.Constants.Count > 0)]);
        Trial[] models = [.. values.SelectMany(terms => Models(problem.WithTerms(terms), weights)).OrderBy(model => model.Cost)
            .Where(model => model.Support.Any(term => problem.Terms[term].Constants.ContainsKey(capital)))
            .DistinctBy(model => string.Join(',', model.Support))];
        Trial Polished(Trial model)
        {
            var best = new CapitalFit(capitals, context).Descend(model.Problem, Fit(model, weights)).Values;
            var moved = model.Problem.WithTerms(Capitals.Set(model.Problem.Terms, best));
            var system = moved.Assemble(GroupsOf(moved, model.Support), weights);
            return Score(moved, system, model.Support, Enumerable.Range(0, model.Support.Length));
        }

        return models.Where(model => model.Support.Length <= models[0].Support.Length).GroupBy(model => model.Support.Length)
            .SelectMany(size => size.Take(KeptPerSize)).Select(Polished).MinBy(model => model.Cost)!.Problem;
    }

    private FittedGroup[] Fit(Trial model, RowWeights? weights)
    {
        var groups = GroupsOf(model.Problem, model.Support);
        return FinalFit.Solve(model.Problem.Regression.Assemble(groups, weights), groups, context);
    }

    /// <summary>Some terms with constant coefficients, under the values that a problem gives its capitals.</summary>
    private sealed record Trial(EquationProblem Problem, int[] Support, double Cost);
}
