using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using GpIdent;

namespace Solvers;

public sealed class GreedyOptions
{
    [Description("The most terms in a candidate.")]
    [Range(1, 100)]
    public int MaxTerms { get; set; } = 15;

    [Description("How many terms are refitted when one is to be added.")]
    [Range(1, 1000)]
    public int Shortlist { get; set; } = 4;
}

[Plugin(typeof(ISolver), "mysolver", Description = "Adds the best terms one by one, then drops the least needed.")]
public sealed class GreedySolver(GreedyOptions options) : ISolver
{
    public IReadOnlyList<Candidate> Solve(GroupedSystem system, RunContext context)
    {
        // Forward: refit with each of the terms that best match the residual, and keep the best.
        var fit = system.Fit([]);
        while (fit.Support.Count < Math.Min(options.MaxTerms, system.GroupCount))
        {
            context.Cancellation.ThrowIfCancellationRequested();
            var products = system.Correlate(fit);
            var shortlist = Enumerable.Range(0, system.GroupCount).Except(fit.Support)
                .OrderByDescending(term => system.ProjectedEnergy(term, products[term])).Take(options.Shortlist);
            fit = shortlist.Select(term => system.Fit([.. fit.Support, term])).MinBy(next => next.Residual)!;
        }

        // Backward: an early pick that only stood in for later ones is the first to go.
        var candidates = new List<Candidate>();
        while (fit.Support.Count > 0)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            candidates.Insert(0, new Candidate(fit.Support, fit.Residual) { Iterations = 1 });
            fit = fit.Support.Select(term => system.Fit(fit.Support.Except([term]))).MinBy(next => next.Residual)!;
        }

        return candidates;
    }
}
