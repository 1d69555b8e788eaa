using System.Collections.Concurrent;
using GpIdent;
using GpIdent.Numerics;

namespace SamplePlugins;

/// <summary>The polynomials of <see cref="PolynomialJointFit"/>, at the measured points and on a grid on which the law must hold.</summary>
internal sealed class PolynomialField
{
    private const int Nodes = 16;

    /// <summary>The weight of the law against the values, with time counted in lengths of the recording.</summary>
    private const double Stiffness = 0.3;

    private readonly (int X, int T)[] powers;
    private readonly ObservedField data;
    private readonly double[] measured;
    private readonly ConcurrentDictionary<Factor, double[]> gridRows = new();

    public PolynomialField(Observations observations, PolynomialFitOptions options)
    {
        data = observations is { Axes.Count: 2, Fields: [var only] }
            ? only
            : throw new InputException("The joint fit \"polynomial\" takes one field on one space axis. Choose another.");
        Grid = new(observations.Axes.Select(axis => Axis.Between(axis.Name, axis.Start, axis.End, Nodes, Boundary.Open)));
        powers = [.. Enumerable.Range(0, options.SpaceDegree + 1)
            .SelectMany(_ => Enumerable.Range(0, options.TimeDegree + 1), (x, t) => (x, t))];
        measured = Rows(data.Coordinates[0].ToArray().Zip(data.Coordinates[1].ToArray()), new Factor(data.Name));
    }

    public Grid Grid { get; }

    public int Count => data.Values.Length;

    /// <summary>The weights that pass closest to the values while they obey a law. Without terms, they need obey nothing.</summary>
    public double[] Fit(Factor left, (Term Term, double Coefficient)[] law) => Solve(left, law, []);

    /// <summary>A step of Gauss and Newton, which moves the weights and the law's coefficients together.</summary>
    public (double[] Weights, (Term Term, double Coefficient)[] Law) Improve(
        Factor left, (Term Term, double Coefficient)[] law, double[] weights)
    {
        var solution = Solve(left, law, [.. law.Select(part => OnGrid(weights, part.Term.Factors[0]))]);
        return (solution[..powers.Length], [.. law.Zip(solution[powers.Length..], (part, step) => (part.Term, part.Coefficient + step))]);
    }

    public double[] OnGrid(double[] weights, Factor derivative) => Apply(GridRows(derivative), weights);

    public double Unexplained(double[] weights)
    {
        var (values, mean) = (data.Values.ToArray(), data.Values.ToArray().Average());
        var left = Apply(measured, weights).Zip(values, (fit, value) => Math.Pow(fit - value, 2)).Sum();
        return Math.Sqrt(left / values.Sum(value => Math.Pow(value - mean, 2)));
    }

    public Reconstruction Describe(double[] weights) =>
        new(new(Grid, new Field(data.Name, OnGrid(weights, new(data.Name)))), [new(Apply(measured, weights), new double[Count])]);

    /// <summary>A derivative of a power of the coordinate, which is scaled to run from −1 to 1.</summary>
    private static double Power(Axis axis, double at, int power, int order) => order == 0
        ? Math.Pow((2 * (at - axis.Start) / axis.Length) - 1, power)
        : power == 0 ? 0 : 2 * power / axis.Length * Power(axis, at, power - 1, order - 1);

    /// <summary>The weights, and then a step for each coefficient whose term's values are given.</summary>
    private double[] Solve(Factor left, (Term Term, double Coefficient)[] law, double[][] terms)
    {
        var weight = Stiffness * Math.Pow(Grid.Time.Length, left.Order) * Math.Sqrt((double)Count / Grid.PointCount);
        var (size, width, height) = (powers.Length, powers.Length + terms.Length, Count + (law.Length == 0 ? 0 : Grid.PointCount));
        var rows = new double[height * width];
        void Add(int first, double[] block, int column, int columns, double factor)
        {
            for (var at = 0; at < block.Length && first < height; at++)
            {
                rows[((first + (at / columns)) * width) + column + (at % columns)] += factor * block[at];
            }
        }

        Add(0, measured, 0, size, 1);
        Add(Count, GridRows(left), 0, size, weight);
        Array.ForEach(law, part => Add(Count, GridRows(part.Term.Factors[0]), 0, size, -weight * part.Coefficient));
        for (var term = 0; term < terms.Length; term++)
        {
            Add(Count, terms[term], size + term, 1, -weight);
        }

        var matrix = new MatrixView(rows, height, width);
        double[] target = [.. data.Values.Span, .. new double[height - Count]];
        var factor = CholeskyFactor.Of(new(LinearAlgebra.Multiply(matrix.Transposed, matrix), width, width));
        return factor?.Solve(LinearAlgebra.Multiply(matrix.Transposed, new(target, height, 1)))
            ?? LinearAlgebra.LeastSquares(matrix, target);
    }

    private double[] Apply(double[] rows, double[] weights) =>
        LinearAlgebra.Multiply(new(rows, rows.Length / powers.Length, powers.Length), new(weights, powers.Length, 1));

    private double[] GridRows(Factor derivative) => gridRows.GetOrAdd(
        derivative, key => Rows(Grid.Axes[0].Coordinates().SelectMany(_ => Grid.Time.Coordinates(), (x, t) => (x, t)), key));

    private double[] Rows(IEnumerable<(double X, double T)> points, Factor derivative)
    {
        var (space, inSpace, inTime) = (Grid.Axes[0], derivative.OrderAlong(Grid.Axes[0]), derivative.OrderAlong(Grid.Time));
        return [.. points.SelectMany(_ => powers, (at, power) =>
            Power(space, at.X, power.X, inSpace) * Power(Grid.Time, at.T, power.T, inTime))];
    }
}
