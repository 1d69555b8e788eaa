using GpIdent.Simulation;
using MathNet.Numerics;

namespace GpIdent.Host.Tests;

/// <summary>Plain laws whose data have a misfit that a varying coefficient could soak up.</summary>
public class ConstantsFirstTests
{
    [Test]
    public void A_step_at_the_start_is_left_out([Values(1, 2, 3)] int seed)
    {
        var grid = new Grid(Axis.Between("x", 0, 8, 81), Axis.Between("t", 0, 12, 97));
        var data = Samples.Of(grid, at => at[1] == 0 ? (at[0] == 0 ? 1 : 0) : SpecialFunctions.Erfc(at[0] / Math.Sqrt(4 * 0.7 * at[1])));
        var result = Runs.Auto(Noise.Add(data, 1, seed));
        AssertConstants(result, ("u_xx", 0.7));
        Assert.That(result.Choices.Single(choice => choice.Key == "differentiator.keepRough").Value, Does.StartWith("left out t = 0"));
    }

    [Test]
    public void A_coarse_scheme_on_a_plate_far_from_zero_gives_its_diffusivity([Values(0, 1)] double noise)
    {
        const int Side = 23, Frames = 150;
        const double Step = 0.1, Rate = 0.18;
        var values = new double[Side * Side * Frames];
        ref double At(int x, int y, int frame) =>
            ref values[((((x == Side ? x - 2 : x) * Side) + (y == Side ? y - 2 : y)) * Frames) + frame];
        for (var frame = 0; frame < Frames; frame++)
        {
            for (var point = 0; point < Side * Side; point++)
            {
                var ((x, y), last) = (Math.DivRem(point, Side), frame - 1);
                At(x, y, frame) = x * y == 0 ? 350 : frame == 0 ? 290 : ((1 - (4 * Rate)) * At(x, y, last))
                    + (Rate * (At(x - 1, y, last) + At(x + 1, y, last) + At(x, y - 1, last) + At(x, y + 1, last)));
            }
        }

        var grid = new Grid(new Axis("x", 0, Step, Side), new Axis("y", 0, Step, Side), new Axis("t", 0, 1, Frames));
        AssertConstants(Runs.Auto(Noise.Add(new(grid, new Field("u", values)), noise, 1)), ("u_xx", Rate * Step * Step),
            ("u_yy", Rate * Step * Step));
    }

    [Test]
    public void A_derivative_beyond_the_dictionary_is_named()
    {
        var problem = Problem.Parse("""
            { "space": { "x": { "from": 0, "to": "2*pi", "points": 128 } }, "time": { "from": 0, "to": 2, "points": 101 },
              "initial": { "u": "sin(x + 1) + 0.5*sin(2*x) + 0.3*sin(3*x + 2)" },
              "equations": { "u_t": { "u*u_x": "-1", "u_xx": "0.1", "u_xxx": "-0.02" } } }
            """);
        var result = Runs.Auto(Noise.Add(Simulator.Run(problem), 2, 1), "dictionary.maxDerivative=2");
        Assert.That(result.Equations[0].Names(), Is.EquivalentTo(["u_xx", "u*u_x"]));
        Assert.That(result.Codes(), Is.EqualTo(["poor-fit"]));
        Assert.That(result.Warnings[0].Message, Does.Contain("dictionary.include=u_xxx"));
    }

    [Test]
    public void Internal_friction_is_found_and_not_taken_for_a_source()
    {
        // Each wave of u_tt = u_xx + 0.08·u_xxt is a damped oscillator.
        var data = Samples.Of(Samples.Ring(96, 121, 7), at => Enumerable.Range(1, 4).Sum(k => Math.Exp(-0.04 * k * k * at[1])
            * Math.Cos(at[1] * k * Math.Sqrt(1 - (0.0016 * k * k))) * Math.Sin((k * at[0]) + (2 * k)) / k));
        AssertConstants(Runs.Auto(Noise.Add(data, 1, 1), "timeOrder=2"), ("u_xx", 1), ("u_xxt", 0.08));
        var closed = Runs.Auto(Noise.Add(data, 1, 1), "timeOrder=2", "dictionary.widen=none");
        Assert.That(closed.Equations[0].Names(), Is.EqualTo(["u_xx"]));
        Assert.That(closed.Warnings.Single().Message, Does.Contain("lacks u_xxt"));
    }

    [Test]
    public void A_rotation_has_speeds_that_pass_through_zero_and_no_warning()
    {
        var grid = new Grid(Axis.Between("x", -2, 2, 40), Axis.Between("y", -2, 2, 42), Axis.Between("t", 0, 3, 36));
        (double Radius, double Angle, double Height)[] spots = [(0.9, 0, 1), (1.3, 2.2, -0.8), (0.6, 4, 0.7)];
        var result = Runs.Auto(Noise.Add(Samples.Of(grid, at => spots.Sum(spot => spot.Height * Math.Exp(-2.5 * (
            Math.Pow(at[0] - (spot.Radius * Math.Cos(spot.Angle + at[2])), 2)
                + Math.Pow(at[1] - (spot.Radius * Math.Sin(spot.Angle + at[2])), 2))))), 1, 1));
        Assert.That(result.Equations[0].Names(), Is.EquivalentTo(["u_x", "u_y"]));
        Assert.That(result.Equations[0].Terms.Single(term => $"{term.Term}" == "u_x").Coefficient.Values.ToArray(),
            Is.EqualTo(grid.Axes[1].Coordinates()).Within(0.05));
        Assert.That(result.Warnings, Is.Empty);
    }

    [Test]
    public void An_input_that_switches_raises_no_warning()
    {
        // The switch drives one wave, which relaxes at the rate 0.1·2². It flips halfway between frames.
        var grid = Samples.Ring(64, 121, 6);
        double[] flips = [0.725, 1.925, 2.625, 4.025, 5.125];
        double Driven(double t) => flips.Select((flip, i) => t < flip ? 0 : (1 - (2 * (i % 2))) * (1 - Math.Exp(-0.4 * (t - flip))) / 0.4)
            .Sum();
        var u = Noise.Add(Samples.Of(grid, at => Samples.Heat(at[0], at[1]) + (Driven(at[1]) * Math.Cos(2 * at[0]))), 2, 1).Fields[0];
        var q = new Field("q", Samples.Evaluate(grid, at => flips.Count(flip => flip < at[1]) % 2)) { IsInput = true };
        var result = Runs.Auto(new(grid, u, q));
        Assert.That(result.Equations[0].Names(), Is.EquivalentTo(["q", "u_xx"]));
        Assert.That(result.Warnings, Is.Empty);
    }

    [Test]
    public void The_five_plugins_of_release_1_0_give_the_same_fit_with_its_errors()
    {
        var (data, five) = (Runs.Data("burgers-open", 10), PipelineConfiguration.FromJson("""
            { "differentiator": { "name": "adaptive" }, "form": { "name": "weak" },
              "basis": { "name": "bspline", "degree": 3, "ends": "free" },
              "solver": { "name": "stepwise" },
              "selector": { "name": "evidence", "termPrice": 10, "variationPrice": 12, "negligible": 0.3 } }
            """));
        double[] Errors(Identification result) =>
            [.. result.Equations[0].Terms.SelectMany(term => term.Coefficient.StandardErrors.ToArray())];
        var old = new Identifier().Identify(data, five);
        Assert.That(old.Configuration, Does.Not.Contain("refiner"));
        Assert.That(Errors(old), Is.EqualTo(Errors(Runs.Auto(data))).And.All.Positive);
    }

    [Test]
    public void A_band_widens_toward_open_ends()
    {
        var errors = Runs.Auto(Runs.Data("burgers-open", 10)).Equations[0].Terms.Single(term => $"{term.Term}" == "u_xx").Coefficient
            .StandardErrors.ToArray();
        Assert.That(Math.Min(errors[0], errors[^1]), Is.GreaterThan(2 * errors[errors.Length / 2]));
    }

    private static void AssertConstants(Identification result, params (string Term, double Value)[] law)
    {
        Assert.That(result.Equations[0].Names(), Is.EquivalentTo(law.Select(part => part.Term)));
        Assert.That(result.Equations[0].Terms.All(term => term.Coefficient.IsConstant));
        Assert.That(law.Select(part => result.Equations[0].Constant(part.Term)),
            Is.EqualTo(law.Select(part => part.Value)).Within(3).Percent);
        Assert.That(result.Warnings, Is.Empty);
    }
}
