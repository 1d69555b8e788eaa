using GpIdent.Plugins.Differentiation;

namespace GpIdent.Plugins.Tests;

public sealed class StencilDifferentiatorTests
{
    private static readonly Dictionary<string, IDifferentiator> ExactForQuartics = new()
    {
        ["sdd"] = new SddDifferentiator(new() { Window = 7, Degree = 4 }),
        ["sdd without smoothing"] = new SddDifferentiator(new() { Window = 0 }),
        ["finite-difference"] = new FiniteDifferentiator(new()),
        ["spectral"] = new SpectralDifferentiator(new()),
    };

    private static IEnumerable<string> Methods => ExactForQuartics.Keys;

    [Test]
    public void Derivatives_of_polynomials_are_exact_up_to_the_ends([ValueSource(nameof(Methods))] string method) =>
        Seeded.ForEach(6, random =>
    {
        var names = new[] { "xt", "xyt", "xyzt" }[random.Next(3)];
        var grid = new Grid(names.Select(name => Axis.Between($"{name}", -1, 1 + random.NextDouble(), random.Next(27, 30), Boundary.Open)));
        var orders = names.Select(name => random.Next(names.Length == 4 ? 2 : 3)).ToArray();
        var factor = new Factor("u", string.Concat(names.Select((name, axis) => new string(name, orders[axis]))));
        var polynomials = names.Select(_ => new MathNet.Numerics.Polynomial(random.Uniform(5))).ToArray();
        var slopes = polynomials.Select((polynomial, axis) =>
            Enumerable.Range(0, orders[axis]).Aggregate(polynomial, (p, _) => p.Differentiate())).ToArray();
        double[] Product(MathNet.Numerics.Polynomial[] along) =>
            along.Select((polynomial, axis) => polynomial.Evaluate(grid.Axes[axis].Coordinates()).ToArray())
            .Aggregate((outer, inner) => [.. outer.SelectMany(a => inner.Select(b => a * b))]);
        var trajectory = new Trajectory(grid, new Field("v", new double[grid.PointCount]), new Field("u", Product(polynomials)));
        Seeded.AssertClose(Whole(ExactForQuartics[method], trajectory, factor), Product(slopes), 1e-7, factor.ToString());
    });

    [Test]
    public void Slabs_are_pieces_of_the_whole([ValueSource(nameof(Methods))] string method)
    {
        var grid = new Grid(new Axis("x", 0, 1, 11, Boundary.Periodic), new Axis("y", 0, 1, 19, Boundary.Open), new Axis("t", 0, 1, 17));
        var (trajectory, factor) = (new Trajectory(grid, new Field("u", new Random(0).Uniform(grid.PointCount))), Factor.Parse("u_xxyt"));
        var slab = new double[3 * 19 * 17];
        ExactForQuartics[method].Differentiate(trajectory, [factor], new RunContext()).Read(factor, new(8, 3), slab);
        Seeded.AssertClose(slab, Whole(ExactForQuartics[method], trajectory, factor).AsSpan(8 * 19 * 17), 0);
    }

    [Test]
    public void Weights_match_the_classical_tables()
    {
        Assert.That(
            LocalFit.Weights(7, 2, 3, 0).Select(weight => 21 * weight), Is.EqualTo(new[] { -2.0, 3, 6, 7, 6, 3, -2 }).Within(1e-13));
        Assert.That(LocalFit.Weights(5, 4, 2, 1).Select(weight => 12 * weight), Is.EqualTo(new[] { 1.0, -8, 0, 8, -1 }).Within(1e-13));
        Assert.That(LocalFit.Weights(4, 3, 0, 2), Is.EqualTo(new[] { 2.0, -5, 4, -1 }).Within(1e-13));
    }

    [TestCase("u", 1, 1)]
    [TestCase("u_x", 2, 1)]
    [TestCase("u_xxxx", 5, 1)]
    [TestCase("u_t", 1, 1)]
    [TestCase("u_tt", 1, 2)]
    public void Sdd_damps_a_wave_once_for_each_smoothing(string name, int inSpace, int inTime)
    {
        static double Smoothing(double angle) => (17 + (24 * Math.Cos(angle)) - (6 * Math.Cos(2 * angle))) / 35;
        static double Difference(double angle, double step) => ((8 * Math.Sin(angle)) - Math.Sin(2 * angle)) / (6 * step);
        var (grid, factor) = (Samples.Ring(points: 16, times: 30, until: 29), Factor.Parse(name));
        var (x, t) = (grid.Axes[0], grid.Time);
        var gain = Math.Pow(Smoothing(3 * x.Step), inSpace) * Math.Pow(Difference(3 * x.Step, x.Step), factor.OrderAlong(x))
            * Math.Pow(Smoothing(0.9), inTime) * Math.Pow(Difference(0.9, 1), factor.OrderAlong(t));
        var found =
            Whole(new SddDifferentiator(new() { Window = 5 }), Samples.Of(grid, at => Math.Sin((3 * at[0]) + (0.9 * at[1]))), factor);
        Seeded.AssertClose(
            [.. Enumerable.Range(0, 16).Select(i => found[(i * 30) + 15])],
            [.. x.Coordinates().Select(at => gain * Math.Sin((3 * at) + 13.5 + (factor.Order * Math.PI / 2)))],
            1e-11);
    }

    [TestCase(0, "u_t", 8, 2)]
    [TestCase(9, "u_t", 28, 9)]
    [TestCase(9, "u_tt", 28, 12)]
    public void Sdd_trusts_what_its_stencils_reach(int window, string leftSide, int inSpace, int inTime)
    {
        var trajectory = Samples.Heat(Samples.Ring(boundary: Boundary.Open));
        var derivatives = new SddDifferentiator(new() { Window = window }).Differentiate(
            trajectory, [new("u", "xxxx"), Factor.Parse(leftSide)], new RunContext());
        Assert.That(derivatives.Trusted(0), Is.EqualTo(new IndexRange(inSpace, 128 - (2 * inSpace))));
        Assert.That(derivatives.Trusted(1), Is.EqualTo(new IndexRange(inTime, 101 - (2 * inTime))));
    }

    [Test]
    public void Spectral_derivatives_of_waves_are_exact([Values(15, 64, 513, 514, 1500)] int points, [Range(1, 4)] int order)
    {
        var (grid, mode) = (Samples.Ring(points, times: 2), points * 2 / 5);
        var found = Whole(
            new SpectralDifferentiator(new()), Samples.Of(grid, at => Math.Sin(mode * at[0])), new Factor("u", new string('x', order)));
        Seeded.AssertClose(
            found, Samples.Evaluate(grid, at => Math.Pow(mode, order) * Math.Sin((mode * at[0]) + (order * Math.PI / 2))), 1e-10);
    }

    [Test]
    public void The_spectral_cutoff_removes_high_modes_only([Values(64, 1200)] int points)
    {
        var grid = Samples.Ring(points, times: 2);
        var trajectory = Samples.Of(grid, at => Math.Cos(2 * at[0]) + Math.Sin(points / 4 * at[0]));
        Seeded.AssertClose(Whole(new SpectralDifferentiator(new() { Cutoff = 0.3 }), trajectory, new("u")),
            Samples.Evaluate(grid, at => Math.Cos(2 * at[0])), 1e-11);
    }

    [Test]
    public void Differences_converge_at_their_stated_rate([Values(2, 4, 6)] int accuracy, [Values(1, 2)] int order)
    {
        double Error(int points)
        {
            var grid = new Grid(Axis.Between("x", 0, 2, points, Boundary.Open), new Axis("t", 0, 1, 1));
            var found = Whole(new FiniteDifferentiator(new() { Accuracy = accuracy }), Samples.Of(grid, at => Math.Exp(at[0])), new(
                "u", new string('x', order)));
            return found.Zip(grid.Axes[0].Coordinates(), (value, x) => Math.Abs(value - Math.Exp(x))).Max();
        }

        Assert.That(Math.Log2(Error(21) / Error(41)), Is.EqualTo(accuracy).Within(0.4));
    }

    [TestCase("sdd", 14, 15)]
    [TestCase("sdd without smoothing", 4, 5)]
    [TestCase("finite-difference", 2, 5)]
    [TestCase("spectral", 6, 7)]
    public void A_short_axis_is_refused_with_its_minimum(string method, int times, int minimum)
    {
        double[] Run(int count) => Whole(ExactForQuartics[method], Samples.Heat(Samples.Ring(8, count)), new("u", "t"));
        Assert.That(
            () => Run(times), Throws.TypeOf<InputException>().With.Message.Match($"Axis t has {times} points.*at least {minimum}\\."));
        Assert.That(Run(minimum), Has.Length.EqualTo(8 * minimum));
    }

    [Test]
    public void A_window_that_cannot_hold_the_polynomial_is_refused([Values(1, 8)] int window) =>
        Assert.That(
            () => new SddDifferentiator(new() { Window = window }), Throws.TypeOf<InputException>().With.Message.Contains("odd number"));

    private static double[] Whole(IDifferentiator differentiator, Trajectory trajectory, Factor factor)
    {
        var values = new double[trajectory.Grid.PointCount];
        differentiator.Differentiate(trajectory, [factor], new RunContext()).Read(factor, new(0, trajectory.Grid.Axes[0].Count), values);
        return values;
    }
}
