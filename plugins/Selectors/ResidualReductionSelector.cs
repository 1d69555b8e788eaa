using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace GpIdent.Plugins.Selectors;

internal sealed class ResidualReductionOptions
{
    [Description("Over how many further terms the fall of the residual is averaged.")]
    [Range(1, 100)]
    public int Span { get; set; } = 5;

    [Description("The sparsest model whose score is under this is chosen.")]
    [Range(0.0, 1.0)]
    public double Threshold { get; set; } = 0.015;

    [Description("The least residual by which scores are divided, so that a single term that fits exactly is not improved upon.")]
    [Range(0.0, 1.0)]
    public double Floor { get; set; } = 1e-4;
}

/// <summary>Scores a model of k terms by (R(k) − R(k + span)) / (span·R(1)), where R is the squared residual.</summary>
[Plugin(typeof(IModelSelector), "rr", Description = "Reduction in residual: the sparsest model that more terms barely improve.")]
internal sealed class ResidualReductionSelector(ResidualReductionOptions options) : IModelSelector, ITermCheck
{
    private const double PoorResidual = 0.5;
    private const int LeastRowsPerUnknown = 4;

    public bool Accepts(Term term, Factor leftSide) => true;

    public Selection Choose(SelectionProblem problem, RunContext context)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        var path = BestOfEachSize(problem.Candidates);
        if (path.Count == 0)
        {
            return new Selection([], [new ScoredSupport([], 0, 1)]);
        }

        // Nothing is known of the residual past the largest candidate, unless that holds the whole dictionary. The last ones
        // are therefore not scored, except on a path so short that none would be.
        var largest = path[^1].Support.Count;
        var isWhole = largest == problem.Terms.Count;
        var limit = isWhole || path[0].Support.Count + options.Span > largest ? largest : largest - options.Span;
        var unit = options.Span * Math.Max(path[0].Residual, Math.Max(options.Floor, 1e-300));
        var scores = path.FindAll(candidate => candidate.Support.Count <= limit).ConvertAll(candidate => new ScoredSupport(
            candidate.Support, (candidate.Residual - ResidualAt(path, candidate.Support.Count + options.Span)) / unit, candidate.Residual));
        var chosen = scores.Find(scored => scored.Score < options.Threshold) ?? scores.MinBy(scored => scored.Score)!;
        Warn(problem, chosen, chosen.Support.Count == largest && !isWhole, context);

        // Candidates are found independently, so a bad one a span ahead can hide a much better one before it.
        var better = path.Find(candidate => candidate.Support.Count > chosen.Support.Count
            && candidate.Support.Count < chosen.Support.Count + options.Span
            && (chosen.Residual - candidate.Residual) / unit >= Math.Max(options.Threshold, 2 * chosen.Score));
        if (better is not null && chosen.Score < options.Threshold)
        {
            var percent = 100 * better.Residual / chosen.Residual;
            context.Warn("ambiguous", FormattableString.Invariant(
                $"{problem.LeftSide}: a model of {better.Support.Count} terms leaves {percent:F0}% of the chosen one's residual. ")
                + "Compare the rivals, or change selector.span.");
        }

        return new Selection(chosen.Support, scores);
    }

    private static List<Candidate> BestOfEachSize(IReadOnlyList<Candidate> candidates)
    {
        var path = new List<Candidate>();
        foreach (var candidate in candidates.Where(candidate => candidate.Support.Count > 0).OrderBy(candidate => candidate.Support.Count))
        {
            if (path.Count == 0 || path[^1].Support.Count < candidate.Support.Count)
            {
                path.Add(candidate);
            }
            else if (candidate.Residual < path[^1].Residual)
            {
                path[^1] = candidate;
            }
        }

        return path;
    }

    /// <summary>The residual at a size: on a straight line across sizes that the solver skipped, and level past the largest.</summary>
    private static double ResidualAt(List<Candidate> path, int size)
    {
        var next = path.FindIndex(candidate => candidate.Support.Count >= size);
        if (next < 0)
        {
            return path[^1].Residual;
        }

        var (below, above) = (path[next - 1], path[next]);
        return above.Residual
            + ((below.Residual - above.Residual) * (above.Support.Count - size) / (above.Support.Count - below.Support.Count));
    }

    private void Warn(SelectionProblem problem, ScoredSupport chosen, bool isUnopposed, RunContext context)
    {
        var leftSide = problem.LeftSide;
        var (unknowns, rows) = (chosen.Support.Sum(problem.System.Width), problem.System.Unscaled.IndependentRows);
        if (rows < LeastRowsPerUnknown * unknowns)
        {
            context.Warn("few-rows", FormattableString.Invariant(
                $"{leftSide}: the model has {unknowns} unknowns, but the data are worth only {rows:F0} rows, ")
                + "so wrong terms can fit as well. Use smaller basis sizes or less smoothing, or record more points.");
        }

        if (chosen.Score >= options.Threshold)
        {
            context.Warn("no-clear-model", FormattableString.Invariant(
                $"{leftSide}: no model scores under the threshold {options.Threshold}, so the lowest, {chosen.Score:G2}, was taken. ")
                + "Raise solver.maxTerms, smooth more, or change the dictionary or the basis sizes.");
        }
        else if (isUnopposed)
        {
            context.Warn("no-clear-model",
                $"{leftSide}: the largest candidate was chosen, so the equation may have more terms. Raise solver.maxTerms.");
        }

        if (chosen.Residual > PoorResidual)
        {
            context.Warn("poor-fit", FormattableString.Invariant(
                $"{leftSide}: the model leaves {100 * chosen.Residual:F0}% of its square unexplained. ")
                + "Check the order of the axes, smooth more, or widen the dictionary or the basis.");
        }
    }
}
