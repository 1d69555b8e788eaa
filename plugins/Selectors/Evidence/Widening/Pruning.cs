namespace GpIdent.Plugins.Selectors;

/// <summary>
/// Drops terms from a long model with constant coefficients, the least needed first. Unlike a search that adds them, it finds terms
/// that nearly cancel, such as u and u^3 where u stays near 1.
/// </summary>
internal static class Pruning
{
    public static Model Apply(ModelSpace space, Verdict all)
    {
        // The weights of a long model suffer from its idle terms' noise, so they are renewed whenever half the terms have gone.
        var verdict = all;
        while (true)
        {
            var (workspace, model) = (new Workspace(space, verdict.Rows, new([])), verdict.Model);
            while (model.Terms.Length > verdict.Model.Terms.Length / 2 && LeastNeeded(space, workspace, model) is { } term)
            {
                model = model.Without(term);
            }

            if (model == verdict.Model)
            {
                return model;
            }

            verdict = Verdict.Reach(space, model, verdict.Rows);
        }
    }

    // The term whose loss falls furthest short of its price, if any does. The loss of a weight w is w² over its variance.
    private static int? LeastNeeded(ModelSpace space, Workspace workspace, Model model)
    {
        var (posterior, size) = (workspace.Fit(model), model.Terms.Length);
        var covariance = Cholesky.Inverse(posterior.Factor, size);
        return model.Terms.Select((term, at) =>
            (Term: term, Worth: (Math.Pow(posterior.Weights[at], 2) / covariance[at * (size + 1)] / posterior.Noise)
                - space.Prices.OfTerm(term) - Tuning.Search.ColumnPrice))
            .Where(each => each.Worth < 0 && !space.Problem.Required.Contains(each.Term))
            .OrderBy(each => each.Worth).Select(each => (int?)each.Term).FirstOrDefault();
    }
}
