using MathNet.Numerics.LinearAlgebra;

namespace GpIdent.Numerics.Tests;

public class BandMatrixTests
{
    [Test]
    public void Both_factorisations_solve_as_a_dense_one_does(
        [Values(1, 40, 157)] int size, [Values(0, 5, 70)] int width, [Values] bool isPlain)
    {
        var (random, band, dense) = (new Random(size), new BandMatrix(size, width), Matrix<double>.Build.Dense(size, size));
        for (var row = 0; row < size; row++)
        {
            int[] indices = [.. Enumerable.Range(row, Math.Min(width + 1, size - row))];
            var values = random.Uniform(indices.Length);
            band.AddSquare(indices, values, 1);
            (band[row, row], dense[row, row]) = (band[row, row] + 1, dense[row, row] + 1);
            foreach (var (i, j) in indices.SelectMany(i => indices.Select(j => (i, j))))
            {
                dense[i, j] += values[i - row] * values[j - row];
            }
        }

        var (right, columns) = (random.Uniform(size), new double[band.PaddedSize * BandMatrix.ColumnMultiple]);
        for (var row = 0; row < size; row++)
        {
            columns[row * BandMatrix.ColumnMultiple] = right[row];
        }

        Assert.That(isPlain ? band.TryFactorPlain() : band.TryFactor(), Is.True);
        band.ForwardColumns(columns, BandMatrix.ColumnMultiple, new(0, BandMatrix.ColumnMultiple));
        double[] solution = [.. Enumerable.Range(0, size).Select(row => columns[row * BandMatrix.ColumnMultiple])];
        band.Backward(solution);
        Seeded.AssertClose(solution, [.. dense.Cholesky().Solve(Vector<double>.Build.Dense(right))], 1e-10);
        Assert.That(band.LogDeterminant(), Is.EqualTo(dense.Cholesky().DeterminantLn).Within(1e-9));
    }

    [Test]
    public void A_matrix_that_is_not_positive_is_refused()
    {
        var band = new BandMatrix(2, 1) { [0, 0] = 1, [0, 1] = 2, [1, 1] = 1 };
        Assert.That(band.TryFactor(), Is.False);
    }
}
