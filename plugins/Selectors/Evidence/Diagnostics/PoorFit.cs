using static System.FormattableString;

namespace GpIdent.Plugins.Selectors;

/// <summary>The warning <c>poor-fit</c>: the dictionary lacks something.</summary>
internal static class PoorFit
{
    private const string Remedy = "A true term may be missing: raise dictionary.maxDerivative or dictionary.maxDegree";

    public static string? Of(Finding found)
    {
        if (found.Outcome.Missing is { Length: > 0 } missing)
        {
            return $"The equation for {found.LeftSide} lacks {string.Join(" and ", missing.AsEnumerable())}, from outside the dictionary. "
                + $"With that, it fits better than any model inside it. {Advice(missing[0])}";
        }

        if (found.Outcome.Untidied.Rows.Misfit is { } misfit && misfit > MostMisfit(found.Space.Rows))
        {
            return Invariant($"The equation for {found.LeftSide} leaves a residual {Math.Sqrt(misfit):0.#} times the noise. {Remedy}")
                + (found.LeftSide.Order == 1 ? ", or try --time-order 2" : "") + ". Otherwise check the axes and their boundaries.";
        }

        return found.Model.Terms.Count(found.Model.Varies) > Tuning.Doubt.MostVaryingTerms
            ? $"The equation for {found.LeftSide} fits only by letting many coefficients vary, as a wrong equation can. {Remedy}, "
                + "or check it with gpident predict."
            : null;
    }

    /// <summary>A mean of n squared standard errors has the variance 2/n.</summary>
    public static double MostMisfit(double rows) => Tuning.Doubt.PoorMisfit + (Tuning.Doubt.ChanceErrors * Math.Sqrt(2 / rows));

    private static string Advice(Term term) => term.Factors[^1] is { Derivative: "tt" }
        ? "Try --time-order 2."
        : $"Add it with dictionary.include={term}, or let the dictionary grow with dictionary.widen=all.";
}
