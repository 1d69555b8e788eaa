using MathNet.Numerics.LinearAlgebra;

namespace GpIdent.Numerics.Tests;

public sealed class ScaledSystemTests
{
    private const int Rows = 90;

    [Test]
    public void Operations_agree_with_the_scaled_dense_matrix([Values(1, 3)] int slices) => Seeded.ForEach(10, random =>
    {
        var columns = Enumerable.Range(0, 6)
            .Select(group => random.Uniform(Rows * random.Next(1, 5)).Select(v => v * Math.Pow(100, group)).ToArray()).ToArray();
        var response = random.Uniform(Rows);
        var system = SystemOf(columns, response, slices);
        var blocks = Array.ConvertAll(columns, group => BlockDiagonal(group, slices).NormalizeColumns(2));
        var target = Vector<double>.Build.DenseOfArray(response).Normalize(2);

        var fit = system.Fit([4, 1, 2, 4]);
        var chosen = blocks[1].Append(blocks[2]).Append(blocks[4]);
        var weights = chosen.QR().Solve(target);
        var residual = target - (chosen * weights);
        Assert.That(fit.Support, Is.EqualTo(new[] { 1, 2, 4 }));
        Assert.That(fit.Residual, Is.EqualTo(residual * residual).Within(1e-10));
        Seeded.AssertClose([.. fit.Weights.SelectMany(part => part.ToArray())], weights.ToArray(), 1e-9);
        Assert.That(system.Contribution(2, fit.Weights[1].Span), Is.EqualTo(Math.Pow((blocks[2] * Column(fit.Weights[1])).L2Norm(), 2))
            .Within(1e-12));

        var correlations = system.Correlate(fit);
        foreach (var group in new[] { 0, 3, 5 })
        {
            var (block, width) = (blocks[group], blocks[1].ColumnCount / slices);
            Seeded.AssertClose(system.Moment(group), (target * block).ToArray(), 1e-12);
            Seeded.AssertClose(system.ColumnNorms(group), BlockDiagonal(columns[group], slices).ColumnNorms(2).ToArray(), 1e-12);
            Seeded.AssertClose(correlations[group], (residual * block).ToArray(), 1e-9);
            Assert.That(system.ProjectedEnergy(group, correlations[group]), Is.EqualTo(residual * (block * block.QR().Solve(residual)))
                .Within(1e-10));
            var gram = block.TransposeThisAndMultiply(blocks[1]);
            Seeded.AssertClose(system.Gram(group, 1), [.. gram.EnumerateRows().SelectMany((row, at) =>
                row.SubVector(at / (block.ColumnCount / slices) * width, width))], 1e-12);
        }
    });

    [Test]
    public void Zero_and_repeated_columns_change_no_residual()
    {
        var random = new Random(0);
        var (column, response) = (random.Uniform(Rows), random.Uniform(Rows));
        var system = SystemOf([column, new double[2 * Rows], [.. column, .. column]], response);
        var fit = system.Fit([0, 1, 2]);
        Assert.That(fit.Residual, Is.EqualTo(system.Fit([0]).Residual).Within(1e-9));
        Assert.That(fit.Weights[1].ToArray(), Is.All.Zero);
        Assert.That(system.ProjectedEnergy(1, system.Moment(1)), Is.Zero);
        Assert.That(system.Fit([]).Residual, Is.EqualTo(1));
    }

    [Test]
    public void A_response_of_zeros_gives_weights_of_zero() =>
        Assert.That(SystemOf([new Random(0).Uniform(Rows)], new double[Rows]).Fit([0]).Weights[0].ToArray(), Is.All.Zero);

    [Test]
    public void Overflow_is_reported_as_bad_input() =>
        Assert.That(() => SystemOf([[1e200, 1]], [1, 2]), Throws.TypeOf<InputException>().With.Message.Contains("units"));

    [Test]
    public void A_fit_has_the_same_bits_whatever_was_fitted_before_or_beside_it()
    {
        var random = new Random(0);
        var (columns, response) = (Enumerable.Range(0, 9).Select(_ => random.Uniform(Rows * 9)).ToArray(), random.Uniform(Rows));
        var supports = Enumerable.Range(0, 60).Select(_ => Enumerable.Range(0, 9).Where(_ => random.Next(4) > 0).ToArray()).ToArray();
        var shared = SystemOf(columns, response);
        var together = new RunContext { MaxThreads = 4 }.Map(supports.Length, i => shared.Fit(supports[i]));
        for (var i = 0; i < supports.Length; i++)
        {
            var alone = SystemOf(columns, response).Fit(supports[i]);
            Seeded.AssertClose(
                [.. together[i].Weights.SelectMany(part => part.ToArray())], [.. alone.Weights.SelectMany(part => part.ToArray())], 0);
        }
    }

    [Test]
    public void Dense_folds_share_out_the_weighted_rows_of_every_slice()
    {
        var weights = new RowWeights { Scale = 2, PerRow = new double[] { 1, 1, 1, 1, 1, 10 } };
        var whole = new DenseNormalEquations([new double[] { 1, 2, 3, 4, 5, 6 }], new double[] { 1, 1, 1, 1, 1, 1 }, weights, [2, 0, 4]);
        Assert.That(whole.Gram(0, 0), Is.EqualTo(new[] { 20, 0, 14600 }));
        Assert.That(whole.Fold(0, 2).Moment(0), Is.EqualTo(new[] { 4, 0, 28 }));
        Assert.That(whole.Fold(1, 2).Moment(0), Is.EqualTo(new[] { 8, 0, 2420 }));
        Assert.That(Enumerable.Range(0, 6).Select(row => whole.SliceOf(row)), Is.EqualTo(new[] { 0, 0, 2, 2, 2, 2 }));
        Assert.That(whole.SquaredResidual([new double[] { 1, 9, 0 }]), Is.EqualTo(4 + 12 + 400));
        Assert.Throws<ArgumentException>(() => _ = new DenseNormalEquations([new double[5]], new double[6]));
    }

    private static ScaledSystem SystemOf(double[][] columns, double[] response, int slices = 1) => new(
        new DenseNormalEquations([.. columns.Select(group => (ReadOnlyMemory<double>)group)],
            response, null, [.. Enumerable.Repeat(response.Length / slices, slices)]),
        new RunContext());

    private static Vector<double> Column(ReadOnlyMemory<double> values) => Vector<double>.Build.DenseOfArray(values.ToArray());

    private static Matrix<double> BlockDiagonal(double[] group, int slices)
    {
        var width = group.Length / Rows;
        return Matrix<double>.Build.Dense(
            Rows, width * slices, (row, column) => row * slices / Rows == column / width ? group[(column % width * Rows) + row] : 0);
    }
}
