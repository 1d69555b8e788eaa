namespace GpIdent;

/// <summary>Ranks the laws of a joint fit. The best of each size make the ladder, and the best of all leads.</summary>
public interface ILawSelector
{
    /// <summary>A score for each law, in their order. Lower is better, and a lead of less than 12 is reported as ambiguous.</summary>
    IReadOnlyList<double> Score(IReadOnlyList<FittedLaw> laws, RunContext context);
}
