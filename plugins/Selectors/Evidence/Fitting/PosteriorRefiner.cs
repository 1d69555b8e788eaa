namespace GpIdent.Plugins.Selectors;

/// <summary>
/// Keeps the chosen terms and the axes that they vary along, and puts all that the data know into their shapes and errors.
/// </summary>
[Plugin(typeof(IRefiner), "posterior",
    Description = "Tunes each coefficient's shape by its evidence, and carries the noise to its errors.")]
internal sealed class PosteriorRefiner : IRefiner
{
    public IReadOnlyList<FittedGroup> Refine(SelectionProblem problem, Selection selection, RunContext context)
    {
        context.Cancellation.ThrowIfCancellationRequested();

        // Slices have no smooth modes to tune.
        return selection.Fit!.Any(part => part.Group.Functions.Any(along => along.IsSliced))
            ? selection.Fit! : FinalModel.Fit(problem, new(), selection, context);
    }
}

/// <summary>Switches the stage off.</summary>
[Plugin(typeof(IRefiner), "none", Description = "Keeps the selector's own fit.")]
internal sealed class NoRefiner : IRefiner
{
    public IReadOnlyList<FittedGroup> Refine(SelectionProblem problem, Selection selection, RunContext context)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        return selection.Fit!;
    }
}
