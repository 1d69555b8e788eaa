using static System.FormattableString;

namespace GpIdent.Plugins.Selectors;

/// <summary>Looks for reasons to doubt a chosen model, and warns of each.</summary>
/// <param name="space">The models.</param>
/// <param name="chosen">The chosen model.</param>
/// <param name="untidied">The same before its negligible parts were left out.</param>
/// <param name="rivals">The other models, cheapest first.</param>
/// <param name="fit">The chosen model's coefficients.</param>
/// <param name="context">Takes the warnings.</param>
internal sealed class Diagnosis(ModelSpace space, Verdict chosen, Verdict untidied, Verdict[] rivals, FittedGroup[] fit, RunContext context)
{
    // Odds of about 400 to 1, since the noise model is only approximate.
    private const double ClearLead = 12;
    private const double MostSpellingAllowance = 6;
    private const double SameFit = 4;
    private const double VagueCoefficient = 0.25;
    private const double WildVariation = 0.8;
    private const double NoisyResponse = 0.05;
    private const int MostVaryingTerms = 4;

    private Factor LeftSide => space.Problem.LeftSide;

    private double Rows => space.Problem.System.Unscaled.IndependentRows;

    public void Report()
    {
        CheckFit();
        if (chosen.Model.Terms.Length == 0)
        {
            context.Warn("weak-signal", $"No term explains {LeftSide} better than noise does, so there is no equation. "
                + "Check that the right field and axes were read; otherwise record a larger change, or with less noise.");
            return;
        }

        CheckRivals();
        CheckSignal();
    }

    private void CheckFit()
    {
        if (untidied.Rows.Misfit is { } misfit && misfit > 1.25 + (5 * Math.Sqrt(2 / Rows)))
        {
            context.Warn("poor-fit", Invariant($"The equation for {LeftSide} leaves a residual {Math.Sqrt(misfit):0.#} times the noise. ")
                + "A true term may be missing: raise dictionary.maxDerivative or dictionary.maxDegree, or try --time-order 2. "
                + "Otherwise check the axes and their boundaries, and whether neighbouring points share their noise.");
        }
        else if (chosen.Model.Terms.Count(term => chosen.Model.ColumnsOf(term).Count > 1) > MostVaryingTerms)
        {
            context.Warn("poor-fit", $"The equation for {LeftSide} fits only by letting many coefficients vary, as a wrong equation can. "
                + "A true term may be missing: raise dictionary.maxDerivative or dictionary.maxDegree, or check it with gpident predict.");
        }
    }

    private void CheckRivals()
    {
        if (rivals.FirstOrDefault(rival => !IsPartOfChosen(rival) && (Lead(rival) < ClearLead || FitsAsWell(rival))) is { } rival)
        {
            context.Warn("ambiguous", $"For {LeftSide}, the terms {Spell(rival.Model.Terms)} "
                + $"fit about as well as {Spell(chosen.Model.Terms)}. "
                + "Record a richer initial state, with more wavelengths and amplitudes, or rule terms out with dictionary.exclude.");
        }
        else if (space.BesideSource(chosen.Model).Select(effect => effect.Term).Distinct().ToArray() is { Length: > 0 } varying)
        {
            context.Warn("ambiguous", $"For {LeftSide}, the varying source could stand in for the variation of {Spell(varying)}. "
                + "List the terms known to be constant in dictionary.constant, or supply the source as an input field.");
        }
        else if (chosen.Model.Terms.Where((_, index) => IsWild(fit[index])).ToArray() is { Length: > 1 } wild)
        {
            context.Warn("ambiguous", $"For {LeftSide}, the coefficients of {Spell(wild)} vary about as much as their means, "
                + "which lets terms imitate others, or a source. Try dictionary.constant, or dictionary.include=1.");
        }
        else if (MerelyDescribes())
        {
            context.Warn("ambiguous", $"The equation for {LeftSide} has no space derivative, and with a varying coefficient such an "
                + "equation fits almost any smooth field, so it may only describe this one. Record a richer initial state, "
                + "or name the terms that you expect with dictionary.include.");
        }
    }

    private void CheckSignal()
    {
        int[] doubtful = [.. rivals.Where(rival => IsPartOfChosen(rival) && Lead(rival) < ClearLead)
            .SelectMany(rival => chosen.Model.Terms.Except(rival.Model.Terms))
            .Union(chosen.Model.Terms.Where((_, index) => RelativeError(fit[index]) > VagueCoefficient)).Order()];
        if (doubtful.Length > 0)
        {
            context.Warn("weak-signal", $"In the equation for {LeftSide}, the data barely settle {Spell(doubtful)}. "
                + "Record more points or less noise, or state what you know with dictionary.terms and dictionary.constant.");
        }
        else if (chosen.Residual > NoisyResponse && chosen.Rows.Misfit < 1.5)
        {
            context.Warn("weak-signal", Invariant($"Even after filtering, noise is {100 * Math.Sqrt(chosen.Residual):F0}% of {LeftSide}, ")
                + "so a term may be missing or false. Record more points or less noise, or state what you know with dictionary.terms.");
        }
    }

    // Modes are orthonormal, so sums of squares over weights are means over the grid.
    private static double RelativeError(FittedGroup part)
    {
        var variance = Enumerable.Range(0, part.Weights.Length).Sum(i => part.Covariance.Span[i * (part.Weights.Length + 1)]);
        return Math.Sqrt(variance / Vectors.Dot(part.Weights.Span, part.Weights.Span));
    }

    private static bool IsWild(FittedGroup part) =>
        Vectors.Dot(part.Weights.Span[1..], part.Weights.Span[1..]) > WildVariation * WildVariation * Math.Pow(part.Weights.Span[0], 2);

    // Any field without zeros obeys u_t = c(x, t)·u, and a nearly separable one needs only a few modes for it.
    private bool MerelyDescribes() => chosen.Model.Terms.All(term => space.Problem.Terms[term].Factors.All(factor =>
            factor.Field == LeftSide.Field && factor.Order == factor.OrderAlong(space.Problem.Grid.Time)))
        && chosen.Model.Width > chosen.Model.Terms.Length;

    private bool IsPartOfChosen(Verdict rival) => !rival.Model.Terms.Except(chosen.Model.Terms).Any();

    // A shorter spelling breaks ties, but is no reason to be sure.
    private double Lead(Verdict rival) => rival.Cost - chosen.Cost
        - Math.Clamp(rival.Model.Terms.Sum(space.SpellingPrice) - chosen.Model.Terms.Sum(space.SpellingPrice), 0, MostSpellingAllowance);

    // A slightly longer equation that holds just as exactly, as KdV does for a soliton that also obeys plain transport.
    private bool FitsAsWell(Verdict rival) => chosen.Model.Terms.Except(rival.Model.Terms).Any()
        && rival.Model.Terms.Length <= chosen.Model.Terms.Length + 1 && rival.Model.Width <= chosen.Model.Width + 1
        && rival.Model.Terms.Except(chosen.Model.Terms).All(space.IsSimple)
        && (rival.Rows.Deviance < untidied.Rows.Deviance + SameFit || LeavesNoMore(rival));

    // The deviance also charges for amplified noise, which counts against higher derivatives even where they hold exactly.
    private bool LeavesNoMore(Verdict rival) => chosen.Model.Width == chosen.Model.Terms.Length
        && (rival.Rows.Misfit - untidied.Rows.Misfit) * Rows < SameFit && rival.Residual < Math.Max(3 * chosen.Residual, 1e-8);

    private string Spell(int[] terms) => string.Join(", ", terms.Select(term => space.Problem.Terms[term]));
}
