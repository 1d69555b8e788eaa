namespace GpIdent.Plugins.Selectors;

/// <summary>The normal equations of one model's columns.</summary>
/// <param name="Gram">AᵀA, whole.</param>
/// <param name="Moment">Aᵀy.</param>
/// <param name="Energy">yᵀy.</param>
internal sealed record ModelSystem(double[] Gram, double[] Moment, double Energy)
{
    public int Size => Moment.Length;

    /// <summary>Joins all groups of some normal equations.</summary>
    public static ModelSystem Of(NormalEquations equations)
    {
        double[] moment = [.. Enumerable.Range(0, equations.GroupCount).SelectMany(equations.Moment)];
        var gram = new double[moment.Length * moment.Length];
        for (int group = 0, top = 0; group < equations.GroupCount; top += equations.Width(group++))
        {
            for (int other = 0, left = 0; other <= group; left += equations.Width(other++))
            {
                var (block, width) = (equations.Gram(group, other), equations.Width(other));
                for (var i = 0; i < block.Length; i++)
                {
                    var (row, column) = (top + (i / width), left + (i % width));
                    gram[(row * moment.Length) + column] = gram[(column * moment.Length) + row] = block[i];
                }
            }
        }

        return new(gram, moment, equations.Energy);
    }
}

/// <summary>A model's weights under its prior, and what the prior charges for them.</summary>
internal sealed class Posterior
{
    private readonly ModelSystem system;

    /// <param name="space">The priors.</param>
    /// <param name="model">The model.</param>
    /// <param name="system">Its normal equations.</param>
    /// <param name="noise">The variance of a row.</param>
    /// <param name="meanBreadth">The breadth of the prior on means.</param>
    public Posterior(ModelSpace space, Model model, ModelSystem system, double noise = 1, double meanBreadth = Tuning.Prior.MeanBreadth)
    {
        (this.system, Noise) = (system, noise);
        var (size, ridges) = (system.Size, new List<double>(system.Size));
        foreach (var effect in model.Effects)
        {
            var variances = effect.Axes == 0
                ? [MeanVariance(system.Energy, system.Gram[ridges.Count * (size + 1)], meanBreadth)] : space.Variances(effect);
            ridges.AddRange(Array.ConvertAll(variances, variance => noise / variance));
        }

        Ridges = [.. ridges];
        Factor = new double[size * size];
        for (var jitter = 1e-13; !TryFactor(jitter); jitter *= 100)
        {
            if (jitter > 1)
            {
                throw new ArithmeticException(
                    "A model's columns are not finite. Rescale the data toward 1, or lower dictionary.maxDegree.");
            }
        }

        Weights = Solve(system.Moment);
    }

    public double Noise { get; }

    /// <summary>What the prior adds to the Gram matrix' diagonal.</summary>
    public double[] Ridges { get; }

    /// <summary>The Cholesky factor of the Gram matrix with the ridges.</summary>
    public double[] Factor { get; }

    public double[] Weights { get; }

    /// <summary>The squared residual that <see cref="Weights"/> leave.</summary>
    public double Residual => Math.Max(system.Energy - Vectors.Dot(Weights, system.Moment) - Penalty(Weights), 1e-14 * system.Energy);

    public static double MeanVariance(double energy, double squaredColumn, double breadth = Tuning.Prior.MeanBreadth) =>
        squaredColumn > 0 && energy > 0 ? breadth * energy / squaredColumn : 1;

    public double[] Solve(double[] moment)
    {
        double[] weights = [.. moment];
        Cholesky.Solve(Factor, system.Size, weights);
        return weights;
    }

    /// <summary>Minus twice the logarithm of the Occam factor.</summary>
    public double Occam(double[] weights) =>
        (Penalty(weights) / Noise) + Cholesky.LogDeterminant(Factor, system.Size) - Ridges.Sum(Math.Log);

    private double Penalty(double[] weights)
    {
        double penalty = 0;
        for (var i = 0; i < weights.Length; i++)
        {
            penalty += weights[i] * weights[i] * Ridges[i];
        }

        return penalty;
    }

    private bool TryFactor(double jitter)
    {
        system.Gram.CopyTo(Factor, 0);
        for (var i = 0; i < system.Size; i++)
        {
            Factor[i * (system.Size + 1)] = (Factor[i * (system.Size + 1)] * (1 + jitter)) + Ridges[i];
        }

        return Cholesky.TryFactor(Factor, system.Size);
    }
}
