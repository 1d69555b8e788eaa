using GpIdent.Numerics;

namespace GpIdent.Simulation.Tests;

public class StartFitTests
{
    [TestCase(Boundary.Periodic, "u_t", "u*u_x: -1 - 0.3*sin(x + t)", "u_xx: 0.1 + 0.05*cos(x)", "u_xxx: 0.02")]
    [TestCase(Boundary.Open, "u_t", "u*u_x: -1 - 0.3*sin(x + t)", "u_xx: 0.1 + 0.05*cos(x)")]
    [TestCase(Boundary.Periodic, "u_tt", "u_xx: 1 + 0.4*sin(x)", "u^3: -1", "u_t: -0.5", "u_xt: 0.3")]
    public void The_adjoint_gives_the_gradient_that_differences_give(Boundary boundary, string leftSide, params string[] terms)
    {
        var grid = Samples.Ring(48, 33, until: 0.5, boundary);
        var (model, data) = (Cases.Model(grid, leftSide, terms), Cases.Data("sin(x - t) + 0.3*cos(2*x)", grid));
        var placement = new Placement(model, data, []);
        var equation = model.Equations[0];
        var dynamics = new Dynamics(
            placement.Space, [new(equation.LeftSide, [.. equation.Terms.Select(term => (term.Term, (Profile)placement.Profile(term)))])]);
        Profile[] recorded = [.. dynamics.Variables.Select(variable => placement.Profile(data["u"], variable.Order))];
        double[] scales = [.. recorded.Select((_, variable) => 2.0 + variable)];
        var evolution = new Evolution(1e-8, 100, Evolution.Unbounded);
        var space = Discretisation.Of(dynamics, [.. recorded.Select(values => new[] { Ends.Following(values) })]);
        var misfit = new StartMisfit(space, recorded, scales, grid.Time, evolution, default);

        double[] start = [.. recorded.SelectMany((profile, variable) => profile.At(0).ToArray().Select(value => value / scales[variable]))];
        double[] direction = [.. start.Select((_, point) => Math.Exp(-Math.Pow(((point % 48) - 20) / 4.0, 2)))];
        double Along(double distance) => misfit.Value([.. start.Zip(direction, (value, change) => value + (distance * change))]);
        var expected = (Along(1e-4) - Along(-1e-4)) / 2e-4;
        Along(0);
        Assert.That(Vectors.Dot(misfit.Gradient(evolution), direction) / 48, Is.EqualTo(expected).Within(0.5).Percent);
    }

    [TestCase("u_t", "u_x: -1")]
    [TestCase("u_tt", "u_xx: 1")]
    public void An_error_in_the_first_frames_is_removed(string leftSide, string term)
    {
        var grid = Samples.Ring(64, 201, until: 6);
        var (model, clean) = (Cases.Model(grid, leftSide, term), Cases.Data("sin(2*(x - t))", grid));
        var data = Cases.Data("sin(2*(x - t)) + 0.05*cos(5*x)*exp(-(10*t)^2)*(1 + 3*t)", grid);
        var fitted = Predictor.Run(model, data);
        Assert.That(Accuracy.RelativeError(Predictor.Run(model, data, new() { FitStart = false }).Trajectory, clean), Is.GreaterThan(3));
        Assert.That(Accuracy.RelativeError(fitted.Trajectory, clean), Is.LessThan(0.7));
        Assert.That(fitted.Notes[0], Does.Contain("follows the data up to t ="));
    }

    [Test]
    public void The_error_of_a_wrong_model_stays_visible()
    {
        var data = Cases.Data("sin(2*(x - t))", Samples.Ring(64, 201, until: 2));
        double Error(bool fit) => Accuracy.RelativeError(
            Predictor.Run(Cases.Model(data.Grid, "u_t", "u_x: -1.1"), data, new() { FitStart = fit }).Trajectory, data);
        Assert.That(Error(fit: true), Is.GreaterThan(0.9 * Error(fit: false)));
    }
}
