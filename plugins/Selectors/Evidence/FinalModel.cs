namespace GpIdent.Plugins.Selectors;

/// <summary>Fits the chosen model for the last time, and finds the covariance of its weights.</summary>
internal static class FinalModel
{
    // The prior on means only served to compare models. The answer should not be shrunk by it.
    private const double FlatBreadth = 1e12;
    private const double TailShare = 1;

    public static FittedGroup[] Fit(ModelSpace space, Verdict chosen)
    {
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

        return Array.ConvertAll(model.Terms, term => Join(space, model, term, verdict.Weights, covariance));
    }

    // A term's effects are disjoint parts of one tensor of modes.
    private static FittedGroup Join(ModelSpace space, Model model, int term, double[] weights, double[] covariance)
    {
        Effect[] effects = [.. model.Effects.Where(effect => effect.Term == term)];
        Effect[] tails = [.. effects.Select(effect => Tail(space, effect)).OfType<Effect>()];
        Band[] bands = [.. Enumerable.Range(0, space.Rank).Select(axis => new Band(0, effects.Concat(tails).Max(effect => effect.Bands[axis].End)))];
        int[] places = [.. effects.SelectMany(effect => effect.ColumnsIn(bands))];
        var (group, first) = (space.GroupOf(term, bands), model.ColumnsOf(term).Start);
        var (joined, joinedCovariance) = (new double[group.Width], new double[group.Width * group.Width]);
        for (var i = 0; i < places.Length; i++)
        {
            joined[places[i]] = weights[first + i];
            for (var j = 0; j < places.Length; j++)
            {
                joinedCovariance[(places[i] * joined.Length) + places[j]] = covariance[((first + i) * weights.Length) + first + j];
            }
        }

        foreach (var tail in tails)
        {
            var last = effects.First(effect => effect.Axes == tail.Axes).ColumnsIn(bands)[^1];
            foreach (var place in tail.ColumnsIn(bands))
            {
                joinedCovariance[place * (joined.Length + 1)] = TailShare * joinedCovariance[last * (joined.Length + 1)];
            }
        }

        return new(group, joined) { Covariance = joinedCovariance };
    }

    // The modes just past a band were too small to detect, not known to be zero, and the error band must say so.
    private static Effect? Tail(ModelSpace space, Effect effect)
    {
        if (!int.IsPow2(effect.Axes))
        {
            return null;
        }

        var axis = int.Log2(effect.Axes);
        var count = Math.Min(2, space.Modes(effect.Term, axis).Functions.Size - effect.Bands[axis].End);
        return count > 0 ? effect.With(axis, new(effect.Bands[axis].End, count)) : null;
    }
}
