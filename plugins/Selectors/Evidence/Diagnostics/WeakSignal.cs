using static System.FormattableString;

namespace GpIdent.Plugins.Selectors;

/// <summary>The warning <c>weak-signal</c>: the noise leaves too much open.</summary>
internal static class WeakSignal
{
    public const string Remedy = "Record more points or less noise, or state what you know with dictionary.terms and dictionary.constant.";

    public static string? Of(Finding found, IReadOnlyList<HiddenVariation> hidden)
    {
        if (found.Model.Terms.Length == 0)
        {
            return $"No term explains {found.LeftSide} better than noise does, so there is no equation. "
                + "Check that the right field and axes were read; otherwise record a larger change, or with less noise.";
        }

        int[] doubtful = [.. found.Rivals.Where(rival => found.IsPartOfChosen(rival) && found.LeadOver(rival) < Tuning.Doubt.ClearLead)
            .SelectMany(rival => found.Model.Terms.Except(rival.Model.Terms)).Distinct().Order()];
        if (doubtful.Length > 0)
        {
            return $"In the equation for {found.LeftSide}, the data barely settle {found.Spell(doubtful)}. {Remedy}";
        }

        if (found.Outcome.BarelyVarying is var (term, axis))
        {
            return $"In the equation for {found.LeftSide}, the data barely settle that the coefficient of {found.Spell([term])} "
                + $"varies along {found.Space.Problem.Grid.Axes[axis].Name}. {Remedy}";
        }

        if (found.Chosen.Residual > Tuning.Doubt.NoisyResponse)
        {
            return Invariant($"Even after filtering, noise is {100 * Math.Sqrt(found.Chosen.Residual):F0}% of {found.LeftSide}, ")
                + $"so a term may be missing or false. {Remedy}";
        }

        return hidden.Where(variation => variation.IsWorrying).MaxBy(variation => variation.Share) is { } largest
            ? Invariant($"In the equation for {found.LeftSide}, the coefficient of {largest.Term} is given as constant, but the noise ")
                + Invariant($"could hide a variation of {100 * largest.Share:F0}% along {largest.Axis}. {Remedy}")
            : null;
    }
}
