using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using GpIdent;

namespace Solvers;

public sealed class GreedyOptions
{
    [Description("The most terms in a candidate.")]
    [Range(1, 100)]
    public int MaxTerms { get; set; } = 12;

    [Description("How many terms are refitted when one is to be added.")]
    [Range(1, 1000)]
    public int Shortlist { get; set; } = 4;
}

[Plugin(typeof(ISolver), "mysolver", Description = "Adds the best term, then exchanges terms while that helps.")]
public sealed class GreedySolver(GreedyOptions options) : ISolver
{
    public IReadOnlyList<Candidate> Solve(GroupedSystem system, RunContext context)
    {
        var candidates = new List<Candidate>();
        var fit = system.Fit([]);
        while (fit.Support.Count < Math.Min(options.MaxTerms, system.GroupCount))
        {
            var (better, rounds) = (Grow(system, fit), 0);
            do
            {
                context.Cancellation.ThrowIfCancellationRequested();
                (fit, rounds) = (better, rounds + 1);
                var smaller = fit.Support.Select(term => system.Fit(fit.Support.Except([term])));
                better = smaller.Select(rest => Grow(system, rest)).MinBy(next => next.Residual)!;
            }
            while (better.Residual < 0.999 * fit.Residual);

            candidates.Add(new Candidate(fit.Support, fit.Residual) { Iterations = rounds });
        }

        return candidates;
    }

    // Refits with each of the terms that best match the residual, and keeps the best.
    private GroupFit Grow(GroupedSystem system, GroupFit fit)
    {
        var products = system.Correlate(fit);
        return Enumerable.Range(0, system.GroupCount).Except(fit.Support)
            .OrderByDescending(term => system.ProjectedEnergy(term, products[term])).Take(options.Shortlist)
            .Select(term => system.Fit([.. fit.Support, term])).MinBy(next => next.Residual)!;
    }
}
