namespace GpIdent.Plugins.Selectors;

/// <summary>
/// The data say little at open ends, so how a coefficient runs out there depends on the kind of modes. This averages the kinds by
/// their evidence, and adds their disagreement to the error band, which so widens toward the ends.
/// </summary>
internal static class EndAverage
{
    /// <param name="fit">A coefficient in orthonormal modes.</param>
    /// <param name="accounts">The same coefficient in each kind of modes, as parts that add up, with that model's cost.</param>
    public static FittedGroup Blend(FittedGroup fit, IReadOnlyList<(FittedGroup[] Parts, double Cost)> accounts)
    {
        var (least, width) = (accounts.Min(account => account.Cost), fit.Group.Width);
        var odds = accounts.Select(account => Math.Exp((least - account.Cost) / 2)).ToArray();
        var (all, mean) = (accounts.Select(account => Project(account.Parts, fit.Group)).ToArray(), new double[width]);
        foreach (var (each, weight) in all.Zip(odds))
        {
            Vectors.AddScaled(each, weight / odds.Sum(), mean);
        }

        var (weights, covariance) = (fit.Weights.ToArray(), fit.Covariance.ToArray());
        Vectors.AddScaled(mean, 1, weights);
        Vectors.AddScaled(all[Array.IndexOf(odds, 1)], -1, weights);
        foreach (var (each, weight) in all.Zip(odds))
        {
            Vectors.AddScaled(mean, -1, each);
            MatrixProduct.Add(new(each, width, 1), new(each, 1, width), covariance, width, weight / odds.Sum());
        }

        return fit with { Weights = weights, Covariance = covariance };
    }

    private static double[] Project(FittedGroup[] parts, Group onto)
    {
        var total = new double[onto.Width];
        foreach (var part in parts)
        {
            var (weights, shape) = (part.Weights.ToArray(), part.Group.Functions.Select(along => along.Size).ToArray());
            foreach (var (axis, (from, to)) in part.Group.Functions.Zip(onto.Functions).Index())
            {
                var overlaps = new double[to.Size * from.Size];
                for (var i = 0; i < overlaps.Length; i++)
                {
                    overlaps[i] = Vectors.Dot(to[i / from.Size], from[i % from.Size]) / to.PointCount;
                }

                weights = Tensors.Along(new(overlaps, to.Size, from.Size), weights, shape, axis);
            }

            Vectors.AddScaled(weights, 1, total);
        }

        return total;
    }
}
