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
        if (space.Problem.Regression.Widen() is not { } wider)
        {
            return null;
        }

        var wide = new ModelSpace(new WiderProblem(space.Problem, wider), space.Options).Blurred(space.Blur);
        var workspace = new Workspace(wide, found.Untidied.Rows, new([]));
        int[] likely = [.. Enumerable.Range(0, wide.TermCount).Where(term => term >= space.TermCount || wide.IsSimple(term))];
        var mostThatConstantsCanDo = workspace.Deviance(workspace.Fit(wide.Constants(likely.Union(found.Chosen.Model.Terms))).Residual);
        var toBeat = found.Untidied.Cost - found.Untidied.Rows.Deviance + workspace.Deviance(found.Untidied.Residual * workspace.Energy);
        if (mostThatConstantsCanDo > toBeat)
        {
            return null;
        }

        var best = ((Model[])[found.Chosen.Model, firstLook.Model]).DistinctBy(model => model.Key)
            .Select(model => Descend(wide, Verdict.Reach(wide, wide.Constants(model.Terms), found.Untidied.Rows), context))
            .MinBy(verdict => verdict.Cost)!;
        var tidied = Tidying.Apply(wide, best);
        var outside = tidied.Chosen.Model.Terms.ToLookup(term => term >= space.TermCount);
        if (best.Cost > found.Untidied.Cost - (outside[true].Any() ? Tuning.Doubt.ClearLead : 0) || !outside[false].Any())
        {
            return null;
        }

        return tidied with
        {
            Chosen = Verdict.Reach(space, space.Constants(outside[false]), best.Rows) with { Cost = best.Cost },
            Missing = [.. outside[true].Select(term => wide.Problem.Terms[term])],
        };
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
