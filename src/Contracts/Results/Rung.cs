namespace GpIdent;

/// <summary>The best model of one size: a step on an equation's ladder of laws.</summary>
/// <param name="Terms">Its terms.</param>
/// <param name="Unexplained">The root mean square of what it leaves of the measured values, as a share of their spread.</param>
public sealed record Rung(IReadOnlyList<RungTerm> Terms, double Unexplained)
{
    /// <summary>Whether it is the model of the result.</summary>
    public bool IsChosen { get; init; }

    /// <summary>Whether it can be stepped forward in time. A diffusivity that goes negative cannot.</summary>
    public bool IsWellPosed { get; init; } = true;
}

/// <summary>A term of a <see cref="Rung"/>.</summary>
/// <param name="Term">The term.</param>
/// <param name="Typical">The median of its coefficient, in the data's units.</param>
/// <param name="Varies">Whether the coefficient varies.</param>
public sealed record RungTerm(Term Term, double Typical, bool Varies);
