namespace GpIdent.Plugins.Selectors;

internal static class Contenders
{
    /// <summary>The solver's distinct candidates, sparsest first, after the model with no terms where the user requires none.</summary>
    public static Candidate[] Of(SelectionProblem problem)
    {
        var candidates = problem.Required.Count == 0 ? problem.Candidates.Prepend(new Candidate([], 1))
            : problem.Candidates.DefaultIfEmpty(new Candidate(problem.Required, problem.System.Fit(problem.Required).Residual));
        return [.. candidates.DistinctBy(candidate => string.Join(',', candidate.Support.Order())).OrderBy(candidate => candidate.Support.Count)];
    }
}
