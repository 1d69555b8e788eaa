namespace GpIdent.Simulation.Tests;

public class PredictorTests
{
    private static readonly PredictionOptions Plain = new() { FitStart = false };

    [TestCase(120, "sin(3*(x - 2*t))", "u_t", "u_x: -2")]
    [TestCase(120, "sin(x*exp(-t))", "u_t", "u_x: -x")]
    [TestCase(400, "exp(-4*t)*sin(2*x + 1) + x", "u_t", "u_xx: 1")]
    [TestCase(10, "exp(-t)*sin(x)", "u_t", "u_xx: 1")]
    [TestCase(120, "sin(2*x + 8*t)", "u_t", "u_xxx: -1")]
    [TestCase(120, "sin(2*x - 8*t)", "u_t", "u_xxx: 1")]
    [TestCase(120, "exp(-t)*cos(x) + x^2", "u_t", "u_xxxx: -1")]
    [TestCase(120, "1 - tanh(2.5*(x - 1.5 - t))", "u_t", "u*u_x: -1", "u_xx: 0.2")]
    [TestCase(120, "sin(2*(x - t)) + cos(3*(x + t))", "u_tt", "u_xx: 1")]
    [TestCase(120, "exp(-t)*sin(t + 1)*sin(x)", "u_tt", "u_xx: 2", "u_t: -2")]
    [TestCase(60, "sin(2*x - 4*t)", "u_tt", "u_xxxx: -1")]
    [TestCase(30, "exp(t)*(1 + x)", "u_t", "u: 1")]
    public void Open_ends_follow_the_data_stably_at_every_order(int points, string exact, string leftSide, params string[] terms) =>
        AssertReproduces(new(Axis.Between("x", 0.3, 4, points, Boundary.Open), Axis.Between("t", 0, 2, 101)), exact, leftSide, terms);

    [TestCase(Boundary.Open, Boundary.Open)]
    [TestCase(Boundary.Open, Boundary.Periodic)]
    [TestCase(Boundary.Periodic, Boundary.Open)]
    public void Two_axes_may_each_be_open_or_periodic(Boundary x, Boundary y) => AssertReproduces(
        new(new("x", 0, Math.PI / 20, 40, x), new("y", 0, Math.PI / 16, 32, y), Axis.Between("t", 0, 0.5, 21)),
        "exp(-4*t)*sin(x - y + t) + cos(y - t)*exp(-3*t)", "u_t", "u_xx: 2", "u_yy: 3", "u_xy: 1", "u_y: -1");

    [Test]
    public void A_repeated_end_is_simulated_once_and_written_twice()
    {
        var grid = new Grid(Axis.Between("x", 0, 2 * Math.PI, 33, Boundary.Periodic), Axis.Between("t", 0, 2, 21));
        var (model, data) =
            (Cases.Model(grid, "u_t", "u_x: -1", "1: sin(x)") with { RepeatedEnds = ["x"] }, Cases.Data("sin(x - t) - cos(x)", grid));
        Seeded.AssertClose(Predictor.Run(model, data).Trajectory["u"].Values.Span, data["u"].Values.Span, 1e-4);
    }

    [Test]
    public void A_known_input_is_taken_from_the_data_and_not_predicted()
    {
        // Where ρ·(v − 1) travels at speed 1 and is uniform, mass is conserved.
        var grid = Samples.Ring(64, 41);
        var density = new Field("rho", Cases.Values("1/(1 + 0.3*sin(x - t))", grid));
        var data = new Trajectory(grid, density, new Field("v", Cases.Values("2 + 0.3*sin(x - t)", grid)) { IsInput = true });
        var prediction = Predictor.Run(Cases.Model(grid, "rho_t", "v*rho_x: -1", "rho*v_x: -1"), data);
        Seeded.AssertClose(prediction.Trajectory.Fields.Single().Values.Span, density.Values.Span, 1e-4);
        Assert.That(prediction.Notes, Has.One.Contains("v has no equation"));
    }

    [Test]
    public void A_forecast_holds_coefficients_at_their_last_values_and_says_so()
    {
        var grid = Samples.Ring(32, 11, until: 1);
        var prediction = Predictor.Run(Cases.Model(grid, "u_t", "u_x: -2*t"), Cases.Data("sin(x - t^2)", grid), new() { Until = 1.95 });
        var expected = Cases.Values("sin(x - min(t, 1)^2 - 2*max(t - 1, 0))", Samples.Ring(32, 21, until: 2));
        Seeded.AssertClose(prediction.Trajectory["u"].Values.Span, expected, 1e-4);
        Assert.That(prediction.Notes, Has.One.Contains("After t = 1, the coefficients that vary in time are held"));
    }

    [Test]
    public void A_forecast_holds_boundary_values_and_says_so()
    {
        var grid = new Grid(Axis.Between("x", 0, 1, 101, Boundary.Open), Axis.Between("t", 0, 0.2, 21));
        var data = Cases.Data("sin(5*(x - t))", grid);
        var prediction = Predictor.Run(Cases.Model(grid, "u_t", "u_x: -1"), data, new() { Until = 2 });

        // What flows in, at the inner edge of the strip, fills the domain.
        var middle = prediction.Trajectory["u"].Values.Span[(51 * 201) - 1];
        Assert.That(middle, Is.EqualTo(Math.Sin(5 * (0.025 - 0.2))).Within(0.03));
        Assert.That(prediction.Notes, Has.One.Contains("3 points at each end of x. After t = 0.2 they are held"));
    }

    [Test]
    public void A_model_runs_on_other_data_within_its_range()
    {
        string[] terms = ["u_x: -1", "1: sin(x)*(1 + t) - cos(x)"];
        const string Exact = "sin(2*(x - t)) - cos(x)*(1 + t)";
        var finer = new Grid(new("x", -1, Math.PI / 45, 90), Axis.Between("t", 0.5, 1.5, 17));
        var prediction = Predictor.Run(Cases.Model(Samples.Ring(64), "u_t", terms), Cases.Data(Exact, finer));
        Seeded.AssertClose(prediction.Trajectory["u"].Values.Span, Cases.Values(Exact, finer), 1e-4);

        var narrow = new Grid(Axis.Between("x", 0, 1, 20, Boundary.Open), finer.Time);
        Assert.That(
            () => Predictor.Run(Cases.Model(narrow, "u_t", terms), Cases.Data(Exact, finer)),
            Throws.TypeOf<InputException>().With.Message.Contains("known for x from 0 to 1"));
    }

    [TestCase(Boundary.Periodic)]
    [TestCase(Boundary.Open)]
    public void An_ill_posed_model_is_named(Boundary boundary)
    {
        var data = Samples.Heat(Samples.Ring(boundary: boundary));
        var failure = Assert.Throws<SimulationException>(() => Predictor.Run(Cases.Model(data.Grid, "u_t", "u_xx: -0.1", "u_x: 1"), data))!;
        Assert.That(failure.Failure, Is.EqualTo(SimulationFailure.IllPosed));
        Assert.That(failure.Time, Is.InRange(0, 0.2));
        Assert.That(failure.Message, Does.Contain("u_xx in the equation for u_t"));
    }

    [Test]
    public void A_model_that_is_too_mildly_ill_posed_to_blow_up_gets_a_warning()
    {
        var (data, context) = (Samples.Heat(), new RunContext());
        Predictor.Run(Cases.Model(data.Grid, "u_t", "u_xx: -0.0001"), data, Plain, context);
        Assert.That(context.Warnings.Select(warning => warning.Code), Is.EqualTo(new[] { "ill-posed" }));
    }

    [Test]
    public void Work_stops_at_its_limit()
    {
        var data = Samples.Heat();
        var failure = Assert.Throws<SimulationException>(() =>
            Predictor.Run(Cases.Model(data.Grid, "u_t", "u_x: 1e5"), data, new() { WorkLimit = 1 }));
        Assert.That(failure!.Failure, Is.EqualTo(SimulationFailure.TooMuchWork));
    }

    [TestCase(null, "no equation")]
    [TestCase(null, "needs a field w", "w_x: 1")]
    [TestCase(-1.0, "later time", "u_x: 1")]
    [TestCase(1e12, "at most", "u_x: 1")]
    public void What_cannot_be_predicted_is_refused(double? until, string message, params string[] terms) => Assert.That(
        () => Predictor.Run(Cases.Model(Samples.Ring(), "u_t", terms), Samples.Heat(), new() { Until = until }),
        Throws.TypeOf<InputException>().With.Message.Contains(message));

    private static void AssertReproduces(Grid grid, string exact, string leftSide, params string[] terms)
    {
        var (data, context) = (Cases.Data(exact, grid), new RunContext());
        var prediction = Predictor.Run(Cases.Model(grid, leftSide, terms), data, Plain, context);
        Seeded.AssertClose(prediction.Trajectory["u"].Values.Span, data["u"].Values.Span, grid.Axes[0].Count < 20 ? 1e-2 : 1e-3);
        Assert.That(context.Warnings, Is.Empty);
    }
}
