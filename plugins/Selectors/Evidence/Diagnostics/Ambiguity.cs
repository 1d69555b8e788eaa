namespace GpIdent.Plugins.Selectors;

/// <summary>The warning <c>ambiguous</c>: another equation could have made these data.</summary>
internal static class Ambiguity
{
    public static string? Of(Finding found) => found.Model.Terms.Length == 0
        ? null : FalseSeam.Of(found) ?? CloseRival(found) ?? FreeSource(found) ?? MereDescription(found) ?? Imitation(found);

    private static string? CloseRival(Finding found) => found.Rivals.FirstOrDefault(rival => !found.IsPartOfChosen(rival)
        && (found.LeadOver(rival) < Tuning.Doubt.ClearLead || FitsAsWell(found, rival)) && !Respells(found, rival)) is { } rival
        ? $"For {found.LeftSide}, the terms {found.Spell(rival.Model.Terms)} fit about as well as {found.Spell(found.Model.Terms)}. "
            + "Record a richer initial state, with more wavelengths and amplitudes, or rule terms out with dictionary.exclude."
        : null;

    // A source that varies in space and time can take the place of any term, and of any part of one.
    private static string? FreeSource(Finding found) => found.Space.BesideSource(found.Model).Any() || found.Model.Effects.Any(effect =>
        found.Space.Symbols(effect.Term) == 0 && effect.Axes > 1 << (found.Space.Rank - 1))
        ? $"For {found.LeftSide}, the varying source could stand in for a missing term, or for a part of another. "
            + "Supply the source as an input field, or state what you know with dictionary.terms and dictionary.constant."
        : null;

    // It takes two such coefficients, or one that varies in time too and may be a source in disguise.
    private static string? Imitation(Finding found)
    {
        // Modes are orthonormal, so sums of squares over weights are means over the grid.
        FittedGroup[] wild = [.. found.Fit.Where(part => part.Group.Functions.Count(along => along.Size > 1) > 1
            && Vectors.Dot(part.Weights.Span[1..], part.Weights.Span[1..])
                > Math.Pow(Tuning.Doubt.WildVariation * part.Weights.Span[0], 2))];
        return wild.Length > 1 || (wild.Any(part => part.Group.Functions[^1].Size > 1) && SourceWouldDo(found))
            ? $"For {found.LeftSide}, the variation of {string.Join(" and ", wild.Select(part => part.Group.Term))} runs along "
                + "several axes and is about as large as the mean, which lets a term imitate others, or a source. "
                + "Try dictionary.constant, or dictionary.include=1."
            : null;
    }

    // Whether a free source beside constant coefficients also leaves only noise. Without one in the dictionary, none can tell.
    private static bool SourceWouldDo(Finding found)
    {
        var (space, rows) = (found.Space, found.Chosen.Rows);
        if (Enumerable.Range(0, space.TermCount).FirstOrDefault(term => space.Symbols(term) == 0, -1) is not (>= 0 and var source))
        {
            return true;
        }

        var plain = space.Constants(Enumerable.Range(0, space.TermCount).Where(space.IsPlain).Union(found.Model.Terms).Except([source]));
        var forced = plain.With(new Workspace(space, rows, found.Model).Loose(source, Survey.SourceShape(space)));
        return !(Verdict.Reach(space, forced, rows).Rows.Misfit > PoorFit.MostMisfit(space.Rows));
    }

    // Any field without zeros obeys u_t = c(x, t)·u, and a nearly separable one needs only a few modes for it.
    private static string? MereDescription(Finding found) => !found.Model.IsConstant
        && found.Model.Terms.SelectMany(term => found.Space.Problem.Terms[term].Factors).All(factor =>
            factor.Field == found.LeftSide.Field && factor.Order == factor.OrderAlong(found.Space.Problem.Grid.Time))
        ? $"The equation for {found.LeftSide} has no space derivative, and with a varying coefficient such an equation fits almost "
            + "any smooth field, so it may only describe this one. Record a richer initial state, "
            + "or name the terms that you expect with dictionary.include."
        : null;

    // A slightly longer equation that holds just as exactly, as KdV does for a soliton that also obeys plain transport.
    private static bool FitsAsWell(Finding found, Verdict rival)
    {
        var (model, fitted) = (found.Model, found.Outcome.Untidied.Rows);

        // The deviance also charges for amplified noise, which counts against higher derivatives even where they hold exactly.
        var leavesNoMore = model.IsConstant && (rival.Rows.Misfit - fitted.Misfit) * found.Space.Rows < Tuning.Doubt.SameFit
            && rival.Residual < Math.Max(Tuning.Doubt.SameResidual * found.Chosen.Residual, Tuning.Doubt.ExactResidual);
        return model.Terms.Except(rival.Model.Terms).Any() && rival.Model.Terms.Except(model.Terms).All(found.Space.IsSimple)
            && rival.Model.Terms.Length <= model.Terms.Length + 1 && rival.Model.Width <= model.Width + 1
            && (rival.Rows.Deviance < fitted.Deviance + Tuning.Doubt.SameFit || leavesNoMore);
    }

    private static bool Respells(Finding found, Verdict rival) => Monomials(found, rival.Model).SetEquals(Monomials(found, found.Model))
        || (found.Model.Terms.Except(rival.Model.Terms).ToArray() is [_, ..] ours && ours.All(term =>
            rival.Model.Terms.Except(found.Model.Terms).Any(theirs => Respelling.AreOne(found.Space, found.Chosen.Rows, term, theirs))));

    // lap(u) and u_xx beside u_yy are one equation, and so are a flux and its two terms.
    private static HashSet<Term> Monomials(Finding found, Model model) => [.. model.Terms
        .SelectMany(at => found.Space.Problem.Terms[at] is var term && model.Varies(at)
            ? term.Fluxes.Select(flux => flux.Carried).Append(term) : [term])
        .SelectMany(term => term.Expand()?.Select(summand => summand.Term) ?? [term])];
}
