namespace GpIdent.Plugins.Selectors;

/// <summary>Joins a term's effects into one tensor of modes, with its covariance.</summary>
internal static class CoefficientTensor
{
    /// <param name="space">The modes.</param>
    /// <param name="model">The fitted model.</param>
    /// <param name="term">One of its terms.</param>
    /// <param name="weights">The weights of all the model's columns.</param>
    /// <param name="covariance">Their covariance.</param>
    public static FittedGroup Join(ModelSpace space, Model model, int term, double[] weights, double[] covariance)
    {
        Effect[] effects = [.. model.Effects.Where(effect => effect.Term == term)];
        Effect[] plain = [.. effects.Where(effect => effect.Product is null)];
        Effect[] tails = [.. plain.SelectMany(effect => Tails(space, effect))];
        Band[] bands = [.. Enumerable.Range(0, space.Rank).Select(axis =>
            new Band(0, effects.Concat(tails).Max(effect => effect.Product?.Profiles[axis].Length ?? effect.Bands[axis].End)))];
        var (group, own) = (space.GroupOf(term, bands), model.ColumnsOf(term));

        var map = new MatrixView(Expand(effects, bands, group.Width), own.Count, group.Width);
        var joined = MatrixProduct.Of(new(weights.AsSpan(own.Start), 1, own.Count), map);
        var half = MatrixProduct.Of(new(covariance.AsSpan(own.Start * (weights.Length + 1)), own.Count, own.Count, weights.Length), map);
        var joinedCovariance = MatrixProduct.Of(map.Transposed, new(half, own.Count, group.Width));
        foreach (var tail in tails)
        {
            var last = plain.First(effect => effect.Axes == tail.Axes).ColumnsIn(bands)[^1];
            foreach (var place in tail.ColumnsIn(bands))
            {
                joinedCovariance[place * (joined.Length + 1)] += joinedCovariance[last * (joined.Length + 1)];
            }
        }

        return new(group, joined) { Covariance = joinedCovariance };
    }

    /// <summary>Adds the weights of a tensor of leading modes in the pipeline's own basis.</summary>
    public static FittedGroup WithBasisWeights(ModelSpace space, int term, FittedGroup fit) =>
        fit with { InBasis = InBasis(space, term, [.. fit.Group.Functions.Select(along => along.Size)], fit.Weights.ToArray()) };

    // A row for each of the effects' columns, with its weights in the tensor.
    private static double[] Expand(Effect[] effects, Band[] bands, int width)
    {
        var (rows, start) = (new double[effects.Sum(effect => effect.Width) * width], 0);
        foreach (var effect in effects)
        {
            if (effect.Product is { } product)
            {
                product.Expand(bands).CopyTo(rows, start);
                start += width;
                continue;
            }

            foreach (var place in effect.ColumnsIn(bands))
            {
                rows[start + place] = 1;
                start += width;
            }
        }

        return rows;
    }

    // The modes just past a band were too small to detect, not known to be zero, and the error band must say so.
    private static IEnumerable<Effect> Tails(ModelSpace space, Effect effect) => effect.Bands
        .Select((band, axis) => effect.With(
            axis, new(band.End, band.First == 0 ? 0
                : Math.Min(Tuning.Prior.TailModes, space.Modes(effect.Term, axis).Functions.Size - band.End))))
        .Where(tail => tail.Width > 0);

    private static FittedGroup InBasis(ModelSpace space, int term, int[] shape, double[] weights)
    {
        var functions = new AxisFunctions[space.Rank];
        for (var axis = 0; axis < space.Rank; axis++)
        {
            var modes = space.Modes(term, axis);
            functions[axis] = shape[axis] == 1 ? modes.Functions.Subset(0, 1) : modes.Basis;
            weights = shape[axis] == 1 ? weights : Tensors.Along(
                new MatrixView(modes.Mixes.Values.Span, shape[axis], modes.Basis.Size).Transposed, weights, shape, axis);
        }

        return new(new(space.Problem.Terms[term], functions), weights);
    }
}
