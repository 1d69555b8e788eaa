using GpIdent;

namespace ReleaseOneSolver;

/// <summary>Says on standard error that it was called, so that a test can tell.</summary>
[Plugin(typeof(ISolver), "exchange", Description = "Adds the best term, then swaps each for a better one.")]
public sealed class Exchange : ISolver
{
    private const int MostTerms = 5;

    public IReadOnlyList<Candidate> Solve(GroupedSystem system, RunContext context)
    {
        Console.Error.WriteLine($"exchange searches {system.GroupCount} terms");
        GroupFit Extend(IReadOnlyList<int> kept) =>
            Enumerable.Range(0, system.GroupCount).Except(kept).Select(group => system.Fit([.. kept, group])).MinBy(next => next.Residual)!;

        var (candidates, fit) = (new List<Candidate>(), system.Fit([]));
        while (fit.Support.Count < Math.Min(MostTerms, system.GroupCount))
        {
            context.Cancellation.ThrowIfCancellationRequested();
            fit = Extend(fit.Support);
            foreach (var group in fit.Support)
            {
                fit = Extend([.. fit.Support.Except([group])]);
            }

            candidates.Add(new Candidate(fit.Support, fit.Residual) { Iterations = 1 });
        }

        return candidates;
    }
}
