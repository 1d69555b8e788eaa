namespace GpIdent.Plugins.Selectors;

/// <summary>Takes out terms and variations that are real but negligible, such as the error of the solver that made the data.</summary>
internal static class Tidying
{
    // A variation beyond this share of its coefficient is worth knowing even if its term is a weak one.
    private const double SlightVariation = 0.05;
    private const double GridSizedLeeway = 4;

    public static Verdict Apply(ModelSpace space, Verdict best, RunContext context)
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

        if (best.Model.Terms.Except(model.Terms).Select(term => space.Problem.Terms[term]).ToArray() is { Length: > 0 } dropped)
        {
            context.Record("selector.negligible",
                $"left out of {space.Problem.LeftSide} as real but negligible: {string.Join(", ", dropped.AsEnumerable())}");
        }

        // What was negligible does not count against the model.
        return isChanged ? Verdict.Reach(space, model, best.Rows) with { Cost = best.Cost } : best;
    }

    /// <summary>Whether a rival is the tidied model with terms that were, or would be, left out again.</summary>
    public static bool AddsOnlyTrifles(Verdict chosen, Verdict untidied, Verdict rival) =>
        !chosen.Model.Terms.Except(rival.Model.Terms).Any() && chosen.Model.Key != untidied.Model.Key;

    // A difference scheme adds to each term higher derivatives of it, smaller by powers of the grid's step.
    private static bool IsGridSized(ModelSpace space, Model model, double[] weights, int term)
    {
        var (terms, step) = (space.Problem.Terms, space.Problem.Grid.Axes.Where(axis => !axis.IsTime).Max(axis => axis.Step));
        double Mean(int of) => Math.Abs(weights[model.ColumnsOf(of).Start]);
        return model.Terms.Any(parent => terms[parent].Order > 0 && terms[parent].Order < terms[term].Order
            && terms[parent].Factors.Select(factor => factor.Field).SequenceEqual(terms[term].Factors.Select(factor => factor.Field))
            && Mean(term) < 0.6 * Mean(parent) * Math.Pow(step, terms[term].Order - terms[parent].Order));
    }

    private static IEnumerable<(Model Model, double Leeway)> Simplifications(ModelSpace space, Model model, double[] weights)
    {
        var parts = Verdict.Split(space.GroupsOf(model), weights);
        double Power(Func<Effect, bool> counts) =>
            model.Effects.Select((effect, index) =>
                counts(effect) ? Vectors.Dot(parts[index].Weights.Span, parts[index].Weights.Span) : 0).Sum();

        foreach (var term in model.Terms)
        {
            if (model.Terms.Length > 1 && !space.Problem.Required.Contains(term))
            {
                yield return (model.Without(term), IsGridSized(space, model, weights, term) ? GridSizedLeeway : 1);
            }

            foreach (var axis in Enumerable.Range(0, space.Rank).Where(axis => !space.IsFixed(term, 1 << axis)))
            {
                bool VariesAlong(Effect effect) => effect.Term == term && effect.Bands[axis].First > 0;
                if (model.Effects.Any(VariesAlong)
                    && Power(VariesAlong) < SlightVariation * SlightVariation * Power(effect => effect.Term == term))
                {
                    yield return (new(model.Effects.Where(effect => !VariesAlong(effect))), 1);
                }
            }
        }
    }
}
