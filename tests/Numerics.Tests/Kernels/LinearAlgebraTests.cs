using MathNet.Numerics.LinearAlgebra;

namespace GpIdent.Numerics.Tests;

public sealed class LinearAlgebraTests
{
    private static readonly int[] Sizes = [1, 2, 7, 23, 24, 25, 97, 300];

    [TestCaseSource(nameof(Sizes))]
    public void Cholesky_agrees_with_MathNet(int size)
    {
        var (matrix, random) = (PositiveDefinite(size), new Random(size));
        var (factor, expected) = (matrix.LowerTriangle().ToRowMajorArray(), matrix.Cholesky());
        Assert.That(Cholesky.TryFactor(factor, size));
        Seeded.AssertClose(Lower(factor, size), expected.Factor.ToRowMajorArray(), 1e-13);
        Assert.That(Cholesky.LogDeterminant(factor, size), Is.EqualTo(expected.DeterminantLn).Within(1e-9));
        Seeded.AssertClose(Cholesky.Inverse(factor, size), matrix.Inverse().ToRowMajorArray(), 1e-11);

        var vector = random.Uniform(size);
        var solution = expected.Solve(Vector<double>.Build.DenseOfArray(vector));
        Cholesky.Solve(factor, size, vector);
        Seeded.AssertClose(vector, solution.ToArray(), 1e-11);

        var columns = random.Uniform(size * 11);
        var halves = expected.Factor.Solve(Matrix<double>.Build.DenseOfRowMajor(size, 11, columns));
        Cholesky.ForwardColumns(factor, size, columns, 11);
        Seeded.AssertClose(columns, halves.ToRowMajorArray(), 1e-11);
    }

    [Test]
    public void Extending_a_factor_gives_the_same_bits_as_starting_afresh([Values(1, 24, 37, 150, 299, 300)] int known)
    {
        var matrix = PositiveDefinite(300);
        var (whole, leading, extended) =
            (matrix.ToRowMajorArray(), matrix.SubMatrix(0, known, 0, known).ToRowMajorArray(), matrix.ToRowMajorArray());
        Assert.That(Cholesky.TryFactor(whole, 300) && Cholesky.TryFactor(leading, known));
        for (var row = 0; row < known; row++)
        {
            Array.Copy(leading, row * known, extended, row * 300, row + 1);
        }

        Assert.That(Cholesky.TryFactor(extended, 300, known));
        Seeded.AssertClose(Lower(extended, 300), Lower(whole, 300), 0);
    }

    [Test]
    public void Cholesky_refuses_a_matrix_that_is_not_positive_definite([Values(-1, double.NaN, double.PositiveInfinity)] double corner)
    {
        var matrix = PositiveDefinite(60).ToRowMajorArray();
        matrix[^1] = corner;
        Assert.That(Cholesky.TryFactor(matrix, 60), Is.False);
    }

    [Test]
    public void Vector_operations_equal_their_definitions() => Seeded.ForEach(60, random =>
    {
        var length = random.Next(40);
        var (a, b, product) = (random.Uniform(length), random.Uniform(length), new double[length]);
        Assert.That(Vectors.Dot(a, b), Is.EqualTo(a.Zip(b, (x, y) => x * y).Sum()).Within(1e-13));
        Vectors.Multiply(a, b, product);
        Assert.That(product, Is.EqualTo(a.Zip(b, (x, y) => x * y)));
        double[] expected = [.. a.Zip(b, (x, y) => 3 * (y - (2 * x)))];
        Vectors.AddScaled(a, -2, b);
        Vectors.Scale(b, 3);
        Seeded.AssertClose(b, expected, 1e-15);
    });

    [Test]
    public void Matrix_times_vector_equals_the_plain_product() => Seeded.ForEach(60, random =>
    {
        var (rows, columns) = (random.Next(1, 20), random.Next(1, 20));
        var (values, vector, fast) = (random.Uniform(rows * columns), random.Uniform(columns), random.Uniform(rows));
        var matrix = random.Next(2) == 0 ? new MatrixView(values, rows, columns) : new MatrixView(values, columns, rows).Transposed;
        double[] plain = [.. fast];
        MatrixVector.Add(matrix, vector, fast);
        MatrixProduct.AddPlain(matrix, new(vector, columns, 1), plain, 1);
        Seeded.AssertClose(fast, plain, 1e-14);
    });

    [Test]
    public void A_matrix_is_applied_along_any_axis([Range(0, 2)] int axis)
    {
        int[] before = [4, 9, 5], shape = [.. before];
        var random = new Random(axis);
        var (tensor, matrix) = (random.Uniform(180), random.Uniform(3 * before[axis]));
        var result = Tensors.Along(new(matrix, 3, before[axis]), tensor, shape, axis);
        var inner = Tensors.Size(before.AsSpan(axis + 1));
        Assert.That(shape[axis], Is.EqualTo(3));
        Seeded.AssertClose(result, [.. Enumerable.Range(0, result.Length).Select(at => Enumerable.Range(0, before[axis]).Sum(k =>
            matrix[(at / inner % 3 * before[axis]) + k] * tensor[(((at / inner / 3 * before[axis]) + k) * inner) + (at % inner)]))], 1e-14);
    }

    private static Matrix<double> PositiveDefinite(int size)
    {
        var half = Matrix<double>.Build.DenseOfRowMajor(size, size, new Random(size).Uniform(size * size));
        return half.TransposeAndMultiply(half) + Matrix<double>.Build.DenseIdentity(size);
    }

    private static double[] Lower(double[] matrix, int size) => [.. matrix.Select((value, at) => at % size <= at / size ? value : 0)];
}
