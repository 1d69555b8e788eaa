namespace GpIdent.Plugins.Selectors;

/// <summary>Fits chosen terms for the last time, and finds the covariance of their weights.</summary>
internal static class FinalModel
{
    /// <summary>The refined coefficients, in the order of the selection's support.</summary>
    public static FittedGroup[] Fit(SelectionProblem problem, EvidenceOptions options, Selection selection, RunContext context)
    {
        var space = new ModelSpace(problem, options) { IsFinal = true };
        var axes = selection.Support.Zip(selection.Fit!).ToDictionary(entry => entry.First, entry =>
            AxesOf(entry.Second.Group.Functions.Select(along => along.Size - 1)));
        Verdict Sharpen(ModelSpace modes, Verdict from) => Verdict.Reach(modes, ShapeTuner.Tune(
            modes, new(modes, from.Rows, from.Model), from.Model, context, pool => (pool.Axes & ~axes[pool.Term]) == 0), from.Rows);

        var chosen = Start(space, selection);
        chosen = chosen.Model.IsConstant ? chosen : Sharpen(space, chosen);

        List<(ModelSpace Space, Verdict Verdict)> accounts = [(space, chosen)];
        foreach (var axis in Enumerable.Range(0, space.Rank).Where(axis => !space.Problem.Grid.Axes[axis].IsPeriodic))
        {
            if (chosen.Model.Effects.Any(effect => effect.Bands[axis].End > 2))
            {
                var (others, start) = ((ModelSpace[])[space.WithEnds(axis, ModeEnds.Level), space.WithEnds(axis, ModeEnds.Curved)], chosen);
                accounts.AddRange(others.Zip(context.Map(others.Length, index => Sharpen(others[index], start))));
                (space, chosen) = accounts.MinBy(account => account.Verdict.Cost);
            }
        }

        // The profiles sharpen once their product is allowed, so it is formed twice.
        if (ProfileProduct.Renew(space, chosen) is var multiplied && multiplied.Width > chosen.Model.Width)
        {
            chosen = Sharpen(space, chosen with { Model = multiplied });
            chosen = chosen with { Model = ProfileProduct.Renew(space, chosen) };
        }

        // The prior on means only served to compare models. The answer should not be shrunk by it.
        chosen = Verdict.Reach(space, chosen.Model, chosen.Rows, Tuning.Rounds.Final, Tuning.Prior.FlatBreadth);
        Record(space, chosen.Model, context);
        var covariance = Covariance(space, chosen, carriesNoise: true);
        FittedGroup[] result = [.. selection.Support.Select(term =>
        {
            var fit = CoefficientTensor.Join(space, chosen.Model, term, chosen.Weights, covariance);
            return CoefficientTensor.WithBasisWeights(space, term, accounts.Count == 1 ? fit : EndAverage.Blend(fit,
                [.. accounts.Select(account => (account.Verdict.PartsOf(account.Space, term), account.Verdict.Cost))]));
        })];

        // A coefficient is vague anyway where the equation itself is in doubt.
        if (!context.Warnings.Any(warning => warning.Code is "weak-signal" or "poor-fit")
            && VagueCoefficients.Of(problem.LeftSide, result) is { } message)
        {
            context.Warn("weak-signal", message);
        }

        return result;
    }

    /// <summary>The covariance of a model's weights.</summary>
    /// <param name="space">The models.</param>
    /// <param name="verdict">The fitted model.</param>
    /// <param name="carriesNoise">Whether to follow the noise of every data point, instead of taking the rows to be independent.</param>
    public static double[] Covariance(ModelSpace space, Verdict verdict, bool carriesNoise)
    {
        var (regression, groups, size) = (space.Problem.Regression, space.GroupsOf(verdict.Model), verdict.Model.Width);
        var posterior = new Posterior(space, verdict.Model, ModelSystem.Of(regression.Assemble(groups, verdict.Rows)), 1,
            Tuning.Prior.FlatBreadth);
        var covariance = Cholesky.Inverse(posterior.Factor, size);
        if (!carriesNoise || regression.MomentCovariance(Verdict.Split(groups, verdict.Weights), verdict.Rows) is not { } spread)
        {
            return covariance;
        }

        for (var i = 0; i < size; i++)
        {
            spread[i * (size + 1)] += posterior.Ridges[i];
        }

        // A step of one standard error in each weight, since their units may differ by many powers of ten.
        double[] steps = [.. Enumerable.Range(0, size).Select(i => Math.Sqrt(covariance[i * (size + 1)]))];
        double[][] directions = [.. steps.Select((step, i) => steps.Select((_, j) => i == j ? step : 0).ToArray())];
        var noise = Attenuation.NoiseGram(regression, groups, verdict.Weights, verdict.Rows, directions)
            ?.Select((entry, at) => entry / steps[at / size] / steps[at % size]).ToArray();
        return Attenuation.Sandwich(noise is null ? covariance : Attenuation.Undo(covariance, noise, size), spread, size);
    }

    // Any selector's fit, as effects that reach as far as its weights do.
    private static Verdict Start(ModelSpace space, Selection selection)
    {
        var rows = space.Weigh(selection.Fit!);
        var workspace = new Workspace(space, rows, new([]));
        var effects = selection.Support.Zip(selection.Fit!).SelectMany(entry => Reaches(entry.Second).Append(new int[space.Rank])
            .SelectMany(reach => workspace.Loose(entry.First, reach).Where(effect => effect.Axes == AxesOf(reach))))
            .DistinctBy(effect => (effect.Term, effect.Axes));
        return Verdict.Reach(space, new(effects), rows, rounds: 1) with { Rows = rows };
    }

    // For each set of axes along which a fit varies, the last function with a weight along each.
    private static IEnumerable<int[]> Reaches(FittedGroup fit) => fit.Group.Functions
        .Aggregate((IEnumerable<int[]>)[[]], (earlier, along) =>
            earlier.SelectMany(_ => Enumerable.Range(0, along.Size), (indices, index) => (int[])[.. indices, index]))
        .Where((_, place) => fit.Weights.Span[place] != 0)
        .GroupBy(AxesOf, (_, used) => used.Aggregate((most, indices) => [.. most.Zip(indices, Math.Max)]));

    private static int AxesOf(IEnumerable<int> reach) => reach.Select((last, axis) => last > 0 ? 1 << axis : 0).Sum();

    private static void Record(ModelSpace space, Model model, RunContext context)
    {
        foreach (var term in model.Terms.Where(model.Varies))
        {
            var modes = space.Problem.Grid.Axes.Select((axis, index) =>
                (axis.Name, Count: model.Effects.Where(effect => effect.Term == term).Max(effect => effect.Bands[index].End)));
            context.Record("basis.sizes", $"{space.Problem.Terms[term]} in {space.Problem.LeftSide} varies with "
                + string.Join(" and ", modes.Where(along => along.Count > 1).Select(along => $"{along.Count} modes along {along.Name}")));
        }
    }
}
