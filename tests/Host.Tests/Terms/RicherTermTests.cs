using GpIdent.Data;
using GpIdent.Simulation;

namespace GpIdent.Host.Tests;

public class RicherTermTests
{
    private static readonly Lazy<Trajectory> Grazing = new(() => Simulator.Run(Problem.Parse("""
        { "space": { "x": { "from": 0, "to": "2*pi", "points": 72 } }, "time": { "from": 0, "to": 3, "points": 61 },
          "initial": { "u": "1.7 + sin(x) + 0.6*sin(3*x)" }, "equations": { "u_t": { "u_xx": "0.05", "u": "0.4", "u/(0.4+u)": "-1" } } }
        """)));

    // (1 + x)²·u_x is the flux, and (1 + x)^(-1/2)·sin(k·ln(1 + x)) its modes, which decay at the rate 1/4 + k².
    private static Trajectory Rod(int points) => Samples.Of(new(Axis.Between("x", 0, 2, points), Axis.Between("t", 0, 1, 61)), at =>
        Enumerable.Range(1, 4).Sum(n => Math.Sin((3 * n * Math.Log(1 + at[0])) + n) * Math.Exp(-0.02 * (0.25 + (9 * n * n)) * at[1]))
        / Math.Sqrt(1 + at[0]));

    // sin(k·r)/(k·r) is a mode of the Laplacian in a ball.
    private static Trajectory Ball(int points) => Samples.Of(new(Axis.Between("x", 0, 1, points), Axis.Between("t", 0, 1, 61)), at =>
        ((int[])[3, 6, 10]).Sum(k => (at[0] == 0 ? 1 : Math.Sin(k * at[0]) / (k * at[0])) * Math.Exp(-0.03 * k * k * at[1])));

    [TestCase("route=grid")]
    [TestCase("route=joint")]
    [TestCase("form.name=strong")]
    public void A_capital_is_fitted_and_stored(string setting)
    {
        using var folder = new ScratchFolder();
        const string Terms = "u_xx,u,u/(K+u)";
        ResultFolder.Save(Runs.Auto(Noise.Add(Grazing.Value, 0.5, 1), setting, $"dictionary.terms={Terms}", "dictionary.constant=all"),
            folder["r"]);
        var equation = ResultFolder.Load(folder["r"]).Equations[0];
        Assert.That(equation.Names(), Is.EqualTo(Terms.Split(',')));
        Assert.That(equation.Constants.Single().Value, Is.EqualTo(0.4).Within(5).Percent);
        Assert.That(equation.Constants.Single().StandardError, Is.InRange(1e-4, 0.02));
        Assert.That(equation.Terms[2].Term.ValueAt(_ => 0.4, _ => 0), Is.EqualTo(0.5).Within(0.02));
        Assert.That(equation.Constant("u/(K+u)"), Is.EqualTo(-1).Within(3).Percent);
    }

    [Test]
    public void The_errors_of_a_capital_and_of_its_coefficient_match_their_scatter()
    {
        const string Terms = "u_xx,u,u/(K+u)";
        Equation[] fits = [.. Enumerable.Range(0, 10).Select(seed => Runs.Auto(Noise.Add(Grazing.Value, 3, seed),
            $"dictionary.terms={Terms}", $"dictionary.include={Terms}", "dictionary.constant=all").Equations[0])];
        double Scatter(Func<Equation, double> errors) => Math.Sqrt(fits.Average(fit => Math.Pow(errors(fit), 2)));
        Assert.That(Scatter(fit => (fit.Constants[0].Value - 0.4) / fit.Constants[0].StandardError), Is.InRange(0.4, 2));
        Assert.That(Scatter(fit => (fit.Constant("u/(K+u)") + 1) / fit.Terms[2].Coefficient.StandardErrors.Span[0]), Is.InRange(0.4, 2));
    }

    [Test]
    public void A_rough_start_for_a_capital_brings_no_false_terms()
    {
        var data = Simulator.Run(Problem.Parse("""
            { "space": { "x": { "from": 0, "to": "2*pi", "points": 96 } }, "time": { "from": 0, "to": 2, "points": 81 },
              "initial": { "u": "sin(x) + 0.4*cos(3*x)" }, "equations": { "u_t": { "u_xx": "0.1", "exp(-1.4*u)": "1" } } }
            """));
        var equation = Runs.Auto(Noise.Add(data, 1, 1), "dictionary.include=exp(K*u)").Equations[0];
        Assert.That(equation.Names(), Is.EqualTo(["u_xx", "exp(K*u)"]));
        Assert.That(equation.Constants.Single().Value, Is.EqualTo(-1.4).Within(2).Percent);
    }

    [TestCase("log(u)", "where u = -")]
    [TestCase("1/u^2", "where u = ")]
    [TestCase("u_x/x", "and x = 0")]
    public void A_term_that_is_undefined_on_the_data_is_named(string term, string place) => Assert.That(
        Pipelines.FaultsOf(() => Runs.Auto(Samples.Heat(), $"dictionary.include={term}")),
        Has.One.Contains($"{term} is undefined").And.Contains(place));

    [Test]
    public void Noise_does_not_bias_a_function()
    {
        // u_t = exp(-u) has u = ln(t + g). The noise that the smoothing is made to keep would raise exp(-u) by about 4%.
        var data = Samples.Of(Samples.Ring(128, 201, 4), at => Math.Log(at[1] + 0.6 + (0.3 * Math.Sin(at[0])))).WithNoise(0.3);
        var result = Runs.Auto(data, "dictionary.terms=exp(-u)", "dictionary.constant=all", "differentiator.wavelengths.x=0.1",
            "differentiator.wavelengths.t=0.05");
        Assert.That(result.Equations[0].Constant("exp(-u)"), Is.EqualTo(1).Within(2).Percent);
    }

    [TestCase(81)]
    [TestCase(81, "form.name=strong", "dictionary.terms=flux(u_x)")]
    [TestCase(21, "dictionary.terms=flux(u_x)")]
    public void A_flux_holds_its_coefficient_and_multiplies_out_into_it_and_its_slope(int points, params string[] settings)
    {
        var result = Runs.Auto(Noise.Add(Rod(points), 0.3, 1), settings);
        var (equation, middle) = (result.Equations[0], (int[][])[[result.Grid.Axes[0].Count / 2], [0]]);
        var x = result.Grid.Axes[0][middle[0][0]];
        Assert.That(CompactForm.Of(result, 0), Does.Match(@"^u_t = \(.*\*u_x\)_x$"));
        Assert.That(equation.Names(), Is.EqualTo(["u_xx", "u_x"]));
        Assert.That(equation.Terms.Select(term => term.Coefficient.ValuesAt(middle)[0]),
            Is.EqualTo([0.02 * (1 + x) * (1 + x), 0.04 * (1 + x)]).Within(8).Percent);
    }

    [TestCase(64, Route.Grid)]
    [TestCase(12, Route.Joint)]
    public void A_ball_with_its_centre_has_a_laplacian(int points, Route route)
    {
        using var folder = new ScratchFolder();
        ResultFolder.Save(Runs.Auto(Noise.Add(Ball(points), 0.5, 1), "geometry=spherical"), folder["r"]);
        var result = ResultFolder.Load(folder["r"]);
        Assert.That((result.Route, result.Geometry), Is.EqualTo((route, Geometry.Spherical)));
        Assert.That(result.Equations[0].Names(), Is.EqualTo(["lap(u)"]));
        Assert.That(result.Equations[0].Constant("lap(u)"), Is.EqualTo(0.03).Within(3).Percent);
        Assert.That(result.Equations[0].Terms[0].Term.ValueAt(_ => 1, _ => 0), Is.EqualTo(3));
    }

    [TestCase("geometry=polar", "needs two space axes")]
    [TestCase("lhs=u_xx", "data without time")]
    [TestCase("lhs=lap(u)", "must be one derivative")]
    [TestCase("dictionary.equations.w.maxDegree=2", "no such equation")]
    public void A_key_that_does_not_suit_the_data_is_refused(string setting, string reason) =>
        Assert.That(Pipelines.FaultsOf(() => Runs.Auto(Samples.Heat(), setting)), Has.One.Contains(reason));

    [Test]
    public void A_plane_without_time_gives_poissons_equation()
    {
        var grid = new Grid(Axis.Between("x", 0, 1, 40), Axis.Between("y", 0, 1, 44), new Axis("t", 0, 1, 1));
        (int I, int J)[] waves = [(3, 2), (5, -7), (9, 4), (1, 10)];
        double[] Sum(Func<int, int, double> size) =>
            Samples.Evaluate(grid, at => waves.Sum(k => size(k.I, k.J) * Math.Sin((k.I * at[0]) + (k.J * at[1]) + k.I)));
        var u = Noise.Add(new(grid, new Field("u", Sum((_, _) => 1))), 0.5, 1).Fields[0];
        var data = new Trajectory(grid, u, new("f", Sum((i, j) => ((i * i) + (j * j)) / 2.0)) { IsInput = true });
        var result = Runs.Auto(data, "lhs=u_xx");
        var equation = result.Equations[0];
        Assert.That(equation.Names(), Is.EquivalentTo(["f", "u_yy"]));
        Assert.That((equation.Constant("f"), equation.Constant("u_yy")), Is.EqualTo((-2.0, -1.0)).Within(2).Percent);
        Assert.That(result.Warnings, Is.Empty);
        Assert.That(Pipelines.FaultsOf(() => Runs.Auto(data)), Has.One.Contains("--lhs u_xx"));
    }
}
