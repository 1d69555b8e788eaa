namespace GpIdent.Plugins.Selectors;

/// <summary>
/// A varying coefficient can soak up any misfit. Before one is believed, the plainer accounts are weighed:
/// constant coefficients with a difference scheme's error, or with a term from outside the dictionary.
/// </summary>
internal static class ConstantsFirst
{
    /// <summary>
    /// Before any variation is searched for: constants that leave only noise, perhaps with terms that the dictionary may gain, or null.
    /// A search among the wrong terms is the slowest of all.
    /// </summary>
    public static Outcome? Shortcut(ModelSpace space, Verdict firstLook, RunContext context)
    {
        var near = new OutsideTerms(space.Problem).Near().ToArray();
        var isWorthIt = firstLook.Rows.Misfit > Tuning.Search.UnsettledMisfit && !space.HasFixedSizes && space.Rows >= Tuning.Search.ManyRows
            && near.Any(space.Problem.MayAdd);
        return (isWorthIt ? (bool[])[false, true] : []).Select(looksFar => Widest(space, firstLook, looksFar))
            .TakeWhile(all => all?.Verdict.Rows.Misfit < Tuning.Search.SettledMisfit)
            .Select(all => Shortest(space, all!, new(firstLook, firstLook, []), [], context))
            .FirstOrDefault(outcome => outcome is { Untidied.Rows.Misfit: < Tuning.Search.SettledMisfit });
    }

    /// <param name="space">The models.</param>
    /// <param name="found">The best of them, tidied.</param>
    /// <param name="firstLook">The best constant model that the solver proposed.</param>
    /// <param name="context">The calling run.</param>
    public static Outcome Weigh(ModelSpace space, Outcome found, Verdict firstLook, RunContext context)
    {
        var (model, isPoor) = (found.Chosen.Model, found.Untidied.Rows.Misfit > Tuning.Doubt.PoorMisfit);
        var isInDoubt = !model.IsConstant || isPoor || model.Terms.Any(term => !space.IsSimple(term));

        // A coefficient that varies in time may be following the field.
        var looksFar = isPoor || model.Terms.Any(term => space.Problem.Terms[term].Degree > 1)
            || model.Effects.Any(effect => effect.Axes >= 1 << (space.Rank - 1) && (space.Rank == 2 || !int.IsPow2(effect.Axes)));
        if (!isInDoubt || space.HasFixedSizes || Widest(space, found.Untidied, looksFar) is not { } all)
        {
            return found;
        }

        var mostThatConstantsCanDo = all.Verdict.Rows.Misfit is { } misfit ? space.Rows * RowDeviance.Of(misfit) : all.Verdict.Rows.Deviance;
        return (mostThatConstantsCanDo < found.Untidied.Cost ? Shortest(space, all, found, [model, firstLook.Model], context) : null) ?? found;
    }

    private static AllLikely? Widest(ModelSpace space, Verdict guide, bool looksFar)
    {
        var outside = new OutsideTerms(space.Problem);
        if (space.Problem.With([.. outside.Near(), .. looksFar ? outside.Far() : []]) is not { } wider)
        {
            return null;
        }

        var wide = space.On(new ConstantProblem(wider));
        var likely = Enumerable.Range(0, wide.TermCount).Where(term => term >= space.TermCount || wide.IsSimple(term)).Union(space.Problem.Required);
        return new(wide, Verdict.Reach(wide, wide.Constants(likely.Union(guide.Model.Terms)), guide.Rows));
    }

    private static Outcome? Shortest(ModelSpace space, AllLikely all, Outcome found, Model[] starts, RunContext context)
    {
        var wide = all.Space;
        var best = starts.Select(start => (Model: wide.Constants(start.Terms), found.Untidied.Rows))
            .Append((Model: Pruning.Apply(wide, all.Verdict), all.Verdict.Rows))
            .Where(start => start.Model.Terms.Length <= space.Options.MaxTerms).DistinctBy(start => start.Model.Key)
            .Select(start => Descend(wide, Verdict.Reach(wide, start.Model, start.Rows), context)).MinBy(verdict => verdict.Cost);
        if (best is null)
        {
            return null;
        }

        var tidied = Tidying.Apply(wide, best);
        var outside = tidied.Chosen.Model.Terms.ToLookup(term => term >= space.TermCount);
        if (best.Cost > found.Untidied.Cost - (outside[true].Any() ? Tuning.Doubt.ClearLead : 0) || IsSingular(wide, tidied.Chosen))
        {
            return null;
        }

        var inside = outside[false].Any() ? Verdict.Reach(space, space.Constants(outside[false]), best.Rows) with { Cost = best.Cost } : found.Chosen;
        var outcome = (tidied with { Chosen = inside }).Lacking(space, wide.Problem, outside[true]);
        return outside[false].Any() || outcome.Wanted.Length > 0 ? outcome : null;
    }

    // With a negative coefficient, u_xxt cancels u_t at one wavelength. No law does that, but it hides whatever drives that wave.
    private static bool IsSingular(ModelSpace space, Verdict constants) => constants.Model.Terms.Zip(constants.Weights)
        .Any(part => space.Problem.Terms[part.First].Factors is [{ Derivative: [not 't', _, 't'] }] && part.Second < 0);

    private static Verdict Descend(ModelSpace space, Verdict current, RunContext context)
    {
        for (var step = 0; step < Tuning.Search.ConstantSteps && current.Model.Terms.Length > 0; step++)
        {
            var origin = current;
            var next = MoveScreen.Rank(space, origin, new(space, origin.Rows, origin.Model), context).Take(Tuning.Search.MovesTried)
                .Select(move => space.Constants(origin.Model.Terms.Append(move.Added).Except([move.Dropped, -1])))
                .Where(model => model.Terms.Length <= space.Options.MaxTerms)
                .Select(model => Verdict.Reach(space, model, origin.Rows)).Prepend(origin).MinBy(verdict => verdict.Cost)!;
            if (ReferenceEquals(current = next, origin))
            {
                break;
            }
        }

        return current;
    }

    /// <summary>The dictionary's simple terms and those from outside it, all in one model.</summary>
    private sealed record AllLikely(ModelSpace Space, Verdict Verdict);
}
