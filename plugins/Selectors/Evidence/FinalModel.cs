namespace GpIdent.Plugins.Selectors;

/// <summary>Fits the chosen model for the last time, and finds the covariance of its weights.</summary>
internal static class FinalModel
{
    // The prior on means only served to compare models. The answer should not be shrunk by it.
    private const double FlatBreadth = 1e12;

    public static FittedGroup[] Fit(ModelSpace space, Verdict chosen, RunContext context)
    {
        if (space.Blur > 1)
        {
            space = space.Blurred(1);
            chosen = Sharpen(space, Verdict.Reach(space, chosen.Model, chosen.Rows), context);
        }

        // The data say little at open ends, so how a coefficient runs out there follows from which modes describe the rest best.
        foreach (var axis in Enumerable.Range(0, space.Rank).Where(axis => !space.Problem.Grid.Axes[axis].IsPeriodic))
        {
            if (chosen.Model.Effects.Any(effect => effect.Bands[axis].End > 2))
            {
                ModelSpace[] others = [space.WithEnds(axis, ModeEnds.Level), space.WithEnds(axis, ModeEnds.Curved)];
                var start = chosen;
                (space, chosen) = others.Zip(context.Map(others.Length, index => Sharpen(others[index], start, context)))
                    .Prepend((First: space, Second: chosen)).MinBy(option => option.Second.Cost);
            }
        }

        // The profiles sharpen once their product is allowed, so it is formed twice.
        if (ProfileProduct.Renew(space, chosen) is var multiplied && multiplied.Width > chosen.Model.Width)
        {
            chosen = Sharpen(space, chosen with { Model = multiplied }, context);
            chosen = chosen with { Model = ProfileProduct.Renew(space, chosen) };
        }

        var (model, regression) = (chosen.Model, space.Problem.Regression);
        var verdict = Verdict.Reach(space, model, chosen.Rows, rounds: 5, FlatBreadth);
        var (groups, size) = (space.GroupsOf(model), model.Width);
        var posterior = new Posterior(space, model, ModelSystem.Of(regression.Assemble(groups, verdict.Rows)), 1, FlatBreadth);
        var covariance = Cholesky.Inverse(posterior.Factor, size);
        if (regression.MomentCovariance(Verdict.Split(groups, verdict.Weights), verdict.Rows) is { } spread)
        {
            for (var i = 0; i < size; i++)
            {
                spread[i * (size + 1)] += posterior.Ridges[i];
            }

            var inverse = new MatrixView(covariance, size, size);
            covariance = MatrixProduct.Of(new(MatrixProduct.Of(inverse, new(spread, size, size)), size, size), inverse);
        }

        foreach (var term in model.Terms.Where(term => model.ColumnsOf(term).Count > 1))
        {
            var modes = space.Problem.Grid.Axes.Select((axis, index) =>
                (axis.Name, Count: model.Effects.Where(effect => effect.Term == term).Max(effect => effect.Bands[index].End)));
            context.Record("basis.sizes", $"{space.Problem.Terms[term]} in {space.Problem.LeftSide} varies with "
                + string.Join(" and ", modes.Where(along => along.Count > 1).Select(along => $"{along.Count} modes along {along.Name}")));
        }

        return Array.ConvertAll(model.Terms, term => CoefficientTensor.Join(space, model, term, verdict.Weights, covariance));
    }

    // With the terms and their axes settled, all that the data know may go into the coefficients' shapes.
    private static Verdict Sharpen(ModelSpace space, Verdict chosen, RunContext context)
    {
        var varying = chosen.Model.Terms.ToDictionary(term => term, term =>
            chosen.Model.Effects.Where(effect => effect.Term == term).Aggregate(0, (axes, effect) => axes | effect.Axes));
        var workspace = new Workspace(space, chosen.Rows, chosen.Model);
        return Verdict.Reach(space, ShapeTuner.Tune(space, workspace, chosen.Model, context, pool =>
            (pool.Axes & ~varying[pool.Term]) == 0), chosen.Rows);
    }
}
