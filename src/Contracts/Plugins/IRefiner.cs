namespace GpIdent;

/// <summary>The optional stage after selection: fits the chosen terms for the last time, and finds their errors.</summary>
public interface IRefiner
{
    /// <summary>The coefficients of the chosen terms, in the order of the support.</summary>
    /// <param name="problem">What the selector chose from.</param>
    /// <param name="selection">Its choice, of at least one term. <see cref="Selection.Fit"/> is set, by least squares if need be.</param>
    /// <param name="context">The calling run.</param>
    IReadOnlyList<FittedGroup> Refine(SelectionProblem problem, Selection selection, RunContext context);
}
