namespace GpIdent.Plugins.Selectors;

/// <summary>
/// A varying coefficient can soak up any misfit. Before one is believed, the plainer accounts are weighed:
/// constant coefficients with a difference scheme's error, or with a term from outside the dictionary.
/// </summary>
internal static class ConstantsFirst
{
    /// <summary>
    /// Before any variation is searched for: terms that the dictionary may gain and with which constants leave only noise, or null.
    /// A search among the wrong terms is the slowest of all.
    /// </summary>
    public static Outcome? Shortcut(ModelSpace space, Verdict firstLook, RunContext context)
    {
        var outside = new OutsideTerms(space.Problem);
        if (!(firstLook.Rows.Misfit > Tuning.Search.UnsettledMisfit) || space.HasFixedSizes || space.Rows < Tuning.Search.ManyRows
            || !outside.Near().Any(space.Problem.MayAdd) || space.Problem.With([.. outside.Near()]) is not { } wider)
        {
            return null;
        }

        var wide = space.On(new ConstantProblem(wider));
        var isWithinReach = Verdict.Reach(wide, AllLikely(space, wide, firstLook.Model), firstLook.Rows).Rows.Misfit < Tuning.Search.SettledMisfit;
        return (isWithinReach ? (bool[])[false, true] : [])
            .Select(looksFar => WithOutsideTerms(space, new(firstLook, firstLook, []), firstLook, looksFar, context))
            .FirstOrDefault(outcome => outcome is { Wanted.Length: > 0, Untidied.Rows.Misfit: < Tuning.Search.SettledMisfit });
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
        return (isInDoubt && !space.HasFixedSizes ? WithOutsideTerms(space, found, firstLook, looksFar, context) : null) ?? found;
    }

    private static Model AllLikely(ModelSpace space, ModelSpace wide, Model model) =>
        wide.Constants(Enumerable.Range(0, wide.TermCount).Where(term => term >= space.TermCount || wide.IsSimple(term)).Union(model.Terms));

    private static Outcome? WithOutsideTerms(ModelSpace space, Outcome found, Verdict firstLook, bool looksFar, RunContext context)
    {
        var (outsideTerms, model) = (new OutsideTerms(space.Problem), found.Chosen.Model);
        if (space.Problem.With([.. outsideTerms.Near(), .. looksFar ? outsideTerms.Far() : []]) is not { } wider)
        {
            return null;
        }

        var wide = space.On(new ConstantProblem(wider));
        var workspace = new Workspace(wide, found.Untidied.Rows, new([]));
        var mostThatConstantsCanDo = workspace.Deviance(workspace.Fit(AllLikely(space, wide, model)).Residual);
        var toBeat = found.Untidied.Cost - found.Untidied.Rows.Deviance + workspace.Deviance(found.Untidied.Residual * workspace.Energy);
        if (mostThatConstantsCanDo > toBeat)
        {
            return null;
        }

        Model[] starts = [model, firstLook.Model, Survey.FirstLook(wide, firstLook, context).Model];
        var best = starts.DistinctBy(start => start.Key)
            .Select(start => Descend(wide, Verdict.Reach(wide, wide.Constants(start.Terms), found.Untidied.Rows), context))
            .MinBy(verdict => verdict.Cost)!;
        var tidied = Tidying.Apply(wide, best);
        var outside = tidied.Chosen.Model.Terms.ToLookup(term => term >= space.TermCount);
        if (best.Cost > found.Untidied.Cost - (outside[true].Any() ? Tuning.Doubt.ClearLead : 0) || tidied.Chosen.Model.Terms.Length == 0)
        {
            return null;
        }

        var inside = outside[false].Any() ? Verdict.Reach(space, space.Constants(outside[false]), best.Rows) with { Cost = best.Cost } : found.Chosen;
        return (tidied with { Chosen = inside }).Lacking(space, wider, outside[true]);
    }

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
}
