namespace GpIdent.Plugins.Selectors;

/// <summary>
/// The score takes rows to be independent. Noise that sits in a few places, or in a few lines, ties them together, and a variation
/// that draws on those places then gains too much. So each variation is weighed again, with the covariance that the noise really gives.
/// </summary>
internal static class Confirmation
{
    public static Outcome Apply(ModelSpace space, Outcome found)
    {
        var chosen = found.Chosen;
        if (chosen.Model.IsConstant || Weakest(space, chosen) is not var (term, axis, lead) || lead >= Tuning.Doubt.ClearLead)
        {
            return found;
        }

        if (lead >= 0)
        {
            return found with { BarelyVarying = (term, axis) };
        }

        // A term that only its variation paid for goes with it.
        var workspace = new Workspace(space, chosen.Rows, chosen.Model);
        var plainer = workspace.Clip(chosen.Model).WithoutVariation(term, axis);
        var isIdle = !space.Problem.Required.Contains(term) && workspace.Cost(plainer.Without(term)) < workspace.Cost(plainer);
        return Apply(space, found with
        {
            Chosen = Verdict.Reach(space, isIdle ? plainer.Without(term) : plainer, chosen.Rows) with { Cost = chosen.Cost },
        });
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

    // The variation by which the model is least ahead of the same model without it.
    private static (int Term, int Axis, double Lead)? Weakest(ModelSpace space, Verdict chosen)
    {
        var (model, workspace) = (chosen.Model, new Workspace(space, chosen.Rows, chosen.Model));
        var (clipped, ofColumn) = (workspace.Clip(model), model.Effects.SelectMany(effect => Enumerable.Repeat(effect, effect.Width)).ToArray());
        var covariances = new Lazy<(double[] Assumed, double[] Real)>(() =>
            (FinalModel.Covariance(space, chosen, carriesNoise: false), FinalModel.Covariance(space, chosen, carriesNoise: true)));
        double Lead(int term, int axis)
        {
            var lead = workspace.Cost(clipped.WithoutVariation(term, axis)) - workspace.Cost(clipped);
            if (lead > Tuning.Doubt.SafeLead)
            {
                return lead;
            }

            int[] columns = [.. Enumerable.Range(0, model.Width).Where(column => ofColumn[column].VariesAlong(term, axis))];
            var (assumed, real) =
                (Wald(chosen.Weights, covariances.Value.Assumed, columns), Wald(chosen.Weights, covariances.Value.Real, columns));
            return assumed > Tuning.Doubt.PoorMisfit * real ? lead - (assumed - real) : Math.Max(lead, 0);
        }

        return model.Terms.SelectMany(_ => Enumerable.Range(0, space.Rank), (term, axis) => (Term: term, Axis: axis))
            .Where(part => !space.IsFixed(part.Term, 1 << part.Axis) && model.Effects.Any(effect => effect.VariesAlong(part.Term, part.Axis)))
            .Select(part => ((int, int, double Lead)?)(part.Term, part.Axis, Lead(part.Term, part.Axis))).MinBy(part => part!.Value.Lead);
    }
}
