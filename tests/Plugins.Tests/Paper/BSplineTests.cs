using GpIdent.Plugins.Bases;
using MathNet.Numerics.LinearAlgebra;

namespace GpIdent.Plugins.Tests;

public sealed class BSplineTests
{
    private static readonly Axis Ring = new("x", -1, 0.25, 24, Boundary.Periodic);
    private static readonly Axis Rod = Ring.WithBoundary(Boundary.Open);
    private static readonly Axis Time = Axis.Between("t", 0, 1, 2001);

    [Test]
    public void Splines_are_a_partition_of_unity() => Seeded.ForEach(300, random =>
    {
        var axis = new Axis(
            random.Next(2) == 0 ? "x" : "t", 0, 0.1, random.Next(1, 40), random.Next(2) == 0 ? Boundary.Open : Boundary.Periodic);
        var size = random.Next(1, axis.Count + 1);
        var functions = Sample(axis, size, random.Next(8), (SplineEnds)random.Next(3));
        Assert.That((functions.RowCount, functions.ColumnCount), Is.EqualTo((axis.Count, size)));
        Assert.That(functions.Enumerate().Min(), Is.GreaterThan(-1e-15));
        Seeded.AssertClose(functions.RowSums().ToArray(), [.. Enumerable.Repeat(1.0, axis.Count)], 1e-14);
    });

    [Test]
    public void Splines_of_every_size_are_independent([Values(1, 2, 3)] int degree)
    {
        foreach (var axis in new[] { Ring, Rod, Axis.Between("t", 0, 1, 24) })
        {
            Assert.That(Enumerable.Range(1, 24)
                .Select(size => Sample(axis, size, degree).Rank()), Is.EqualTo(Enumerable.Range(1, 24)), axis.ToString());
        }
    }

    [Test]
    public void Periodic_splines_are_shifts_of_the_cardinal_spline()
    {
        var functions = Sample(Ring, 12, 2);
        for (var function = 0; function < 12; function++)
        {
            var shifted = Enumerable.Range(0, 7).Select(offset => functions[((2 * function) + offset) % 24, function]);
            Assert.That(shifted, Is.EqualTo(new[] { 0, 0.125, 0.5, 0.75, 0.5, 0.125, 0 }).Within(1e-15));
        }
    }

    [Test]
    public void Free_splines_hold_every_polynomial_of_their_degree([Values(1, 2, 3, 5)] int degree)
    {
        foreach (var (axis, ends) in new[] { (Rod, SplineEnds.Paper), (Time, SplineEnds.Free) })
        {
            var functions = Sample(axis, 8, degree, ends);
            var polynomial = Vector<double>.Build.Dense(axis.Count, i => Math.Pow(axis[i] - 0.3, degree));
            Seeded.AssertClose((functions * functions.QR().Solve(polynomial)).ToArray(), polynomial.ToArray(), 1e-10);
        }
    }

    [Test]
    public void By_default_splines_are_level_at_both_ends_of_time([Values(2, 3)] int degree)
    {
        var functions = Sample(Time, 5, degree);
        Assert.That((functions.Row(1) - functions.Row(0)).L1Norm() / Time.Step, Is.LessThan(0.02));
        Assert.That((functions.Row(2000) - functions.Row(1999)).L1Norm() / Time.Step, Is.LessThan(0.02));
    }

    [TestCase(256, Boundary.Periodic, 32)]
    [TestCase(256, Boundary.Open, 18)]
    [TestCase(10, Boundary.Open, 3)]
    [TestCase(2, Boundary.Open, 1)]
    public void Offered_sizes_start_at_one_and_suit_the_axis(int points, Boundary boundary, int most) =>
        Assert.That(new BSplineBasis(new()).Sizes(new Axis("x", 0, 1, points, boundary)), Is.EqualTo(Enumerable.Range(1, most)));

    [Test]
    public void More_functions_than_points_are_refused() =>
        Assert.That(() =>
            Sample(Rod, 25, 2), Throws.TypeOf<InputException>().With.Message.Contains("basis.sizes.x is 25, but axis x has 24 points"));

    private static Matrix<double> Sample(Axis axis, int size, int degree, SplineEnds ends = SplineEnds.Paper)
    {
        var functions = new BSplineBasis(new() { Degree = degree, Ends = ends }).Sample(axis, size);
        return Matrix<double>.Build.Dense(functions.PointCount, functions.Size, (point, function) => functions[function][point]);
    }
}
