using MathNet.Numerics.LinearAlgebra;

namespace GpIdent.Numerics.Tests;

public sealed class FinalFitTests
{
    [Test]
    public void Weights_and_covariance_are_those_of_ordinary_least_squares()
    {
        var random = new Random(0);
        var (first, second, response) =
            (random.Uniform(200 * 2).Select(value => 1e5 * value).ToArray(), random.Uniform(200 * 3), random.Uniform(200));
        var fit = FinalFit.Solve(new DenseNormalEquations([first, second], response), [GroupOf(2), GroupOf(3)], new RunContext());

        var (matrix, target) = (Matrix<double>.Build.Dense(200, 5, [.. first, .. second]), Vector<double>.Build.DenseOfArray(response));
        var weights = matrix.QR().Solve(target);
        var covariance = matrix.TransposeThisAndMultiply(matrix).Inverse() * Math.Pow((target - (matrix * weights)).L2Norm(), 2) / 195;
        Seeded.AssertClose(fit[0].Weights.Span, weights.SubVector(0, 2).ToArray(), 1e-11);
        Seeded.AssertClose(fit[1].Weights.Span, weights.SubVector(2, 3).ToArray(), 1e-11);
        Seeded.AssertClose(fit[0].Covariance.Span, covariance.SubMatrix(0, 2, 0, 2).ToRowMajorArray(), 1e-9);
        Seeded.AssertClose(fit[1].Covariance.Span, covariance.SubMatrix(2, 3, 2, 3).ToRowMajorArray(), 1e-9);
    }

    [Test]
    public void Refinement_recovers_the_digits_that_nearly_parallel_columns_cost()
    {
        var random = new Random(0);
        var first = random.Uniform(500);
        double[] second = [.. first.Zip(random.Uniform(500), (value, change) => value + (2e-5 * change))];
        var equations = new DenseNormalEquations([first, second], first.Zip(second, (a, b) => (3 * a) - (2 * b)).ToArray());
        var fit = FinalFit.Solve(equations, [GroupOf(1), GroupOf(1)], new RunContext());
        Assert.That(new[] { fit[0].Weights.Span[0], fit[1].Weights.Span[0] }, Is.EqualTo(new[] { 3.0, -2 }).Within(1e-8));
    }

    [Test]
    public void A_slice_without_rows_takes_its_nearest_neighbours_weight_and_is_uncertain()
    {
        var equations = new DenseNormalEquations([new double[] { 1, 2, 1, 2 }], new double[] { 3, 6, 5, 10 }, null, [0, 2, 2, 0, 0]);
        var group = new Group(Term.One, [AxisFunctions.Constant(2), AxisFunctions.Slices(5)]);
        var coefficient = CoefficientSurface.Of(FinalFit.Solve(equations, [group], new RunContext())[0]);
        Assert.That(coefficient.Values.ToArray(), Is.EqualTo(new[] { 3.0, 3, 5, 5, 5 }).Within(1e-10));
        Assert.That(coefficient.StandardErrors.ToArray(), Is.EqualTo(new[] { 3.0, 0, 0, 5, 5 }).Within(1e-5));
    }

    [Test]
    public void A_surface_is_its_weights_times_the_functions([Values(-1, 0, 1, 2)] int sliced)
    {
        var random = new Random(sliced);
        int[] points = [5, 6, 7], sizes = [3, 2, 4];
        AxisFunctions[] functions = [.. points.Select((count, axis) => axis == sliced
            ? AxisFunctions.Slices(count)
            : new AxisFunctions(sizes[axis], random.Uniform(sizes[axis] * count).Select(value => Math.Max(value, 0)).ToArray()))];
        var group = new Group(Term.One, functions);
        var width = group.Width / (sliced < 0 ? 1 : points[sliced]);
        var halves = Enumerable.Range(0, group.Width / width)
            .Select(_ => Matrix<double>.Build.Dense(width, width, random.Uniform(width * width))).ToArray();
        var weights = random.Uniform(group.Width);
        var coefficient = CoefficientSurface.Of(new FittedGroup(group, weights)
        {
            Covariance = halves.SelectMany(half => half.TransposeAndMultiply(half).ToRowMajorArray()).ToArray(),
        });

        var (values, errors) = (new double[210], new double[210]);
        for (var point = 0; point < 210; point++)
        {
            int[] at = [point / 42, point / 7 % 6, point % 7];
            var basis = Vector<double>.Build.DenseOfEnumerable(Enumerable.Range(0, 3).Where(axis => axis != sliced).Aggregate(
                new[] { 1.0 }, (outer, axis) =>
                    [.. outer.SelectMany(value => Enumerable.Range(0, sizes[axis]).Select(i => value * functions[axis][i][at[axis]]))]));
            var slice = sliced < 0 ? 0 : at[sliced];
            values[point] = basis * Vector<double>.Build.DenseOfArray(weights[(slice * width)..((slice + 1) * width)]);
            errors[point] = (basis * halves[slice]).L2Norm();
        }

        Assert.That(coefficient.Shape, Is.EqualTo(points));
        Seeded.AssertClose(coefficient.Values.Span, values, 1e-13);
        Seeded.AssertClose(coefficient.StandardErrors.Span, errors, 1e-10);
        Seeded.AssertClose(coefficient.ValuesAt([[4, 1], [2], [6]]), [values[188], values[62]], 1e-13);
    }

    [Test]
    public void A_surface_is_flat_along_constant_axes_and_can_repeat_its_first_point()
    {
        var group = new Group(
            Term.One, [new AxisFunctions(2, new double[] { 1, 0, 0, 0, 1, 1 }), AxisFunctions.Constant(4), AxisFunctions.Constant(9)]);
        var coefficient = CoefficientSurface.Of(new FittedGroup(group, new double[] { 7, 8 }), [0, 1]);
        Assert.That(coefficient.Shape, Is.EqualTo(new[] { 4, 1, 1 }));
        Assert.That(coefficient.Values.ToArray(), Is.EqualTo(new[] { 7, 8, 8, 7 }));
        Assert.That(coefficient.StandardErrors.ToArray(), Is.All.Zero);
    }

    private static Group GroupOf(int width) => new(Term.One, [new AxisFunctions(width, new double[width]), AxisFunctions.Constant(1)]);
}
