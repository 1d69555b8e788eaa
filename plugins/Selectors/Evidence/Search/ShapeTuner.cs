namespace GpIdent.Plugins.Selectors;

/// <summary>Settles along which axes each of a model's coefficients varies, and how finely, one effect at a time.</summary>
internal static class ShapeTuner
{
    /// <param name="space">The models.</param>
    /// <param name="workspace">The row weights to tune under.</param>
    /// <param name="model">Where to start.</param>
    /// <param name="context">Carries cancellation.</param>
    /// <param name="isAllowed">Picks the effects that may change. By default all may.</param>
    /// <param name="hopelessWidth">A number of columns past which a model that is not shrinking is given up.</param>
    public static Model Tune(ModelSpace space, Workspace workspace, Model model, RunContext context,
        Func<Effect, bool>? isAllowed = null, int hopelessWidth = int.MaxValue)
    {
        model = workspace.Clip(model);
        var cost = double.PositiveInfinity;
        for (var pass = 0; pass < Tuning.Search.MostPasses; pass++)
        {
            var (noise, width) = (workspace.Fit(model).Noise, model.Width);

            // Interactions go first, so that a loose one that the data do not need cannot hold on to a main effect's share.
            for (var axes = (1 << space.Rank) - 1; axes > 0; axes--)
            {
                foreach (var term in model.Terms)
                {
                    context.Cancellation.ThrowIfCancellationRequested();
                    if (workspace.Pool(term, axes) is { } pool && IsWorthTrying(space, model, pool) && isAllowed?.Invoke(pool) != false)
                    {
                        model = Retune(space, workspace, model, pool, noise);
                    }
                }
            }

            var before = cost;
            cost = workspace.Cost(model);
            if (cost > before - Tuning.Search.PassGain - (Tuning.Search.PassGainPerRow * workspace.Rows)
                || (model.Width > hopelessWidth && (pass > 0 || model.Width > width)))
            {
                break;
            }
        }

        return model;
    }

    // An interaction is looked for where the coefficient is known to vary along all but one of its axes. A source has no mean to speak of.
    private static bool IsWorthTrying(ModelSpace space, Model model, Effect pool) =>
        int.IsPow2(pool.Axes) || (int.PopCount(pool.Axes) == 2 && space.Problem.Terms[pool.Term].Degree == 0)
        || model.Effects.Any(effect => effect.Term == pool.Term && int.PopCount(pool.Axes & ~effect.Axes) <= 1);

    private static Model Retune(ModelSpace space, Workspace workspace, Model model, Effect pool, double noise)
    {
        var rest = model.Without(pool.Term, pool.Axes);
        var (remainder, posterior) = workspace.Remainder(rest, pool, noise);
        var mean = rest.ColumnsOf(pool.Term).Start;

        // An effect that was chosen has paid its price, and in the final fit only needs evidence.
        var surcharge = space.IsFinal && rest.Width < model.Width ? -space.Prices.Variation
            : space.BesideSource(rest.With([pool])).Contains(pool) ? space.Prices.BesideSource : 0;
        var mostVariance = Tuning.Prior.WildestVariation * noise / posterior.Ridges[mean];
        var effect = EffectChoice.Best(space, pool, remainder, noise, mostVariance, surcharge);
        var fits = effect is not null
            && (space.IsFixed(pool.Term, pool.Axes)
                || rest.Width + effect.Width <= Math.Min(Tuning.Search.MostColumns, workspace.Rows / 2));
        return fits ? rest.With([effect!]) : rest;
    }
}
