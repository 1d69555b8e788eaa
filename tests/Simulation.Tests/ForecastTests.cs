namespace GpIdent.Simulation.Tests;

/// <summary>What a prediction does past the data, at its ends and with its inputs.</summary>
public class ForecastTests
{
    private static readonly Grid Rod = new(Axis.Between("x", 0, 1, 41, Boundary.Open), Axis.Between("t", 0, 0.2, 41));

    [TestCase("2 + exp(-pi^2*t/4)*sin(pi*x/2)", "u_t", "fixed at 2,", "sealed")]
    [TestCase("exp(-pi^2*t)*cos(pi*x) + 1", "u_t", "sealed", "sealed")]
    [TestCase("exp(-(pi/1.025)^2*t)*cos(pi*(x + 0.0125)/1.025) + 1", "u_t", "sealed", "sealed")]
    [TestCase("1 + cos(3.5*pi*x)*cos(3.5*pi*t)", "u_tt", "sealed", "fixed at 1,")]
    public void Fixed_and_sealed_ends_are_told_from_the_data(string exact, string leftSide, string low, string high)
    {
        var (prediction, warnings) = Forecast(Cases.Model(Rod, leftSide, "u_xx: 1"), Cases.Data(exact, Rod));
        AssertFollows(prediction, exact);
        Assert.That(prediction.Notes, Has.One.StartsWith($"At x = 0, u is {low}").And.One.StartsWith($"At x = 1, u is {high}"));
        Assert.That(warnings, Is.Empty);
    }

    [TestCase("exp(-4*t)*sin(2*x + 1)", 1)]
    [TestCase("exp(-(x - 0.5)^2/(0.01 + 0.04*t))/sqrt(1 + 4*t)", 0.01)]
    public void An_end_that_is_driven_or_not_yet_reached_is_assumed_with_a_warning(string exact, double diffusivity)
    {
        var (model, data) = (Cases.Model(Rod, "u_t", FormattableString.Invariant($"u_xx: {diffusivity}")), Cases.Data(exact, Rod));
        Assert.That(Forecast(model, data).Warnings, Is.EqualTo(["assumed-end"]));
        Assert.That(Forecast(model, data, "no-flux").Warnings, Is.Empty);
        Assert.That(Forecast(model, data, until: 0.2).Warnings, Is.Empty);
    }

    [Test]
    public void A_wall_that_leaks_too_little_to_see_in_a_frame_is_caught_by_the_simulation()
    {
        // The slope at each end is a fortieth of the largest, and feeds a steady rise of the mean.
        var grid = new Grid(Rod.Axes[0], Axis.Between("t", 0, 3, 121));
        var data = Cases.Data("cos(pi*x)*cos(pi*t) + 0.06*((x - 0.5)^2 + t^2)", grid);
        var (prediction, warnings) = Forecast(Cases.Model(grid, "u_tt", "u_xx: 1"), data, until: 4);
        Assert.That(prediction.Notes, Has.Some.Contains("sealed"));
        Assert.That(warnings, Is.EqualTo(["assumed-end"]));
    }

    [Test]
    public void Stated_ends_override_the_data()
    {
        var (model, data) = (Cases.Model(Rod, "u_t", "u_xx: 1"), Cases.Data("exp(-pi^2*t)*cos(pi*x)", Rod));
        var last = Forecast(model, data, "fixed:3,fixed:-1", until: 2).Prediction.Trajectory["u"].Values.ToArray().Chunk(401);
        Assert.That(last.Select(series => series[^1]), Is.EqualTo(Rod.Axes[0].Coordinates().Select(x => 3 - (4 * x))).Within(1e-4));
    }

    [TestCase("x", "open", "fixed:VALUE")]
    [TestCase("x", "fixed,fixed,fixed", "two ends")]
    [TestCase("x", "fixed:1/0", "finite")]
    [TestCase("t", "fixed", "no space axis t")]
    public void Ends_that_cannot_be_read_are_refused(string axis, string ends, string message) => Assert.That(
        () => Predictor.Run(Cases.Model(Rod, "u_t", "u_xx: 1"), Cases.Data("x", Rod), new() { Boundaries = Stated(axis, ends) }),
        Throws.TypeOf<InputException>().With.Message.Contains(message));

    [TestCase("cos(t)", 1)]
    [TestCase("cos(x)", 0)]
    public void An_input_that_changes_in_time_is_assumed_with_a_warning(string input, int count)
    {
        var grid = Samples.Ring(32, 11, until: 0.5);
        var data = new Trajectory(grid, Cases.Data("sin(x)", grid)["u"], new Field("q", Cases.Values(input, grid)) { IsInput = true });
        Assert.That(Forecast(Cases.Model(grid, "u_t", "q: 1"), data).Warnings, Is.EqualTo(Enumerable.Repeat("assumed-input", count)));
    }

    [TestCase("2*atan(exp(t + sin(x)))", "sin(u): 1")]
    [TestCase("exp(-t)*sin(x)", "flux(u_x): 2 + cos(x)", "u: 1 + 2*cos(x)")]
    [TestCase("sin(x - t/2) + cos(3*(x - t/10))", "u_x: -1", "u_xxt: 1")]
    public void Formulas_fluxes_and_mixed_derivatives_are_stepped(string exact, params string[] terms)
    {
        var grid = Samples.Ring(48, 21, until: 0.5);
        AssertFollows(Forecast(Cases.Model(grid, "u_t", terms), Cases.Data(exact, grid)).Prediction, exact);
    }

    [Test]
    public void The_centre_of_a_sphere_needs_no_condition()
    {
        const string Exact = "exp(-x^2/(1 + 4*t))/(1 + 4*t)^1.5";
        var grid = new Grid(Axis.Between("x", 1e-16, 8, 65, Boundary.Open), Rod.Time);
        var term = Term.Parse("lap(u)").On(new(["x", "t"], ["u"], Geometry.Spherical));
        var model = new Identification(grid, [new(new("u", "t"), [new(term, Cases.Coefficient("1", grid))])]);
        AssertFollows(Forecast(model with { Geometry = Geometry.Spherical }, Cases.Data(Exact, grid), "fixed").Prediction, Exact);
    }

    private static Dictionary<string, string> Stated(string axis, string? ends) => ends is null ? [] : new() { [axis] = ends };

    private static (Prediction Prediction, string[] Warnings) Forecast(
        Identification model, Trajectory data, string? ends = null, double until = 1)
    {
        var context = new RunContext();
        var prediction = Predictor.Run(model, data, new() { Until = until, Boundaries = Stated("x", ends) }, context);
        return (prediction, [.. context.Warnings.Select(warning => warning.Code)]);
    }

    private static void AssertFollows(Prediction prediction, string exact) =>
        Seeded.AssertClose(prediction.Trajectory["u"].Values.Span, Cases.Values(exact, prediction.Trajectory.Grid), 1e-3);
}
