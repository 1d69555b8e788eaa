using GpIdent.Numerics;

namespace GpIdent.Host;

/// <summary>Fits the capitals of one equation on a form's rows by Gauss-Newton, once its terms are known.</summary>
internal sealed class CapitalFit(Capitals capitals, RunContext context)
{
    private const int MostSteps = 20, MostHalvings = 8;

    // A step below this share of its standard error ends a fit.
    private const double Settled = 0.05;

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

    private bool IsUsable(EquationProblem problem, Group[] groups)
    {
        Term[] terms = [.. groups.Select(group => group.Term).Where(term => term.Constants.Count > 0)];
        return terms.All(capitals.IsDefined) && problem.Regression.Add(terms).Count == terms.Length;
    }
}
