namespace GpIdent.Plugins.Forms;

/// <summary>One equation projected on the test functions.</summary>
/// <param name="system">The columns and the noise model.</param>
/// <param name="leftSide">What the equation explains.</param>
/// <param name="response">Its projection on each row.</param>
/// <param name="responseVariance">The variance that noise gives to that projection.</param>
/// <param name="measuredShare">How much of the assumed noise variance was measured, the rest being the floor.</param>
internal sealed class WeakRegression(WeakSystem system, Factor leftSide, double[] response, double[] responseVariance, double measuredShare)
    : Regression
{
    // Were the linearisation exact, the χ² alone would compare models. It overstates the noise in a product of noisy
    // factors, so without this share of the log-determinant a model could hide its residual behind such a term.
    private const double AmplificationPrice = 0.05;

    // The share grows as the model's own noise drowns the response.
    private const double DrownedPrice = 1.5;

    // What is left of the response's noise in a row where that of a term such as u_xxt cancels it.
    private const double LeastShare = 0.1;

    public override IReadOnlyList<Term> Add(IReadOnlyList<Term> terms) => system.Add(terms);

    public override NormalEquations Assemble(IReadOnlyList<Group> groups, RowWeights? weights) => Equations(groups, Factors(weights));

    public override RowWeights Weigh(IReadOnlyList<FittedGroup> model)
    {
        double[] variance = [.. responseVariance];
        system.Noise.AddVariance(leftSide, model, variance);
        var weights = variance.Zip(responseVariance, (all, own) => 1 / Math.Sqrt(Math.Max(all, LeastShare * own))).ToArray();
        var equations = Equations([.. model.Select(part => part.Group)], weights);
        var misfit = equations.SquaredResidual([.. model.Select(part => part.Weights)]) / response.Length;
        var price = AmplificationPrice + (DrownedPrice / Math.Max(equations.Energy / response.Length, 3));

        double amplification = 0;
        for (var row = 0; row < variance.Length; row++)
        {
            amplification += Math.Log(Math.Max(variance[row] / responseVariance[row], LeastShare));
        }

        return new RowWeights
        {
            PerRow = weights,
            Scale = 1 / Math.Sqrt(Math.Max(misfit, 1)),
            Deviance = (response.Length * RowDeviance.Of(misfit)) + (price * amplification),
            Misfit = misfit,
        };
    }

    public override double[] MomentBias(IReadOnlyList<FittedGroup> model, RowWeights weights)
    {
        var precisions = Precisions(weights);
        var bias = system.Noise.VarianceSlope(leftSide, model, precisions);
        Vectors.Scale(bias, -Math.Min(measuredShare, weights.Misfit ?? 1));
        if (system.Noise.LineVarianceSlope(leftSide, model, precisions) is { } ofLines)
        {
            Vectors.AddScaled(ofLines, -1, bias);
        }

        return bias;
    }

    public override double[] MomentCovariance(IReadOnlyList<FittedGroup> model, RowWeights weights)
    {
        var precisions = Precisions(weights);
        double[][] sums = [.. model.SelectMany(part => system.Columns.Of(part.Group)).Select(column =>
            column.Zip(precisions, (a, b) => a * b).ToArray())];
        var covariance = system.Influence.Covariance(leftSide, model, sums, system.Context);
        Vectors.Scale(covariance, Math.Max(1, weights.Misfit ?? 1));
        return covariance;
    }

    private WeakEquations Equations(IReadOnlyList<Group> groups, double[] weights) =>
        new(system.Columns, groups, response, weights, new(0, response.Length), system.Context);

    private double[] Factors(RowWeights? weights)
    {
        var factors = weights is { PerRow.IsEmpty: false }
            ? weights.PerRow.ToArray() : Array.ConvertAll(responseVariance, value => 1 / Math.Sqrt(value));
        Vectors.Scale(factors, weights?.Scale ?? 1);
        return factors;
    }

    private double[] Precisions(RowWeights weights) => Array.ConvertAll(Factors(weights), factor => factor * factor);
}
