using System.Diagnostics.CodeAnalysis;

namespace GpIdent;

/// <summary>One field's equation.</summary>
/// <param name="LeftSide">What is explained, such as <c>u_t</c>.</param>
/// <param name="Terms">The right-hand side, in monomials wherever that can be done. Empty if the data support no equation.</param>
public sealed record Equation(Factor LeftSide, IReadOnlyList<EquationTerm> Terms)
{
    /// <summary>The same right-hand side as it was fitted, with <c>lap(u)</c> and <c>flux(u_x)</c> whole. By default the terms.</summary>
    [AllowNull]
    public IReadOnlyList<EquationTerm> Compact { get => field ?? Terms; init; }

    /// <summary>The capitals that were fitted. The terms that hold them have these values too.</summary>
    public IReadOnlyList<FittedConstant> Constants { get; init; } = [];

    /// <summary>The models that the selector weighed, this one included.</summary>
    public IReadOnlyList<Rival> Rivals { get; init; } = [];

    /// <summary>The best model of each size, shortest first. Empty where the route makes none.</summary>
    public IReadOnlyList<Rung> Ladder { get; init; } = [];

    /// <summary>The solver's iterations over all its candidates.</summary>
    public int Iterations { get; init; }
}

/// <summary>A term with its coefficient.</summary>
/// <param name="Term">The term.</param>
/// <param name="Coefficient">Its coefficient on the grid. This is what is saved and simulated.</param>
public sealed record EquationTerm(Term Term, Coefficient Coefficient)
{
    /// <summary>A closed form that lies within the coefficient's error band, in the syntax of problem files.</summary>
    public string? Formula { get; init; }

    /// <summary>The number of basis functions along each axis.</summary>
    public IReadOnlyList<int> BasisSizes { get; init; } = [];

    /// <summary>The weights of the basis functions, in the order of a <see cref="Group"/>'s columns.</summary>
    public ReadOnlyMemory<double> BasisWeights { get; init; }
}

/// <summary>A constant inside a term, such as K in <c>u/(K+u)</c>.</summary>
/// <param name="Name">The capital.</param>
/// <param name="Value">Its fitted value.</param>
/// <param name="StandardError">Its standard error, with the coefficients free.</param>
public sealed record FittedConstant(string Name, double Value, double StandardError);

/// <summary>A model that a selector weighed.</summary>
/// <param name="Terms">Its terms.</param>
/// <param name="Score">The selector's criterion. Lower is better.</param>
/// <param name="Residual">Its squared residual as a share of the squared response.</param>
/// <param name="IsChosen">Whether it is the model of the result.</param>
public sealed record Rival(IReadOnlyList<Term> Terms, double Score, double Residual, bool IsChosen);
