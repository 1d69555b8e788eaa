using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace GpIdent.Plugins.Selectors;

internal sealed class CriterionOptions
{
    [Description(
        "Added to the mean squared residual of the unit response, so that tiny gains buy no terms. 0 gives the textbook criterion.")]
    [Range(0.0, 1.0)]
    public double Floor { get; set; } = 1e-5;
}

/// <summary>Chooses the lowest N·ln(RSS/N + floor) + price, for N rows and a response of unit length.</summary>
internal abstract class InformationCriterion(CriterionOptions options) : IModelSelector, ITermCheck
{
    // The normal equations cannot tell smaller residuals apart.
    private const double Resolution = 1e-14;

    public bool Accepts(Term term, Factor leftSide) => true;

    public Selection Choose(SelectionProblem problem, RunContext context)
    {
        double rows = problem.System.Unscaled.RowCount;
        var scores = new List<ScoredSupport>();
        foreach (var candidate in Contenders.Of(problem))
        {
            context.Cancellation.ThrowIfCancellationRequested();
            var parameters = candidate.Support.Sum(group => (double)problem.System.Width(group));
            if (parameters < rows - 1)
            {
                var misfit = rows * Math.Log((Math.Max(candidate.Residual, Resolution) / rows) + options.Floor);
                scores.Add(new ScoredSupport(candidate.Support, misfit + Price(parameters, rows), candidate.Residual));
            }
        }

        var best = scores.MinBy(scored => scored.Score) ?? throw new InputException(
            "Every candidate has as many parameters as the system has rows. Use a smaller basis, fewer required terms or more data.");
        return Contenders.Conclude(problem, best, scores, context);
    }

    protected abstract double Price(double parameters, double rows);
}

[Plugin(typeof(IModelSelector), "aic", Description = "Akaike's criterion, corrected for few rows, as the authors of sgtr use it.")]
internal sealed class AicSelector(CriterionOptions options) : InformationCriterion(options)
{
    protected override double Price(double parameters, double rows) =>
        (2 * parameters) + (2 * parameters * (parameters + 1) / (rows - parameters - 1));
}

[Plugin(typeof(IModelSelector), "bic", Description = "The Bayesian information criterion, which charges more for a parameter than aic.")]
internal sealed class BicSelector(CriterionOptions options) : InformationCriterion(options)
{
    protected override double Price(double parameters, double rows) => parameters * Math.Log(rows);
}
