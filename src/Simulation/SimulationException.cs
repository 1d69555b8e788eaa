namespace GpIdent.Simulation;

/// <summary>Why a simulation could not go on.</summary>
public enum SimulationFailure
{
    /// <summary>The solution grew without bound, or stopped being a number.</summary>
    BlowUp,

    /// <summary>The equations amplify short waves without limit, as the backward heat equation does.</summary>
    IllPosed,

    /// <summary>The equations need more steps than the work limit allows.</summary>
    TooMuchWork,
}

/// <summary>A simulation stopped before its end. The message gives the time and the cause.</summary>
public sealed class SimulationException : Exception
{
    internal SimulationException(SimulationFailure failure, double time, FormattableString what, string why)
        : base($"{FormattableString.Invariant(what)} {why}.") => (Failure, Time) = (failure, time);

    /// <summary>The kind of cause.</summary>
    public SimulationFailure Failure { get; }

    /// <summary>How far the simulation came.</summary>
    public double Time { get; }
}
