namespace GpIdent.Plugins.Selectors;

/// <summary>
/// A varying coefficient can soak up any misfit. Before one is believed, the plainer accounts are weighed:
/// constant coefficients with a difference scheme's error, or with a term from outside the dictionary.
/// </summary>
internal static class ConstantsFirst
{
    /// <param name="space">The models.</param>
    /// <param name="found">The best of them, tidied.</param>
    /// <param name="firstLook">The best constant model that the solver proposed.</param>
    /// <param name="context">The calling run.</param>
    public static Outcome Weigh(ModelSpace space, Outcome found, Verdict firstLook, RunContext context)
    {
        var isInDoubt = !found.Chosen.Model.IsConstant || found.Untidied.Rows.Misfit > Tuning.Doubt.PoorMisfit
            || found.Chosen.Model.Terms.Any(term => !space.IsSimple(term));
        return (isInDoubt && !space.HasFixedSizes ? WithOutsideTerms(space, found, firstLook, context) : null) ?? found;
    }

    private static Outcome? WithOutsideTerms(ModelSpace space, Outcome found, Verdict firstLook, RunContext context)
    {
        // A coefficient that varies in space and time at once may be following the field.
        var (outsideTerms, model) = (new OutsideTerms(space.Problem), found.Chosen.Model);
        var looksFar = found.Untidied.Rows.Misfit > Tuning.Doubt.PoorMisfit || model.Terms.Any(term => space.Problem.Terms[term].Degree > 1)
            || model.Effects.Any(effect => effect.Axes > 1 << (space.Rank - 1));
        if (space.Problem.With([.. outsideTerms.Near(), .. looksFar ? outsideTerms.Far() : []]) is not { } wider)
        {
            return null;
        }

        var wide = space.On(new ConstantProblem(wider));
        var workspace = new Workspace(wide, found.Untidied.Rows, new([]));
        int[] likely = [.. Enumerable.Range(0, wide.TermCount).Where(term => term >= space.TermCount || wide.IsSimple(term))];
        var mostThatConstantsCanDo = workspace.Deviance(workspace.Fit(wide.Constants(likely.Union(found.Chosen.Model.Terms))).Residual);
        var toBeat = found.Untidied.Cost - found.Untidied.Rows.Deviance + workspace.Deviance(found.Untidied.Residual * workspace.Energy);
        if (mostThatConstantsCanDo > toBeat)
        {
            return null;
        }

        Model[] starts = [model, firstLook.Model, .. looksFar ? [Survey.FirstLook(wide, firstLook, context).Model] : (Model[])[]];
        var best = starts.DistinctBy(start => start.Key)
            .Select(start => Descend(wide, Verdict.Reach(wide, wide.Constants(start.Terms), found.Untidied.Rows), context))
            .MinBy(verdict => verdict.Cost)!;
        var tidied = Tidying.Apply(wide, best);
        var outside = tidied.Chosen.Model.Terms.ToLookup(term => term >= space.TermCount);
        if (best.Cost > found.Untidied.Cost - (outside[true].Any() ? Tuning.Doubt.ClearLead : 0))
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
