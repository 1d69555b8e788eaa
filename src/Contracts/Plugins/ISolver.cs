namespace GpIdent;

/// <summary>Proposes sets of terms that explain a left-hand side.</summary>
public interface ISolver
{
    /// <summary>Finds candidates, sparsest first.</summary>
    IReadOnlyList<Candidate> Solve(GroupedSystem system, RunContext context);
}

/// <summary>A set of groups that a solver proposes.</summary>
/// <param name="Support">Distinct group indices.</param>
/// <param name="Residual">The squared residual of their fit, as a share of the squared response.</param>
public sealed record Candidate(IReadOnlyList<int> Support, double Residual)
{
    /// <summary>How many iterations the solver spent on it.</summary>
    public int Iterations { get; init; }
}
