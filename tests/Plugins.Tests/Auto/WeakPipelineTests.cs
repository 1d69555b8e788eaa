using GpIdent.Numerics;
using GpIdent.Plugins.Differentiation;
using GpIdent.Plugins.Forms;

namespace GpIdent.Plugins.Tests;

public class WeakPipelineTests
{
    private static readonly Factor Curvature = new("u", "xx");

    [Test]
    public void Derivatives_of_a_clean_field_are_exact(
        [Values(Boundary.Periodic, Boundary.Open)] Boundary boundary, [Values("", "xx", "t")] string along)
    {
        var data = Samples.Heat(Samples.Ring(boundary: boundary));
        var expected = Samples.Evaluate(data.Grid, at => Enumerable.Range(1, 3).Sum(k =>
            (along == "" ? 1 : along == "t" ? -0.1 * k * k : -k * k) * Math.Exp(-0.1 * k * k * at[1]) * Math.Sin((k * at[0]) + k) / k));
        var (derivatives, actual) = (Differentiate(data), new double[data.Grid.PointCount]);
        derivatives.Read(new("u", along), new(0, 128), actual);
        var inner = (64 * 101) + 10;
        Seeded.AssertClose(actual.AsSpan(inner, 80), expected.AsSpan(inner, 80), 2e-3);
    }

    [Test]
    public void The_stated_noise_covariance_is_what_smoothed_noise_shows([Values(Boundary.Periodic, Boundary.Open)] Boundary boundary)
    {
        var data = Samples.Of(Samples.Ring(64, 2000, 2, boundary), _ => 0).WithNoise(1);
        var options = new AdaptiveOptions { Wavelengths = new Dictionary<string, double> { ["x"] = 0.6, ["t"] = 0.02 } };
        var derivatives = new AdaptiveDifferentiator(options).Differentiate(data, [], new());
        var (values, curvatures) = (new double[32 * 2000], new double[32 * 2000]);
        derivatives.Read(new("u"), new(16, 32), values);
        derivatives.Read(Curvature, new(16, 32), curvatures);
        Assert.That(derivatives.NoiseCovariance(new("u"), Curvature)![16..48].Average(),
            Is.EqualTo(Vectors.Dot(values, curvatures) / values.Length).Within(10).Percent);
    }

    [Test]
    public void The_true_equation_leaves_a_chi_square_near_the_number_of_rows([Values(Boundary.Periodic, Boundary.Open)] Boundary boundary)
    {
        var misfits = Enumerable.Range(0, 6).Select(seed =>
        {
            var (regression, group) = Heat(Samples.Heat(Samples.Ring(boundary: boundary)).WithNoise(0.02, seed));
            double Misfit(double diffusivity) => regression.Weigh([new(group, new[] { diffusivity })]).Misfit!.Value;
            return (True: Misfit(0.1), Wrong: Misfit(0.11));
        }).ToArray();
        Assert.That(misfits.Average(misfit => misfit.True), Is.InRange(0.7, 1.3));
        Assert.That(misfits.Min(misfit => misfit.Wrong), Is.GreaterThan(5));
    }

    [Test]
    public void The_moment_covariance_is_the_scatter_over_draws_of_the_noise()
    {
        var scores = Enumerable.Range(0, 60).Select(seed =>
        {
            var (regression, group) = Heat(Samples.Heat(Samples.Ring(48, 41)).WithNoise(0.02, seed));
            FittedGroup[] truth = [new(group, new[] { 0.1 })];
            var weights = regression.Weigh(truth);
            return regression.Assemble([group], weights)
                .Correlate([truth[0].Weights])[0][0] / Math.Sqrt(regression.MomentCovariance(truth, weights)![0]);
        });
        Assert.That(Math.Sqrt(scores.Average(score => score * score)), Is.InRange(0.7, 1.3));
    }

    [Test]
    public void Sums_over_the_nodes_equal_sums_over_the_grid([Values(Boundary.Periodic, Boundary.Open)] Boundary boundary)
    {
        var axis = new Axis("x", 0, 2 * Math.PI / 900, 900, boundary);
        var tests = new TestFunctions(axis, new(0, 900), 2);
        var quadrature = new CoarseQuadrature(tests, 21 + 32);
        double[] line = new Random(1).Uniform(900), factor = [.. axis.Coordinates().Select(x => 2 + Math.Sin(3 * x))];
        var gathered = new double[quadrature.Positions.Length];
        quadrature.Gather(line, 1, new(0, 900), 1, gathered);
        Vectors.Multiply(gathered, quadrature.Sample(factor), gathered);
        Vectors.Multiply(line, factor, line);
        var integrals = tests.Integrals(21);
        Assert.That(gathered, Has.Length.LessThan(200));
        Seeded.AssertClose(
            [.. quadrature.Tests(21).Select(test => Vectors.Dot(test, gathered))],
                [.. Enumerable.Range(0, 21).Select(j => Vectors.Dot(integrals[j], line))], 1e-4);
    }

    [Test]
    public void A_derivative_moved_onto_the_tests_is_exact_for_a_polynomial([Values(1, 2)] int order)
    {
        var time = Axis.Between("t", 0, 1, 40);
        var tests = new TestFunctions(time, new(0, 40), order);
        double[] quintic = [.. time.Coordinates().Select(t => 7 + Math.Pow(t, 5))];
        double[] derivative = [.. time.Coordinates().Select(t => order == 1 ? 5 * Math.Pow(t, 4) : 20 * Math.Pow(t, 3))];
        var (moved, plain) = (tests.Integrals(20, order), tests.Integrals(20));
        Seeded.AssertClose(
            [.. Enumerable.Range(0, 20).Select(j => Vectors.Dot(moved[j], quintic))],
                [.. Enumerable.Range(0, 20).Select(j => Vectors.Dot(plain[j], derivative))], 1e-8);
    }

    private static Derivatives Differentiate(Trajectory data) => new AdaptiveDifferentiator(new()).Differentiate(data, [], new());

    private static (Regression Regression, Group Group) Heat(Trajectory data) => (
        new WeakForm(new()).Build(new(data, Differentiate(data), [new("u", "t")], [new(Curvature)]), new())[0],
        new(new(Curvature), [.. data.Grid.Axes.Select(axis => AxisFunctions.Constant(axis.Count))]));
}
