namespace GpIdent.Plugins.Joint;

/// <summary>A solved regression.</summary>
/// <param name="Weights">The most probable weights.</param>
/// <param name="Cost">The χ² that they leave, plus what their priors charge.</param>
/// <param name="Occam">The Occam factor of the weights that have priors, given those that come before them.</param>
/// <param name="Factor">The Cholesky factor of their precision.</param>
internal sealed record Posterior(double[] Weights, double Cost, double Occam, double[] Factor)
{
    public double Deviance => Cost + Occam;

    public double[] Covariance() => Cholesky.Inverse(Factor, Weights.Length);

    /// <summary>The largest relative error of a law's coefficients, whose columns come first. Its shapes are about orthonormal.</summary>
    public double UncertaintyOf(Law law)
    {
        var covariance = Covariance();
        return law.Terms.Select(law.ColumnsOf).Select(columns =>
            Math.Sqrt(columns.Sum(at => covariance[at * (Weights.Length + 1)]) / columns.Sum(at => Weights[at] * Weights[at])))
            .DefaultIfEmpty().Max();
    }
}
