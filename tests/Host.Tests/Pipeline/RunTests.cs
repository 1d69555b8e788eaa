using Microsoft.Extensions.DependencyInjection;
using static GpIdent.Host.Tests.Pipelines;

namespace GpIdent.Host.Tests;

public sealed class RunTests
{
    private static readonly Grid WithRepeatedEnd = new(Axis.Between("x", 0, 2 * Math.PI, 129), Axis.Between("t", 0, 2, 101));

    [Test]
    public void The_result_records_a_configuration_that_repeats_it()
    {
        var first = Run(Samples.Heat(), "solver.name=bsp", "dictionary.maxDerivative=null");
        var again = new Identifier().Identify(Samples.Heat(), PipelineConfiguration.FromJson(first.Configuration));
        Assert.That(first.Configuration, Does.Contain("\"bsp\"").And.Contain("\"maxDerivative\": 4").And.EqualTo(again.Configuration));
        Assert.That(
            again.Equations[0].Constant("u_xx"), Is.EqualTo(first.Equations[0].Constant("u_xx")).And.EqualTo(0.1).Within(1).Percent);
    }

    [Test]
    public void A_repeated_last_point_is_dropped_for_the_run_and_put_back_in_the_coefficients()
    {
        var result = Run(Samples.Heat(WithRepeatedEnd), "basis.sizes.x=4", "basis.sizes.y=9");
        var plain = Run(Samples.Heat(), "basis.sizes.x=4").Equations[0].Terms.Single().Coefficient.Values.ToArray();
        Assert.That(
            (result.Grid.Axes[0].Count, result.Grid.Axes[0].IsPeriodic, result.RepeatedEnds.Single()), Is.EqualTo((129, true, "x")));
        Assert.That(result.Equations[0].Terms.Single().Coefficient.Values.ToArray(), Is.EqualTo(plain.Append(plain[0])).Within(1e-9));
        Assert.That(result.Choices.Select(choice => choice.Value), Has.One.Contains("last point repeating the first"));
    }

    [Test]
    public void Filled_points_follow_their_values_when_a_repeated_end_is_dropped()
    {
        var grid = new Grid(Axis.Between("x", 0, 1, 3, Boundary.Open), Axis.Between("y", 0, 2 * Math.PI, 33), Axis.Between("t", 0, 1, 2));
        var field = Samples.Of(grid, at => Math.Sin(at[1]) + at[0] + at[2]).Fields[0] with { Filled = new[] { 1, 64, 67 } };
        var settled = SettledData.Detect(new Trajectory(grid, field), new RunContext());
        Assert.That(settled.Trajectory.Fields[0].Filled.ToArray(), Is.EqualTo([1, 65]));
        Assert.That(settled.Restore(settled.Trajectory.Fields[0].Values).ToArray(), Is.EqualTo(field.Values.ToArray()).Within(1e-12));
    }

    [Test]
    public void A_stored_result_denoises_its_data_even_without_its_other_plugins()
    {
        var clean = Samples.Heat(WithRepeatedEnd);
        var noisy = Simulation.Noise.Add(clean, 5, 0);
        var result = Run(clean) with
        {
            Configuration = """{ "differentiator": { "name": "sdd", "window": 15 }, "solver": { "name": "gone" } }""",
        };
        var smooth = new Identifier().DenoiseAs(noisy, result);
        Assert.That(smooth.Grid.Shape(), Is.EqualTo([129, 101]));
        Assert.That(Distance(smooth), Is.LessThan(Distance(noisy) / 3));

        double Distance(Trajectory other) =>
            Math.Sqrt(other.Fields[0].Values.ToArray().Zip(clean.Fields[0].Values.ToArray(), (a, b) => (a - b) * (a - b)).Sum());
    }

    [TestCase(2, 128, "Axis t has 2 points, but the minimum is 5")]
    [TestCase(101, 3, "Axis x has 3 points, but the minimum is 5")]
    public void A_short_axis_is_refused_with_its_length_and_the_minimum(int times, int points, string expected) =>
        Assert.That(FaultsOf(() => Run(Samples.Heat(Samples.Ring(points, times)))), Has.One.Contains(expected));

    [Test]
    public void A_constant_field_is_refused() =>
        Assert.That(FaultsOf(() => Run(Samples.Of(Samples.Ring(), _ => 3))), Has.One.Contains("u is constant"));

    [Test]
    public void A_value_that_is_not_finite_is_refused_with_its_position()
    {
        var values = Samples.Heat().Fields[0].Values.ToArray();
        values[(7 * 101) + 3] = double.NaN;
        Assert.That(FaultsOf(() => Run(new Trajectory(Samples.Ring(), new Field("u", values)))), Has.One.Contains("x[7], t[3]"));
    }

    [Test]
    public void A_field_that_never_changes_gets_no_equation_and_a_warning()
    {
        var result = Run(Samples.Of(Samples.Ring(), at => Math.Sin(at[0])));
        Assert.That(result.Equations.Single().Terms, Is.Empty);
        Assert.That(result.Warnings.Select(warning => warning.Code), Does.Contain("weak-signal"));
    }

    [Test]
    public void Memory_is_estimated_and_a_run_that_cannot_fit_is_refused()
    {
        // 128·101 rows by 56 columns of 8 bytes are 5.8 MB.
        Assert.That(Run(Samples.Heat()).Choices.Single(choice => choice.Key == "memory").Value, Does.Contain("(6 MB) is streamed"));
        Assert.That(FaultsOf(() => Run(Samples.Heat(), "basis.sizes.x=128", "basis.sizes.t=101", "dictionary.maxDerivative=8",
            "dictionary.maxDegree=6")), Has.One.Contains("TB of memory"));
    }

    [Test]
    public void Progress_is_reported_and_cancellation_stops_the_run()
    {
        using var source = new CancellationTokenSource();
        var steps = new Canceller(source);
        Assert.That(() => new Identifier().Identify(Samples.Heat(), Plain, new RunOptions { Progress = steps }, source.Token),
            Throws.InstanceOf<OperationCanceledException>());
        Assert.That(steps.Seen, Does.Contain("estimating derivatives").And.Not.Contain("fitting the coefficients of u_t"));
    }

    [Test]
    public void One_identifier_serves_many_threads_with_the_answer_of_one()
    {
        var (identifier, data, configuration) =
            (new Identifier(), Simulation.Noise.Add(Samples.Heat(), 1, 0), PipelineConfiguration.FromPreset("gp-ident"));
        double[] Weights(int threads) =>
            [.. identifier.Identify(data, configuration, new RunOptions { MaxThreads = threads, FitFormulas = false })
            .Equations[0].Terms.SelectMany(term => term.BasisWeights.ToArray())];
        Assert.That(Enumerable.Range(1, 4).AsParallel().Select(Weights).ToArray(), Has.All.EqualTo(Weights(1)).And.All.Not.Empty);
    }

    [Test]
    public void One_call_registers_the_library()
    {
        using var services = new ServiceCollection().AddGpIdent(Plain.With("solver.name=bsp")).BuildServiceProvider();
        Assert.That(services.GetRequiredService<Identifier>().Identify(Samples.Heat()).Configuration, Does.Contain("\"bsp\""));
    }

    private sealed class Canceller(CancellationTokenSource source) : IProgress<string>
    {
        public List<string> Seen { get; } = [];

        public void Report(string value)
        {
            Seen.Add(value);
            if (value.StartsWith("choosing", StringComparison.Ordinal))
            {
                source.Cancel();
            }
        }
    }
}
