namespace GpIdent.Plugins.Selectors;

/// <summary>What <c>aic</c>, <c>bic</c> and <c>cross-validation</c> do before and after they score.</summary>
internal static class Contenders
{
    private const double PoorResidual = 0.5;

    /// <summary>The solver's distinct candidates, sparsest first, after the model with no terms where the user requires none.</summary>
    public static Candidate[] Of(SelectionProblem problem)
    {
        var candidates = problem.Required.Count == 0 ? problem.Candidates.Prepend(new Candidate([], 1))
            : problem.Candidates.DefaultIfEmpty(new Candidate(problem.Required, problem.System.Fit(problem.Required).Residual));
        return [.. candidates.DistinctBy(candidate => string.Join(',', candidate.Support.Order()))
            .OrderBy(candidate => candidate.Support.Count)];
    }

    /// <summary>The best of some models may still be a bad one, and a score does not show that.</summary>
    public static Selection Conclude(SelectionProblem problem, ScoredSupport chosen,
        IReadOnlyList<ScoredSupport> scores, RunContext context)
    {
        if (chosen.Residual > PoorResidual)
        {
            var share = FormattableString.Invariant($"{100 * chosen.Residual:F0}%");
            context.Warn("poor-fit", $"{problem.LeftSide}: the best model leaves {share} of its square unexplained. "
                + "Check the order of the axes, smooth more, or widen the dictionary or the basis.");
        }

        return new Selection(chosen.Support, scores);
    }
}
