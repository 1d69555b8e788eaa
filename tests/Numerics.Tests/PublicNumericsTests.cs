namespace GpIdent.Numerics.Tests;

public sealed class PublicNumericsTests
{
    [Test]
    public void The_product_reads_transposes_in_place()
    {
        double[] numbers = [1, 2, 3, 4, 5, 6];
        Assert.That(LinearAlgebra.Multiply(new(numbers, 2, 3), new MatrixView(numbers, 2, 3).Transposed), Is.EqualTo([14.0, 32, 32, 77]));
        Assert.That(() => LinearAlgebra.Multiply(new(numbers, 2, 3), new(numbers, 2, 3)), Throws.ArgumentException);
        Assert.That(() => new MatrixView(numbers, 3, 3).Rows, Throws.TypeOf<ArgumentOutOfRangeException>());
    }

    [Test]
    public void Cholesky_solves_inverts_and_leaves_its_input()
    {
        double[] matrix = [4, 2, 2, 3];
        var factor = CholeskyFactor.Of(new(matrix, 2, 2))!;
        Assert.That(factor.Solve([8, 8]), Is.EqualTo([1.0, 2]).Within(1e-14));
        Assert.That(factor.Inverse(), Is.EqualTo([0.375, -0.25, -0.25, 0.5]).Within(1e-14));
        Assert.That(factor.LogDeterminant, Is.EqualTo(Math.Log(8)).Within(1e-14));
        Assert.That(matrix, Is.EqualTo([4.0, 2, 2, 3]));
        Assert.That(CholeskyFactor.Of(new([1, 2, 2, 1], 2, 2)), Is.Null);
    }

    [Test]
    public void Least_squares_fits_a_line() =>
        Assert.That(LinearAlgebra.LeastSquares(new([1, 0, 1, 1, 1, 2], 3, 2), [6, 0, 0]), Is.EqualTo([5.0, -3]).Within(1e-13));

    // Läuchli's matrix: its normal equations are singular in double precision.
    [Test]
    public void Least_squares_keeps_the_digits_that_normal_equations_lose() =>
        Assert.That(LinearAlgebra.LeastSquares(new([1, 1, 1e-9, 0, 0, 1e-9], 3, 2), [3, 1e-9, 2e-9]), Is.EqualTo([1.0, 2]).Within(1e-5));

    [Test]
    public void Least_squares_shares_among_equal_columns_and_ignores_empty_ones()
    {
        Assert.That(LinearAlgebra.LeastSquares(new([1, 1, 0, 2, 2, 0], 2, 3), [2, 4]), Is.EqualTo([1.0, 1, 0]).Within(1e-13));
        Assert.That(() => LinearAlgebra.LeastSquares(new([double.NaN], 1, 1), [1]), Throws.ArgumentException);
    }
}
