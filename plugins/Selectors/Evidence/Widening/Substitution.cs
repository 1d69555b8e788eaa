namespace GpIdent.Plugins.Selectors;

/// <summary>
/// A model can fit well and still be a long way round: some powers that are the series of a function, or two varying coefficients that
/// are one inside a flux. This tries the short way, and leaves the rest of the model as it is.
/// </summary>
internal static class Substitution
{
    public static Outcome Try(ModelSpace space, Outcome found, RunContext context) =>
        found.Missing.Length > 0 || space.HasFixedSizes ? found : Function(space, found) ?? Flux(space, found, context) ?? found;

    private static Outcome? Function(ModelSpace space, Outcome found)
    {
        var (chosen, terms) = (found.Chosen, space.Problem.Terms);
        string[] fields = [.. chosen.Model.Terms.Except(space.Problem.Required).Select(term => OutsideTerms.BaseOf(terms[term]))
            .OfType<string>().Distinct()];
        if (fields.Length == 0 || space.Problem.Wider([.. fields.SelectMany(OutsideTerms.Functions)]) is not { } problem)
        {
            return null;
        }

        var wide = space.On(problem);
        var workspace = new Workspace(wide, chosen.Rows, chosen.Model);
        var model = workspace.Clip(chosen.Model);
        Model InPlaceOfPowers(int function)
        {
            bool IsInSeries(int term) => terms[term] is { IsMonomial: true, Order: 0 } power
                && power.Factors.All(problem.Terms[function].Factors.Contains) && (power.Degree < 2 || model.Terms.Contains(term));
            int[] series = [.. Enumerable.Range(0, terms.Count).Except(space.Problem.Required).Where(IsInSeries)];
            Model Toggle(Model from, int term) => from.Terms.Contains(term) ? from.Without(term)
                : from.With(model.Terms.Contains(term)
                    ? model.Effects.Where(effect => effect.Term == term) : wide.Constants([term]).Effects);
            var current = series.Aggregate(model, (rest, term) => rest.Without(term)).With(wide.Constants([function]).Effects);
            while (series.Select(term => Toggle(current, term)).Prepend(current).MinBy(workspace.Cost) is { } next && next != current)
            {
                current = next;
            }

            return current;
        }

        var best = Enumerable.Range(terms.Count, wide.TermCount - terms.Count).Select(InPlaceOfPowers).MinBy(workspace.Cost)!;

        // A function that only saves a term by a coincidence of the polynomial's coefficients fits a little worse.
        // One that saves none may merely follow a bias of the smoothing, and must fit far better.
        var verdict = Verdict.Reach(wide, best, chosen.Rows);
        var leeway = best.Terms.Length < model.Terms.Length ? Tuning.Doubt.SameFit : -Tuning.Price.FunctionShare * space.Rows;
        return IsClearlyAhead(space, verdict, found) && verdict.Rows.Deviance < chosen.Rows.Deviance + leeway
            ? found.Lacking(space, problem, best.Terms) : null;
    }

    private static Outcome? Flux(ModelSpace space, Outcome found, RunContext context)
    {
        var (chosen, grid) = (found.Chosen, space.Problem.Grid);
        int Find(string derivative) => chosen.Model.Terms.FirstOrDefault(term =>
            space.Problem.Terms[term].Equals(new Term(new Factor(space.Problem.LeftSide.Field, derivative))), -1);
        var laplacian =
            chosen.Model.Terms.FirstOrDefault(term => $"{space.Problem.Terms[term]}" == $"lap({space.Problem.LeftSide.Field})", -1);
        var axes = grid.Axes.SkipLast(1).Select((axis, at) => (axis.Name, At: at, Term: Math.Max(Find(axis.Name + axis.Name), laplacian)))
            .Where(axis => axis.Term >= 0).ToArray();
        if (!axes.Any(axis => chosen.Model.Effects.Any(effect => effect.VariesAlong(axis.Term, axis.At)))
            || axes.Any(axis => space.Problem.Required.Contains(axis.Term)))
        {
            return null;
        }

        var flux = new OutsideTerms(space.Problem).Flux(axes.Select(axis => axis.Name)).On(space.Problem.Space);
        if (!space.Problem.MayAdd(flux) || space.Problem.Wider([flux]) is not { } problem)
        {
            return null;
        }

        var wide = space.On(problem);
        var workspace = new Workspace(wide, chosen.Rows, chosen.Model);
        Effect[] inside =
            [.. chosen.Model.Effects.Where(effect => effect.Term == axes[0].Term).Select(effect => effect with { Term = space.TermCount })];
        int[] drifts = [.. axes.Select(axis => Find(axis.Name)).Where(term => term >= 0)];
        var rest = drifts.Concat(axes.Select(axis => axis.Term)).Aggregate(chosen.Model, (model, term) => model.Without(term)).With(inside);
        Model[] starts =
            [rest.With(wide.Constants(drifts.Intersect(space.Problem.Required)).Effects), rest.With(wide.Constants(drifts).Effects)];
        var best = starts.DistinctBy(start => start.Key)
            .Select(start => Verdict.Reach(wide, ShapeTuner.Tune(wide, workspace, start, context), chosen.Rows))
            .MinBy(verdict => verdict.Cost)!;
        return IsClearlyAhead(space, best, found) ? found.Lacking(space, problem, best.Model.Terms) : null;
    }

    // The chosen model carries the cost of the one that it was tidied from, so its own is found afresh.
    private static bool IsClearlyAhead(ModelSpace space, Verdict rival, Outcome found) =>
        rival.Cost < Verdict.Reach(space, found.Chosen.Model, found.Chosen.Rows).Cost - Tuning.Doubt.ClearLead;
}
