using MathNet.Numerics.LinearAlgebra;

namespace GpIdent.Numerics.Tests;

public class ExchangeTests
{
    [Test]
    public void Each_addition_removal_and_swap_is_priced_as_a_refit_by_QR_finds() => Seeded.ForEach(10, random =>
    {
        var (all, response) = (Matrix<double>.Build.Dense(40, 9, random.Uniform(360)), Vector<double>.Build.Dense(random.Uniform(40)));
        var (model, other) = (all.SubMatrix(0, 40, 0, 6), all.SubMatrix(0, 40, 6, 3));
        IndexRange[] parts = [new(0, 1), new(1, 3), new(4, 2)];
        double Residual(IEnumerable<int> columns)
        {
            var matrix = Matrix<double>.Build.DenseOfColumnVectors(columns.Select(all.Column));
            return Math.Pow((response - (matrix * matrix.QR().Solve(response))).L2Norm(), 2);
        }

        var factor = model.TransposeThisAndMultiply(model).ToRowMajorArray();
        Assert.That(Cholesky.TryFactor(factor, 6));
        var exchange = new Exchange(factor, [.. response * model], parts);
        var remainders = exchange.Remainders(
            model.TransposeThisAndMultiply(other).ToRowMajorArray(), other.TransposeThisAndMultiply(other).ToRowMajorArray(),
                [.. response * other]);
        var whole = Residual(Enumerable.Range(0, 6));
        Assert.That(remainders[^1].Gain(0), Is.EqualTo(whole - Residual(Enumerable.Range(0, 9))).Within(1e-9));
        for (var part = 0; part < parts.Length; part++)
        {
            int[] kept = [.. Enumerable.Range(0, 6).Except(Enumerable.Range(parts[part].Start, parts[part].Count))];
            Assert.That(exchange.Loss(part), Is.EqualTo(Residual(kept) - whole).Within(1e-9));
            Assert.That(remainders[part].Take([0, 2]).Gain(0), Is.EqualTo(Residual(kept) - Residual([.. kept, 6, 8])).Within(1e-9));
        }
    });
}
