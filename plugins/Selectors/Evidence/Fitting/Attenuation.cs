namespace GpIdent.Plugins.Selectors;

/// <summary>
/// Noise in the terms adds to their Gram matrix as if it were information. A fit that undoes the resulting bias is less sure than that
/// matrix says, and much less where the terms are mostly noise.
/// </summary>
internal static class Attenuation
{
    /// <summary>
    /// The part of the Gram matrix of some directions in a model's weights that is noise, or null if the form knows of none.
    /// </summary>
    /// <param name="regression">The rows.</param>
    /// <param name="groups">The model's columns.</param>
    /// <param name="weights">Their fitted weights.</param>
    /// <param name="rows">The row weights.</param>
    /// <param name="directions">Steps in the weights, each of about a standard error.</param>
    public static double[]? NoiseGram(Regression regression, Group[] groups, double[] weights, RowWeights rows, double[][] directions)
    {
        if (regression.MomentBias(Verdict.Split(groups, weights), rows) is not { } bias)
        {
            return null;
        }

        return [.. directions.SelectMany(direction =>
        {
            double[] moved = [.. weights];
            Vectors.AddScaled(direction, 1, moved);
            var change = regression.MomentBias(Verdict.Split(groups, moved), rows)!;
            Vectors.AddScaled(bias, -1, change);
            return directions.Select(other => -Vectors.Dot(other, change));
        })];
    }

    /// <summary>
    /// (G − N)⁻¹ from G⁻¹ and N, as the first terms of its geometric series. Each term is one round of correcting the bias, and their sum
    /// stays finite where G is all noise.
    /// </summary>
    public static double[] Undo(double[] inverse, double[] noiseGram, int size)
    {
        var share = MatrixProduct.Of(new(inverse, size, size), new(noiseGram, size, size));
        var sum = inverse;
        for (var round = 1; round < Tuning.Rounds.Final; round++)
        {
            sum = MatrixProduct.Of(new(share, size, size), new(sum, size, size));
            Vectors.AddScaled(inverse, 1, sum);
        }

        return sum;
    }

    /// <summary>The covariance R·S·Rᵀ of weights that respond by R to moments with the covariance S.</summary>
    public static double[] Sandwich(double[] response, double[] spread, int size)
    {
        var matrix = new MatrixView(response, size, size);
        return MatrixProduct.Of(new(MatrixProduct.Of(matrix, new(spread, size, size)), size, size), matrix.Transposed);
    }
}
