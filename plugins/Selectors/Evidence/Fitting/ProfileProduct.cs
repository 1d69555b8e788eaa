namespace GpIdent.Plugins.Selectors;

/// <summary>
/// The product of a coefficient's own profiles along two axes, as one more column (Tukey's test for non-additivity).
/// With it a(x)·b(t) costs no more than a(x) + b(t), where a free interaction would need a weight for each pair of modes.
/// </summary>
/// <param name="Group">The column.</param>
/// <param name="Profiles">Along each axis, the weights of the modes from the constant on.</param>
internal sealed record ProfileProduct(Group Group, double[][] Profiles)
{
    /// <summary>The model with a product for each pair of a term's fitted profiles, in place of any that it had.</summary>
    public static Model Renew(ModelSpace space, Verdict verdict)
    {
        var (model, parts) = (verdict.Model, Verdict.Split(space.GroupsOf(verdict.Model), verdict.Weights));
        var products = new List<Effect>();
        foreach (var (i, first) in model.Effects.Index().Where(entry => int.IsPow2(entry.Item.Axes)))
        {
            foreach (var (j, second) in model.Effects.Index().Take(i).Where(entry => int.IsPow2(entry.Item.Axes)))
            {
                if (first.Term == second.Term)
                {
                    var mean = verdict.Weights[model.ColumnsOf(first.Term).Start];
                    products.AddRange(Of(space, mean, [(first, parts[i].Weights.ToArray()), (second, parts[j].Weights.ToArray())]));
                }
            }
        }

        return new(model.Effects.Where(effect => effect.Product is null).Concat(products));
    }

    /// <summary>The weights of the product in a tensor of leading modes.</summary>
    public double[] Expand(Band[] bands)
    {
        double[] weights = [1];
        foreach (var (profile, band) in Profiles.Zip(bands))
        {
            var padded = new double[band.Count];
            profile.CopyTo(padded, 0);
            weights = MatrixProduct.Of(new(weights, weights.Length, 1), new(padded, 1, padded.Length));
        }

        return weights;
    }

    // The prior is as wide as an exact product needs, and centred on a plain sum.
    private static Effect[] Of(ModelSpace space, double mean, (Effect Effect, double[] Weights)[] pair)
    {
        var (term, sizes) = (pair[0].Effect.Term, Array.ConvertAll(pair, main => Math.Sqrt(Vectors.Dot(main.Weights, main.Weights))));
        var expected = Math.Min(sizes[0] * sizes[1] / Math.Abs(mean), Tuning.Prior.LargestProduct * sizes.Max());
        if (!(expected * expected > 0))
        {
            return [];
        }

        var bands = Enumerable.Repeat(Band.Constant, space.Rank).ToArray();
        var functions = space.GroupOf(term, bands).Functions.ToArray();
        var profiles = Array.ConvertAll<Band, double[]>(bands, _ => [1]);
        foreach (var ((effect, weights), size) in pair.Zip(sizes))
        {
            var axis = int.Log2(effect.Axes);
            var modes = space.Modes(term, axis).Functions;
            var values = new double[modes.PointCount];
            profiles[axis] = [.. new double[effect.Bands[axis].First], .. weights];
            Vectors.Scale(profiles[axis], 1 / size);
            for (var mode = 1; mode < profiles[axis].Length; mode++)
            {
                Vectors.AddScaled(modes[mode], profiles[axis][mode], values);
            }

            (bands[axis], functions[axis]) = (new(1, 1), new(1, values));
        }

        return [new(term, bands, expected * expected) { Product = new(new(space.Problem.Terms[term], functions), profiles) }];
    }
}
