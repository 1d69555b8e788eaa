namespace GpIdent.Plugins.Selectors;

/// <summary>Takes out terms and variations that are real but negligible, such as the error of the scheme that made the data.</summary>
internal static class Tidying
{
    public static Outcome Apply(ModelSpace space, Verdict best)
    {
        var workspace = new Workspace(space, best.Rows, best.Model);
        var model = workspace.Clip(best.Model);
        var (start, allowance) = (workspace.Fit(model).Residual, Math.Pow(space.Options.Negligible / 100, 2) * workspace.Energy);
        var isChanged = false;
        while (Simplifications(space, model, workspace.Fit(model).Weights)
            .Select(step => (step.Model, Rise: workspace.Fit(step.Model).Residual - start, step.Leeway))
            .Where(step => step.Rise < allowance * step.Leeway * step.Leeway).OrderBy(step => step.Model.Terms.Length)
            .ThenBy(step => step.Rise)
            .FirstOrDefault() is { Model: not null } next)
        {
            (model, isChanged, start) = (next.Model, true, next.Leeway > 1 ? start + next.Rise : start);
        }

        // What was negligible does not count against the model.
        return new(isChanged ? Verdict.Reach(space, model, best.Rows) with { Cost = best.Cost } : best, best,
            [.. best.Model.Terms.Except(model.Terms).Select(term => space.Problem.Terms[term])]);
    }

    /// <summary>
    /// The order in the grid's steps at which a difference scheme would add a term to its parent, or 0 if it is too large for that.
    /// A scheme adds higher derivatives of the same fields, smaller by a step for each. One in time counts as two in space.
    /// </summary>
    public static int SchemeOrder(Grid grid, (Term Term, double Size) error, (Term Term, double Size) parent)
    {
        int InTime(Term term) => term.Factors.Sum(factor => factor.OrderAlong(grid.Time));
        var inTime = InTime(error.Term) - InTime(parent.Term);
        var inSpace = error.Term.Order - parent.Term.Order - inTime;
        var scale = Math.Pow(grid.Axes.SkipLast(1).Max(axis => axis.Step), inSpace) * Math.Pow(grid.Time.Step, inTime);
        return parent.Term.Order > 0 && error.Term.IsMonomial && inSpace >= 0 && inTime >= 0
            && parent.Term.Factors.Take(parent.Term.Degree).Select(factor => factor.Field)
            .SequenceEqual(error.Term.Factors.Select(factor => factor.Field))
            && Math.Abs(error.Size) < Tuning.Tidy.LargestSchemeFactor * Math.Abs(parent.Size) * scale
                ? inSpace + (2 * inTime) : 0;
    }

    private static IEnumerable<(Model Model, double Leeway)> Simplifications(ModelSpace space, Model model, double[] weights)
    {
        var parts = Verdict.Split(space.GroupsOf(model), weights);
        double Power(Func<Effect, bool> counts) => model.Effects.Select((effect, index) =>
            counts(effect) ? Vectors.Dot(parts[index].Weights.Span, parts[index].Weights.Span) : 0).Sum();

        (Term, double) Sized(int term) => (space.Problem.Terms[term], weights[model.ColumnsOf(term).Start]);
        (Term, double)[] parents = [(new(space.Problem.LeftSide), 1), .. model.Terms.Select(Sized)];
        foreach (var term in model.Terms)
        {
            if (model.Terms.Length > 1 && !space.Problem.Required.Contains(term))
            {
                var order = parents.Max(parent => SchemeOrder(space.Problem.Grid, Sized(term), parent));
                yield return (model.Without(term), Math.Pow(Tuning.Tidy.SchemeLeeway, Math.Min(order, 2)));
            }

            foreach (var axis in Enumerable.Range(0, space.Rank).Where(axis => !space.IsFixed(term, 1 << axis)))
            {
                bool VariesAlong(Effect effect) => effect.VariesAlong(term, axis);
                if (model.Effects.Any(VariesAlong)
                    && Power(VariesAlong) < Math.Pow(Tuning.Tidy.SlightVariation, 2) * Power(effect => effect.Term == term))
                {
                    yield return (model.WithoutVariation(term, axis), 1);
                }
            }
        }
    }
}
