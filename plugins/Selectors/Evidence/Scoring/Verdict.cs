namespace GpIdent.Plugins.Selectors;

/// <summary>A model fitted under the row weights that it implies itself, and its cost. Costs of all models are comparable.</summary>
/// <param name="Model">The model.</param>
/// <param name="Weights">The weight of each of its columns.</param>
/// <param name="Rows">Its row weights.</param>
/// <param name="Cost">Minus twice its log-evidence, plus its flat price.</param>
/// <param name="Residual">Its squared residual as a share of the squared response.</param>
internal sealed record Verdict(Model Model, double[] Weights, RowWeights Rows, double Cost, double Residual)
{
    /// <summary>Alternates between fitting and weighting, from some first row weights.</summary>
    public static Verdict Reach(
        ModelSpace space, Model model, RowWeights? start, int? rounds = null, double meanBreadth = Tuning.Prior.MeanBreadth)
    {
        var (regression, groups) = (space.Problem.Regression, space.GroupsOf(model));
        Verdict? verdict = null;
        for (var round = 0; round < (rounds ?? (start is null ? Tuning.Rounds.Cold : Tuning.Rounds.Warm)); round++)
        {
            var equations = regression.Assemble(groups, verdict?.Rows ?? start);
            var system = ModelSystem.Of(equations);
            var posterior = new Posterior(space, model, system, 1, meanBreadth);
            var weights = posterior.Weights;
            if (verdict is not null && regression.MomentBias(Split(groups, verdict.Weights), verdict.Rows) is { } bias)
            {
                Vectors.AddScaled(posterior.Solve(bias), -1, weights = [.. weights]);
            }

            var rows = space.Weigh(Split(groups, weights));
            var cost = rows.Deviance + posterior.Occam(weights) + space.Prices.Of(model);
            verdict = new(model, weights, rows, double.IsNaN(cost) ? double.MaxValue : cost, system.Energy > 0
                ? posterior.Residual / system.Energy : 0);
        }

        return verdict!;
    }

    /// <summary>The fitted effects of one term.</summary>
    public FittedGroup[] PartsOf(ModelSpace space, int term) =>
        [.. Split(space.GroupsOf(Model), Weights).Where((_, effect) => Model.Effects[effect].Term == term)];

    /// <summary>Gives each group its share of all the weights.</summary>
    public static FittedGroup[] Split(Group[] groups, double[] weights)
    {
        var parts = new FittedGroup[groups.Length];
        for (int group = 0, start = 0; group < groups.Length; start += groups[group++].Width)
        {
            parts[group] = new(groups[group], weights.AsMemory(start, groups[group].Width));
        }

        return parts;
    }
}
