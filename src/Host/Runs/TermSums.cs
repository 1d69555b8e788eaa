using GpIdent.Numerics;

namespace GpIdent.Host;

/// <summary>Normal equations for a factor on each fitted term, in units of the noise that the best such factors leave.</summary>
/// <param name="Gram">The products of the fitted terms with each other.</param>
/// <param name="Moment">Their products with the left side.</param>
/// <param name="Energy">The square of the left side.</param>
internal sealed record TermSums(double[] Gram, double[] Moment, double Energy)
{
    // Terms that one run cannot tell apart keep the factor 1.
    private const double Ridge = 1e-10;

    /// <summary>The variance of a row that was taken as the unit. Where the form knows the noise, 1 means noise alone.</summary>
    public double Noise { get; private init; } = 1;

    public bool KnowsNoise { get; private init; }

    /// <summary>The factors that leave the fit as it is.</summary>
    public double[] Ones => [.. Moment.Select(_ => 1.0)];

    /// <summary>The factors that fit best.</summary>
    public double[] Best
    {
        get
        {
            var (matrix, step) = (Gram.ToArray(), Slope(Ones));
            for (var i = 0; i < matrix.Length; i += Moment.Length + 1)
            {
                matrix[i] += (Ridge * matrix[i]) + 1e-300;
            }

            if (step.Length == 0 || !Cholesky.TryFactor(matrix, step.Length))
            {
                return Ones;
            }

            Cholesky.Solve(matrix, step.Length, step);
            return Array.ConvertAll(step, change => 1 + change);
        }
    }

    /// <summary>What the best factors leave.</summary>
    public double Least => Residual(Best);

    public static TermSums Of(Regression run, IReadOnlyList<FittedGroup> fit)
    {
        var weights = run.Weigh(fit);
        var equations = run.Assemble([.. fit.Select(part => part.Group)], new RowWeights { PerRow = weights.PerRow });
        var raw = new TermSums(
            [.. fit.SelectMany((one, i) => fit.Select((other, j) => Product(equations, i, j, one.Weights.Span, other.Weights.Span)))],
            [.. fit.Select((part, i) => Vectors.Dot(equations.Moment(i), part.Weights.Span))],
            equations.Energy);
        var least = weights.Misfit is null ? (1e-14 * raw.Energy) + 1e-300 : 1;
        var noise = Math.Max(least, raw.Least / Math.Max(equations.IndependentRows - fit.Count, 1));
        return new(Array.ConvertAll(raw.Gram, sum => sum / noise), Array.ConvertAll(raw.Moment, sum => sum / noise), raw.Energy / noise)
        {
            Noise = noise,
            KnowsNoise = weights.Misfit is not null,
        };
    }

    public static TermSums Sum(IEnumerable<TermSums> parts) => parts.Aggregate((one, other) =>
        new(PooledEquations.Sum([one.Gram, other.Gram]), PooledEquations.Sum([one.Moment, other.Moment]), one.Energy + other.Energy));

    public double Residual(double[] factors) => Math.Max(0, Energy - Vectors.Dot(factors, Moment) - Vectors.Dot(factors, Slope(factors)));

    /// <summary>The one term that gains most from another factor, and that factor as a multiple of the given one.</summary>
    public (int Term, double Ratio) BestRescaling(double[] factors)
    {
        var slope = Slope(factors);
        double Step(int term) => slope[term] / (Gram[term * (slope.Length + 1)] + 1e-300);
        var best = Enumerable.Range(0, slope.Length).MaxBy(term => slope[term] * Step(term));
        return (best, 1 + (Step(best) / factors[best]));
    }

    private static double Product(NormalEquations equations, int group, int other, ReadOnlySpan<double> one, ReadOnlySpan<double> another)
    {
        var (block, height, width) =
            (equations.Gram(group, other), one.Length / equations.SliceCount, another.Length / equations.SliceCount);
        double sum = 0;
        for (var row = 0; row < one.Length; row++)
        {
            sum += one[row] * Vectors.Dot(block.AsSpan(row * width, width), another.Slice(row / height * width, width));
        }

        return sum;
    }

    private double[] Slope(double[] factors) =>
        [.. Moment.Select((moment, term) => moment - Vectors.Dot(Gram.AsSpan(term * factors.Length, factors.Length), factors))];
}
