namespace GpIdent;

/// <summary>Decides what a row of the feature system is: a grid point, a test function, or something else.</summary>
public interface IForm
{
    /// <summary>Builds one regression for each left-hand side, in their order.</summary>
    /// <exception cref="InputException">The data are too few for the form.</exception>
    IReadOnlyList<Regression> Build(FormInput input, RunContext context);
}

/// <summary>What a form makes its rows from.</summary>
/// <param name="Trajectory">The recording.</param>
/// <param name="Derivatives">Its denoised derivatives.</param>
/// <param name="LeftSides">The time derivative that each equation explains.</param>
/// <param name="Terms">The dictionary of terms that may explain them.</param>
public sealed record FormInput(Trajectory Trajectory, Derivatives Derivatives, IReadOnlyList<Factor> LeftSides, IReadOnlyList<Term> Terms);
