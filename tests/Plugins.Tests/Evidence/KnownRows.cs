using GpIdent.Numerics;
using GpIdent.Plugins.Selectors;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace GpIdent.Plugins.Tests.Evidence;

/// <summary>A row for each grid point, with random features and noise of variance 1, so that textbook formulas hold exactly.</summary>
internal sealed class KnownRows : SelectionProblem
{
    private const int Points = 24, Frames = 6;

    private readonly Vector<double>[] features;
    private readonly AxisFunctions[] bases;
    private readonly bool mayVary;

    /// <param name="seed">Picks the features and the noise.</param>
    /// <param name="mayVary">Whether coefficients may have up to three waves along x.</param>
    /// <param name="coefficients">The true coefficients of the first terms, against x.</param>
    public KnownRows(int seed, bool mayVary, params Func<double, double>[] coefficients)
    {
        var normal = new Normal(new Random(seed));
        Vector<double> Draw() => Vector<double>.Build.Random(Grid.PointCount, normal);
        var shared = Draw();
        (this.mayVary, features) = (mayVary, [.. Terms.Select(_ => Draw() + shared)]);

        // A little under the stated noise, since any excess would be taken for more noise.
        Response = coefficients.Select((coefficient, term) => Column(term, coefficient)).Aggregate(0.8 * Draw(), (sum, part) => sum + part);
        double[] waves = [.. Waves(0, 1, 2, 3).SelectMany(wave => Grid.Axes[0].Coordinates().Select(wave))];
        bases = [new(waves.Length / Points, waves), AxisFunctions.Constant(Points), AxisFunctions.Constant(Frames)];
        Regression = new Rows(this);
        Models = new(this, new());
    }

    public Vector<double> Response { get; }

    public ModelSpace Models { get; }

    public override Grid Grid { get; } =
        new(new Axis("x", 0, Math.Tau / Points, Points, Boundary.Periodic), Axis.Between("t", 0, 1, Frames));

    public override Factor LeftSide => new("u", "t");

    public override IReadOnlyList<Term> Terms { get; } = [.. "u u_x u_xx u^2 u*u_x 1 u*u_xx".Split(' ').Select(Term.Parse)];

    public override IReadOnlyList<int> Required => [];

    public override Regression Regression { get; }

    public override GroupedSystem System =>
        new ScaledSystem(Regression.Assemble(Models.GroupsOf(Models.Constants(Enumerable.Range(0, Terms.Count))), null), new RunContext());

    public override IReadOnlyList<Candidate> Candidates => throw new NotSupportedException();

    /// <summary>The cosine and sine of each frequency, with a mean square of 1.</summary>
    public static IEnumerable<Func<double, double>> Waves(params int[] frequencies) => frequencies.SelectMany(k => k == 0
        ? (Func<double, double>[])[_ => 1] : [x => Math.Sqrt(2) * Math.Cos(k * x), x => Math.Sqrt(2) * Math.Sin(k * x)]);

    public Vector<double> Column(int term, Func<double, double>? along = null) =>
        features[term].MapIndexed((row, value) => value * (along?.Invoke(Grid.Axes[0][row / Frames]) ?? 1));

    /// <summary>
    /// A mean's column, with the variance of its prior: 25 times the square of the weight that matches the response's size.
    /// </summary>
    public (Vector<double> Column, double Variance) Mean(int term) =>
        (Column(term), 25 * Math.Pow(Response.L2Norm() / Column(term).L2Norm(), 2));

    /// <summary>
    /// Minus twice the log-density of the response with the weights integrated out, worked over the rows and not the columns.
    /// </summary>
    public double Marginal(IEnumerable<(Vector<double> Column, double Variance)> priors)
    {
        var factor = priors.Aggregate(Matrix<double>.Build.DenseIdentity(Response.Count),
            (sum, prior) => sum + (prior.Variance * prior.Column.OuterProduct(prior.Column))).Cholesky();
        return (Response * factor.Solve(Response)) + factor.DeterminantLn;
    }

    public (Vector<double> Weights, Matrix<double> Covariance, double ChiSquare) LeastSquares(IEnumerable<Vector<double>> columns)
    {
        var design = Matrix<double>.Build.DenseOfColumnVectors(columns);
        var weights = design.QR().Solve(Response);
        return (weights, design.TransposeThisAndMultiply(design).Inverse(), Math.Pow((Response - (design * weights)).L2Norm(), 2));
    }

    public Verdict Constants(params int[] terms) => Verdict.Reach(Models, Models.Constants(terms), null);

    public override IReadOnlyList<int> Sizes(int term, int axis) => mayVary && axis == 0 ? [1, bases[0].Size] : [1];

    public override AxisFunctions Functions(int axis, int size) => bases[size > 1 ? 0 : 1 + axis];

    public override IReadOnlyList<Candidate> Solve(IReadOnlyList<Group> groups, RowWeights? weights) => throw new NotSupportedException();

    private sealed class Rows(KnownRows known) : Regression
    {
        public override NormalEquations Assemble(IReadOnlyList<Group> groups, RowWeights? weights) =>
            new DenseNormalEquations([.. groups.Select(Columns)], known.Response.ToArray(), weights, null);

        public override RowWeights Weigh(IReadOnlyList<FittedGroup> model)
        {
            var chiSquare = Assemble([.. model.Select(part => part.Group)], null).SquaredResidual([.. model.Select(part => part.Weights)]);
            return new() { Deviance = chiSquare, Misfit = chiSquare / known.Response.Count };
        }

        private ReadOnlyMemory<double> Columns(Group group) => Enumerable.Range(0, group.Width).SelectMany(mode =>
            known.features[known.Terms.ToList().IndexOf(group.Term)].Select((value, row) => value * group.Functions[0][mode][row / Frames]))
            .ToArray();
    }
}
