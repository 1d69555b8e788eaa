using GpIdent.Simulation;

namespace GpIdent.Host.Tests;

public class RecoveryTests
{
    [TestCase("advection", 30, 6)]
    [TestCase("burgers", 10, 3.5)]
    [TestCase("burgers-open", 10, 3.5)]
    [TestCase("fisher", 1, 1)]
    [TestCase("schrodinger", 10, 3.5)]
    [TestCase("wave", 10, 3.5)]
    [TestCase("transport-2d", 10, 3.5)]
    [TestCase("seven-terms", 10, 3.5)]
    public void The_true_terms_are_found_with_no_settings(string name, double noise, double error)
    {
        var problem = Runs.Load(name);
        var result = Runs.Auto(Runs.Data(name, noise), $"timeOrder={problem.TimeOrder}");
        var accuracy = Accuracy.Of(result, problem);
        Assert.That(accuracy.Jaccard, Is.EqualTo(1));
        Assert.That(accuracy.WorstError, Is.LessThan(error));
        Assert.That(accuracy.Terms.Where(term => !term.VariesRightly), Is.Empty);
        Assert.That(result.Grid.Axes.Select(axis => axis.Boundary), Is.EqualTo(problem.Grid.Axes.Select(axis => axis.Boundary)));
    }

    [TestCase("(1 + 0.3*sin(x))*(1 + 0.3*cos(2*t))", 0.09)]
    [TestCase("1 + 0.3*sin(x) + 0.3*cos(2*t)", 0)]
    public void A_product_of_profiles_is_told_from_their_sum(string speed, double interaction)
    {
        var problem = Problem.Parse($$"""
            { "space": { "x": { "from": 0, "to": "2*pi", "points": 96 } }, "time": { "from": 0, "to": "pi", "points": 81 },
              "initial": { "u": "sin(x + 1) + sin(2*x + 2)/2 + sin(3*x + 3)/3" }, "equations": { "u_t": { "u_x": "{{speed}}" } } }
            """, "drift");
        var found = Runs.Auto(Noise.Add(Simulator.Run(problem), 10, 0)).Equations[0].Terms.Single().Coefficient.Values.ToArray();

        // The mixed difference between x = π/2 and 3π/2, and t = π/4 and π/2, is twice the weight of sin(x)·cos(2t).
        double Change(int x) => found[(x * 81) + 20] - found[(x * 81) + 40];
        Assert.That((Change(24) - Change(72)) / 2, Is.EqualTo(interaction).Within(0.025));
    }

    [Test]
    public void Three_space_axes_are_covered()
    {
        var grid = new Grid([.. "xyz".Select(name => new Axis($"{name}", 0, Math.PI / 6, 12)), Axis.Between("t", 0, 1, 16)]);
        int[][] waves = [[1, 0, 0], [0, 2, 0], [0, 0, 1], [1, 1, 2], [2, -1, 0], [0, 1, -3], [3, 0, 1]];
        var data = Samples.Of(grid, at => waves.Sum(k => Math.Exp(-((0.2 * k[0] * k[0]) + (0.1 * k[2] * k[2])) * at[3])
            * Math.Cos((k[0] * at[0]) + (k[1] * (at[1] - at[3])) + (k[2] * at[2]) + k[0] + 1)));
        var equation = Runs.Auto(data.WithNoise(0.02)).Equations[0];
        Assert.That(equation.Names(), Is.EquivalentTo(["u_xx", "u_zz", "u_y"]));
        Assert.That(new[] { equation.Constant("u_xx"), equation.Constant("u_zz"), equation.Constant("u_y") }, Is.EqualTo([0.2, 0.1, -1])
            .Within(2).Percent);
    }

    [TestCase(1e6, 1, 1)]
    [TestCase(1e-6, 1e6, 1)]
    [TestCase(1, 1e-6, 1e6)]
    [TestCase(1e6, 1e-6, 1e-6)]
    public void Other_units_give_the_same_terms_with_rescaled_coefficients(double value, double length, double time)
    {
        var data = Runs.Data("burgers-open", 10);
        var (x, t) = (data.Grid.Axes[0], data.Grid.Time);
        var rescaled = new Trajectory(
            new(new Axis("x", x.Start * length, x.Step * length, x.Count), new Axis("t", t.Start * time, t.Step * time, t.Count)),
            new Field("u", Array.ConvertAll(data.Fields[0].Values.ToArray(), u => u * value)));
        var (expected, actual) = (Runs.Auto(data).Equations[0], Runs.Auto(rescaled).Equations[0]);
        Assert.That(actual.Names(), Is.EqualTo(expected.Names()));
        foreach (var (before, after) in expected.Terms.Zip(actual.Terms))
        {
            var factor = Math.Pow(value, 1 - before.Term.Degree) * Math.Pow(length, before.Term.Order) / time;
            Seeded.AssertClose(after.Coefficient.Values.Span, Array.ConvertAll(before.Coefficient.Values.ToArray(), c => c * factor), 1e-4);
        }
    }

    [Test]
    public void The_thread_count_changes_no_bit()
    {
        double[] Digits(int threads) =>
            [.. new Identifier().Identify(Runs.Data("burgers-open", 10), null, new RunOptions { MaxThreads = threads }).Equations
            .SelectMany(equation =>
                equation.Terms.SelectMany(term => term.Coefficient.Values.ToArray().Concat(term.Coefficient.StandardErrors.ToArray()))
                .Concat(equation.Rivals.Select(rival => rival.Score)))];
        Assert.That(Digits(5), Is.EqualTo(Digits(1)));
    }

    [Test]
    public void The_error_band_is_wide_where_the_data_say_little()
    {
        // A pulse around x = 2 leaves the far side of the ring flat, and so says nothing of the diffusivity there.
        var problem = Problem.Parse("""
            { "space": { "x": { "from": 0, "to": 6.283185307179586, "points": 128, "periodic": true } }, "time": { "from": 0, "to": 1, "points": 80 },
              "initial": { "u": "exp(-6*(x-2)^2)" }, "equations": { "u_t": { "u_xx": "0.1+0.05*sin(x)" } } }
            """, "pulse");
        var errors = Runs.Auto(Noise.Add(Simulator.Run(problem), 5, 0), "basis.sizes.x=9",
            "basis.sizes.t=1").Equations[0].Terms.Single().Coefficient.StandardErrors.ToArray();
        Assert.That(errors[105], Is.GreaterThan(3 * errors[41]));
    }

    [TestCase("solver.name=gpsp")]
    [TestCase("differentiator.name=spectral")]
    [TestCase("form.name=strong")]
    [TestCase("basis.name=fourier")]
    [TestCase("refiner.name=none")]
    [TestCase("selector.name=rr")]
    public void Each_part_can_be_swapped_alone(string setting)
    {
        var equation = Runs.Auto(Samples.Heat(Samples.Ring(64, 41)).WithNoise(1e-4), setting, "dictionary.maxDerivative=2").Equations[0];
        Assert.That(equation.Names(), Is.EqualTo(["u_xx"]));
        Assert.That(equation.Terms[0].Coefficient.Values.ToArray(), Is.All.EqualTo(0.1).Within(1).Percent);
    }
}
