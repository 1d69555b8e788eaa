namespace GpIdent.Plugins.Selectors;

/// <summary>A fit without selection. It never reads the candidates, so the solver does not run.</summary>
[Plugin(typeof(IModelSelector), "none", Description = "Keeps every term of the dictionary: a fit without selection.")]
internal sealed class KeepAllSelector : IModelSelector, ITermCheck
{
    public bool Accepts(Term term, Factor leftSide) => true;

    public Selection Choose(SelectionProblem problem, RunContext context)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        int[] all = [.. Enumerable.Range(0, problem.Terms.Count)];
        var residual = problem.System.Fit(all).Residual;
        return new Selection(all, [new ScoredSupport(all, residual, residual)]);
    }
}
