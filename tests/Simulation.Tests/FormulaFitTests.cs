namespace GpIdent.Simulation.Tests;

public class FormulaFitTests
{
    private static readonly Grid Slab =
        new(Axis.Between("x", 1, 2, 100, Boundary.Open), new("y", 0, Math.PI / 32, 64, Boundary.Periodic), Axis.Between("t", 0, 5, 100));

    [TestCase("0.1 + 0.05*sin(y)")]
    [TestCase("1 + 0.3*sin(y + 0.4) + 0.2*cos(3*y)")]
    [TestCase("-1 - 0.25*cos(2*pi*t/3)")]
    [TestCase("0.5 + 0.3*t")]
    [TestCase("x^2")]
    [TestCase("1 + t - 0.3*t^2 + 0.04*t^3")]
    [TestCase("0.02*exp(t)")]
    [TestCase("3 + 2*exp(-t)")]
    [TestCase("1.2 - 0.4*tanh(3*(t - 2))")]
    [TestCase("2 - 0.5*tanh(4*(t - 1)) + 0.5*tanh(3*(t - 3.5))")]
    [TestCase("-1/x")]
    [TestCase("1 - 0.25*exp(-2*(y - 3)^2)")]
    [TestCase("x + sin(y) + 0.2*t")]
    [TestCase("2*sin(y)*sin(t)")]
    [TestCase("2 + sin(y)*sin(t)")]
    [TestCase("(1 + 0.5*sin(y))*(12 + 4*tanh(2*(t - 2)))")]
    [TestCase("x*cos(y)*(1 + t)")]
    [TestCase("1e-7 + 5e-8*cos(2*t)")]
    public void An_exact_coefficient_gets_its_own_formula(string formula) =>
        Assert.That(FormulaFit.Of(Cases.Coefficient(formula, Slab), Slab, []), Is.EqualTo(formula));

    [TestCase(1e-6, 0)]
    [TestCase(1e6, 0)]
    [TestCase(7, 1e9)]
    public void Units_and_origins_do_not_matter(double unit, double origin)
    {
        var grid = new Grid(
            Slab.Axes.Select(axis => new Axis(axis.Name, origin + (unit * axis.Start), unit * axis.Step, axis.Count, axis.Boundary)));
        foreach (var formula in new[] { "3 + 2*exp(-t)", "1 + t - 0.3*t^2", "(2 + sin(y))*(3 + tanh(2*(t - 2)))" })
        {
            var original = Cases.Coefficient(formula, Slab);
            double[] values = [.. original.Values.ToArray().Select(value => value / unit)];
            var found = FormulaFit.Of(new(original.Shape, values, new double[values.Length]), grid, []);
            Assert.That(found, Is.Not.Null, formula);
            Seeded.AssertClose(Cases.Coefficient(found!, grid).Values.Span, values, 0.01, found!);
        }
    }

    [Test]
    public void A_repeated_end_does_not_lengthen_the_period()
    {
        var grid = new Grid(Axis.Between("x", 0, 4, 33, Boundary.Periodic), Slab.Time);
        Assert.That(FormulaFit.Of(Cases.Coefficient("1 + cos(pi*x/2)", grid), grid, ["x"]), Is.EqualTo("1 + cos(pi*x/2)"));
    }

    [TestCase(0.01, "1 + 0.4*sin(y)")]
    [TestCase(0.0001, "1.004 + 0.4*sin(y) + 0.006*cos(3*y)")]
    public void The_band_decides_how_much_detail_is_given(double standardError, string expected) =>
        Assert.That(Fit("1.004 + 0.4*sin(y) + 0.006*cos(3*y)", standardError), Is.EqualTo(expected));

    [Test]
    public void A_wide_band_does_not_license_a_poor_formula() => Assert.That(Fit("1 + 0.1*sign(sin(y))", standardError: 1), Is.Null);

    [TestCase("3")]
    [TestCase("3 + 0*t")]
    [TestCase("sin(y - t)")]
    public void What_is_constant_or_does_not_separate_gets_none(string formula) => Assert.That(Fit(formula, 0.001), Is.Null);

    [TestCase("y")]
    [TestCase("t")]
    public void A_random_smooth_curve_gets_none(string axis) => Seeded.ForEach(20, random =>
    {
        var waves = Enumerable.Range(1, 5)
            .Select(k => FormattableString.Invariant($"{(0.5 + random.NextDouble()) / k}*sin({k}*{axis} + {7 * random.NextDouble()})"));
        Assert.That(Fit($"5 + {string.Join(" + ", waves)}", standardError: 0.02), Is.Null);
    });

    private static string? Fit(string formula, double standardError)
    {
        var exact = Cases.Coefficient(formula, Slab);
        return FormulaFit.Of(new(exact.Shape, exact.Values, Enumerable.Repeat(standardError, exact.Values.Length).ToArray()), Slab, []);
    }
}
