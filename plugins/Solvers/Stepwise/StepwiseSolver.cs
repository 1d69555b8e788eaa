using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace GpIdent.Plugins.Solvers;

internal sealed record StepwiseOptions
{
    [Description("The most terms in a candidate.")]
    [Range(1, 100)]
    public int MaxTerms { get; init; } = 10;

    [Description("Stop after this many sizes in a row whose new term hardly lowers the residual.")]
    [Range(1, 100)]
    public int Patience { get; init; } = 2;
}

/// <summary>For each size, the better of forward selection and GPSP, each improved by swaps.</summary>
[Plugin(typeof(ISolver), "stepwise", Description = "Forward selection and GPSP, each improved by swapping terms.")]
internal sealed class StepwiseSolver(StepwiseOptions options) : ISolver
{
    private const int MostSwaps = 10;
    private const double WorthASwap = 0.999;
    private const double WorthATerm = 0.75;

    // What is left below this share of the squared response is the error of the data's making.
    private const double Exhausted = 1e-5;

    public IReadOnlyList<Candidate> Solve(GroupedSystem system, RunContext context)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        var tables = new Dictionary<string, MoveTable>();
        MoveTable Moves(IReadOnlyList<int> support) => tables.TryGetValue(string.Join(',', support), out var known)
            ? known
            : tables[string.Join(',', support)] = MoveTable.Of(system, [.. support], context);

        Candidate Improve(IReadOnlyList<int> start, int iterations)
        {
            var (fit, swaps) = (system.Fit(start), 0);
            while (swaps++ < MostSwaps && Moves(fit.Support).Swap is { } swap && system.Fit(swap) is var next
                && next.Residual < WorthASwap * fit.Residual)
            {
                fit = next;
            }

            return new(fit.Support, fit.Residual) { Iterations = iterations + swaps };
        }

        var (path, idle) = (new List<Candidate>(), 0);
        var last = new Candidate([], 1);
        while (path.Count < options.MaxTerms && idle < options.Patience && Moves(last.Support).Addition is { } grown
            && (path.Count == 0 || 2L * grown.Sum(system.Width) <= system.Unscaled.RowCount))
        {
            var pursued = SubspacePursuit.Projected.Level(system, grown.Length, context);
            var (forward, rival) = (Improve(grown, 0), Improve(pursued.Support, pursued.Iterations));
            var best = rival.Residual < WorthASwap * forward.Residual ? rival : forward;
            idle = best.Residual > WorthATerm * last.Residual || last.Residual < Exhausted ? idle + 1 : 0;
            path.Add(last = best with { Iterations = forward.Iterations + rival.Iterations });
        }

        return path;
    }
}
