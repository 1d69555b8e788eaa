namespace GpIdent;

/// <summary>Estimates the derivatives of noisy fields, and says where they can be trusted.</summary>
public interface IDifferentiator
{
    /// <summary>Prepares the derivatives that a run needs.</summary>
    /// <param name="trajectory">The recording.</param>
    /// <param name="factors">Everything that will be read, the undifferentiated fields and time derivatives included.</param>
    /// <param name="context">The calling run.</param>
    /// <exception cref="InputException">An axis is too short for the method.</exception>
    Derivatives Differentiate(Trajectory trajectory, IReadOnlyList<Factor> factors, RunContext context);
}
