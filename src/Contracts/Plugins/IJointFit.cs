namespace GpIdent;

/// <summary>Fits fields and their equations together, to values that were measured at any points.</summary>
public interface IJointFit
{
    /// <summary>Fits the laws that are worth weighing, short and long.</summary>
    /// <exception cref="InputException">The observations are too few for the method.</exception>
    JointSolution Fit(JointProblem problem, RunContext context);

    /// <summary>The fields that obey a known law and pass closest to some observations.</summary>
    /// <exception cref="InputException">The observations are too few for the method.</exception>
    Reconstruction Reconstruct(Observations observations, Identification law, RunContext context);
}

/// <summary>What a joint fit is asked, and its way to the pipeline's solver.</summary>
public abstract class JointProblem
{
    /// <summary>What was measured.</summary>
    public abstract Observations Observations { get; }

    /// <summary>The time derivative that each equation explains.</summary>
    public abstract IReadOnlyList<Factor> LeftSides { get; }

    /// <summary>The dictionary.</summary>
    public abstract IReadOnlyList<Term> Terms { get; }

    /// <summary>The terms that the user wants in every equation, as indices into <see cref="Terms"/>.</summary>
    public abstract IReadOnlyList<int> Required { get; }

    /// <summary>The most functions that a term's coefficient may be built from along an axis. 1 means constant.</summary>
    public abstract int MostFunctions(int term, int axis);

    /// <summary>Runs the pipeline's solver on a regression that has a group for each of <see cref="Terms"/>.</summary>
    public abstract IReadOnlyList<Candidate> Solve(NormalEquations equations);
}

/// <summary>A joint fit's answer: laws to choose from, and the means to finish the chosen one.</summary>
public abstract class JointSolution
{
    /// <summary>The laws that were fitted, at least one.</summary>
    public abstract IReadOnlyList<FittedLaw> Laws { get; }

    /// <summary>
    /// The result for one of <see cref="Laws"/>: its equations with their error bars, on the grid of its
    /// <see cref="Identification.Reconstruction"/>, and the <see cref="Identification.Noise"/>. The host adds the rest.
    /// </summary>
    public abstract Identification Finish(int law, RunContext context);
}

/// <summary>Equations for all fields, fitted together.</summary>
/// <param name="Equations">For each left side, its terms and what they leave.</param>
/// <param name="Deviance">Minus twice the logarithm of the evidence, up to a constant that all laws of a run share.</param>
/// <param name="Pattern">The share of the signal that the law leaves as a pattern. It is 0 if the law leaves only noise.</param>
/// <param name="Signal">The deviance that leaving the whole signal would add.</param>
public sealed record FittedLaw(IReadOnlyList<Rung> Equations, double Deviance, double Pattern, double Signal)
{
    /// <summary>The number of axes along which a coefficient varies, summed over all terms.</summary>
    public int Variations { get; init; }

    /// <summary>The number of boundary values that the law leaves free beyond the two of diffusion, summed over the open axes.</summary>
    public int ExtraBoundaryValues { get; init; }

    /// <summary>The number of fixed sensors that were given offsets.</summary>
    public int Sensors { get; init; }

    /// <summary>The root mean square of the offsets that this law needs them to have, as a share of the signal.</summary>
    public double Offsets { get; init; }

    /// <summary>The largest standard error of a coefficient, as a share of its size. It is 0 if the fit does not say.</summary>
    public double Uncertainty { get; init; }
}
