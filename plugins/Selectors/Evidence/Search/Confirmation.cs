namespace GpIdent.Plugins.Selectors;

/// <summary>
/// Weighs each variation again, against the best that the other coefficients can do without it. The search changes one effect at a time,
/// so one may only hold a share of another's. It also takes rows to be independent, but noise that sits in a few places or lines ties
/// them together, and a variation that draws on those places then gains too much.
/// </summary>
internal static class Confirmation
{
    public static Outcome Apply(ModelSpace space, Outcome found, RunContext context)
    {
        var chosen = found.Chosen;
        if (chosen.Model.IsConstant)
        {
            return found;
        }

        var workspace = new Workspace(space, chosen.Rows, chosen.Model);
        if (Weakest(space, workspace, chosen, context) is not { Lead: < Tuning.Doubt.ClearLead } weakest)
        {
            return found;
        }

        // A variation that could as well be another coefficient's stays where the search put it.
        var (term, plainer) = (weakest.Term, weakest.Without);
        if (weakest.Lead >= 0 || Variations(space, plainer).Except(Variations(space, chosen.Model)).Any())
        {
            return found with { BarelyVarying = (term, weakest.Axis) };
        }

        // A term that only its variation paid for goes with it.
        var isIdle = !space.Problem.Required.Contains(term) && workspace.Cost(plainer.Without(term)) < workspace.Cost(plainer);
        var confirmed = Verdict.Reach(space, isIdle ? plainer.Without(term) : plainer, chosen.Rows) with { Cost = chosen.Cost };
        return Apply(space, found with { Chosen = confirmed }, context);
    }

    /// <summary>wᵀC⁻¹w for some of the weights: how much χ² would rise without them.</summary>
    public static double Wald(double[] weights, double[] covariance, int[] columns)
    {
        var block = columns.SelectMany(_ => columns, (row, column) => covariance[(row * weights.Length) + column]).ToArray();
        var half = Array.ConvertAll(columns, column => weights[column]);
        if (!Cholesky.TryFactor(block, columns.Length))
        {
            return double.NaN;
        }

        Cholesky.Forward(block, columns.Length, half);
        return Vectors.Dot(half, half);
    }

    private static IEnumerable<(int Term, int Axis)> Variations(ModelSpace space, Model model) =>
        model.Terms.SelectMany(_ => Enumerable.Range(0, space.Rank), (term, axis) => (Term: term, Axis: axis)).Where(part =>
            !space.IsFixed(part.Term, 1 << part.Axis) && model.Effects.Any(effect => effect.VariesAlong(part.Term, part.Axis)));

    // The variation by which the model is least ahead of the best without it.
    private static Trial? Weakest(ModelSpace space, Workspace workspace, Verdict chosen, RunContext context)
    {
        var (model, clipped) = (chosen.Model, workspace.Clip(chosen.Model));
        Effect[] ofColumn = [.. model.Effects.SelectMany(effect => Enumerable.Repeat(effect, effect.Width))];
        var covariances = new Lazy<(double[] Assumed, double[] Real)>(() =>
            (FinalModel.Covariance(space, chosen, carriesNoise: false), FinalModel.Covariance(space, chosen, carriesNoise: true)));
        Trial Try(int term, int axis)
        {
            var bare = clipped.WithoutVariation(term, axis);
            var retuned = ShapeTuner.Tune(space, workspace, bare, context, pool => pool.Term != term && pool.Axes == 1 << axis);
            var (without, bareCost) = (((Model[])[bare, retuned]).MinBy(workspace.Cost)!, workspace.Cost(bare));
            var (lead, takenOver) = (bareCost - workspace.Cost(clipped), bareCost - workspace.Cost(without));
            if (lead - takenOver > Tuning.Doubt.SafeLead)
            {
                return new(term, axis, lead - takenOver, without);
            }

            int[] columns = [.. Enumerable.Range(0, model.Width).Where(column => ofColumn[column].VariesAlong(term, axis))];
            var (assumed, real) =
                (Wald(chosen.Weights, covariances.Value.Assumed, columns), Wald(chosen.Weights, covariances.Value.Real, columns));
            lead = assumed > Tuning.Doubt.PoorMisfit * real ? lead - (assumed - real) : Math.Max(lead, 0);
            return new(term, axis, lead - takenOver, without);
        }

        return Variations(space, model).Select(part => Try(part.Term, part.Axis)).MinBy(trial => trial.Lead);
    }

    private sealed record Trial(int Term, int Axis, double Lead, Model Without);
}
