namespace GpIdent;

/// <summary>Chooses one model, and scores its rivals.</summary>
public interface IModelSelector
{
    /// <summary>Chooses among the solver's candidates, or among models of the selector's own making.</summary>
    Selection Choose(SelectionProblem problem, RunContext context);
}

/// <summary>A selector's answer.</summary>
/// <param name="Support">The chosen terms, as indices into <see cref="SelectionProblem.Terms"/>. Empty means no equation.</param>
/// <param name="Scores">Every model that was weighed, the chosen one included, in the order in which to show them.</param>
public sealed record Selection(IReadOnlyList<int> Support, IReadOnlyList<ScoredSupport> Scores)
{
    /// <summary>
    /// The chosen model's coefficients, in the order of the support, if the selector fitted them itself.
    /// Otherwise the host fits them by least squares.
    /// </summary>
    public IReadOnlyList<FittedGroup>? Fit { get; init; }

    /// <summary>
    /// Terms outside the dictionary that the data call for. The host adds those that it may, and then discards this answer and asks again.
    /// </summary>
    public IReadOnlyList<Term> Wanted { get; init; } = [];

    /// <summary>Terms to add along with those, only to be weighed against them. Their coefficients are kept constant.</summary>
    public IReadOnlyList<Term> Alternatives { get; init; } = [];
}

/// <summary>A set of terms and what a selector made of it.</summary>
/// <param name="Support">Indices into <see cref="SelectionProblem.Terms"/>.</param>
/// <param name="Score">The selector's criterion. Lower is better.</param>
/// <param name="Residual">The squared residual as a share of the squared response.</param>
public sealed record ScoredSupport(IReadOnlyList<int> Support, double Score, double Residual);
