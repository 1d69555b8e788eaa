namespace GpIdent.Plugins.Selectors;

/// <summary>What a search came to.</summary>
/// <param name="Chosen">The model to report. It keeps the cost of the one that it was made from.</param>
/// <param name="Untidied">The same with all that was left out of it. Its misfit is the one to judge.</param>
/// <param name="Negligible">The terms that were left out as real but negligible.</param>
internal sealed record Outcome(Verdict Chosen, Verdict Untidied, Term[] Negligible)
{
    /// <summary>Terms outside the dictionary that the data call for.</summary>
    public Term[] Missing { get; init; } = [];

    /// <summary>A variation that only just pays for itself, if there is one.</summary>
    public (int Term, int Axis)? BarelyVarying { get; init; }
}
