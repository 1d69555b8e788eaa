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
        var isWorthIt =
            firstLook.Rows.Misfit > Tuning.Search.UnsettledMisfit && !space.HasFixedSizes && space.Rows >= Tuning.Search.ManyRows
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

        // u_xx beside u*u_xx may be the start of a series for a diffusivity that follows the field.
        Term[] terms = [.. model.Terms.Select(term => space.Problem.Terms[term])];
        var isSeries = terms.Any(term =>
            term is { IsMonomial: true, Factors: [{ Order: 0 }, { Order: > 1 } last] } && terms.Contains(new(last)));
        var isInDoubt = !model.IsConstant || isPoor || isSeries || model.Terms.Any(term => !space.IsSimple(term));

        // A coefficient that varies in time may be following the field.
        var looksFar = isPoor || terms.Any(term => term.Degree > 1)
            || model.Effects.Any(effect => effect.Axes >= 1 << (space.Rank - 1) && (space.Rank == 2 || !int.IsPow2(effect.Axes)));
        if (!isInDoubt || space.HasFixedSizes || Widest(space, found.Untidied, looksFar) is not { } all)
        {
            return found;
        }

        var mostThatConstantsCanDo =
            all.Verdict.Rows.Misfit is { } misfit ? space.Rows * RowDeviance.Of(misfit) : all.Verdict.Rows.Deviance;
        return (mostThatConstantsCanDo < found.Untidied.Cost ? Shortest(space, all, found, [model, firstLook.Model], context) : null)
            ?? found;
    }

    private static AllLikely? Widest(ModelSpace space, Verdict guide, bool looksFar)
    {
        var outside = new OutsideTerms(space.Problem);
        if (space.Problem.Wider([.. outside.Near(), .. looksFar ? outside.Far() : []]) is not { } wider)
        {
            return null;
        }

        var wide = space.On(new ConstantProblem(wider));
        var likely =
            Enumerable.Range(0, wide.TermCount).Where(term => term >= space.TermCount || wide.IsSimple(term)).Union(space.Problem.Required);
        return new(wide, Verdict.Reach(wide, wide.Constants(likely.Union(guide.Model.Terms)), guide.Rows));
    }

    private static Outcome? Shortest(ModelSpace space, AllLikely all, Outcome found, Model[] starts, RunContext context)
    {
        var wide = all.Space;
        if (Search(space, all, found.Untidied.Rows, starts, context) is not { Untidied: var best } tidied)
        {
            return null;
        }

        var outside = tidied.Chosen.Model.Terms.ToLookup(term => term >= space.TermCount);
        if (best.Cost > found.Untidied.Cost - (outside[true].Any() ? Tuning.Doubt.ClearLead : 0))
        {
            return null;
        }

        var inside = outside[false].Any()
            ? Verdict.Reach(space, space.Constants(outside[false]), best.Rows) with { Cost = best.Cost } : found.Chosen;
        var outcome = (tidied with { Chosen = inside }).Lacking(space, wide.Problem, outside[true]);
        return outside[false].Any() || outcome.Wanted.Length > 0 ? outcome : null;
    }

    // Any law stays true when it is differentiated, so terms such as u_xxt and u_tt can serve just to filter its noise.
    // Where a model without them leaves only noise, they must do far more than that.
    private static Outcome? Search(ModelSpace space, AllLikely all, RowWeights rows, Model[] starts, RunContext context)
    {
        var (wide, time) = (all.Space, space.Problem.Grid.Time);
        Outcome? From(Verdict longest, Func<int, bool> isAllowed) =>
            starts.Select(start => (Model: wide.Constants(start.Terms), Rows: rows))
            .Append((Model: Pruning.Apply(wide, longest), longest.Rows))
            .Where(start => start.Model.Terms.Length <= space.Options.MaxTerms).DistinctBy(start => start.Model.Key)
            .Select(start => Tidying.Apply(wide, Descend(wide, Verdict.Reach(wide, start.Model, start.Rows), isAllowed, context)))
            .Where(outcome => !IsSingular(wide, outcome.Chosen)).MinBy(outcome => outcome.Untidied.Cost);

        var order = Math.Max(space.Problem.LeftSide.OrderAlong(time), 1);
        bool IsExplicit(int term) =>
            term < space.TermCount || wide.Problem.Terms[term].Factors.All(factor => factor.OrderAlong(time) < order);
        var plain = From(Verdict.Reach(wide, wide.Constants(all.Verdict.Model.Terms.Where(IsExplicit)), rows), IsExplicit);
        var left = plain?.Untidied.Rows.Misfit;
        bool GainsTooLittle(Verdict other) => left < PoorFit.MostMisfit(space.Rows) && other.Rows.Misfit > Tuning.Search.SteepFall * left;
        return GainsTooLittle(all.Verdict) || From(all.Verdict, _ => true) is not { } mixed
            || GainsTooLittle(mixed.Untidied) || mixed.Untidied.Cost > plain?.Untidied.Cost ? plain : mixed;
    }

    // With a negative coefficient, u_xxt cancels u_t at one wavelength. No law does that, but it hides whatever drives that wave.
    private static bool IsSingular(ModelSpace space, Verdict constants) => constants.Model.Terms.Zip(constants.Weights)
        .Any(part => space.Problem.Terms[part.First].Factors is [{ Derivative: [not 't', _, 't'] }] && part.Second < 0);

    private static Verdict Descend(ModelSpace space, Verdict current, Func<int, bool> isAllowed, RunContext context)
    {
        for (var step = 0; step < Tuning.Search.ConstantSteps && current.Model.Terms.Length > 0; step++)
        {
            var origin = current;
            var next = MoveScreen.Rank(space, origin, new(space, origin.Rows, origin.Model), context)
                .Where(move => move.Added < 0 || isAllowed(move.Added)).Take(Tuning.Search.MovesTried)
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
