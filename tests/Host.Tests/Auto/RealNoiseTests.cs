using GpIdent.Data;
using GpIdent.Simulation;

namespace GpIdent.Host.Tests;

public class RealNoiseTests
{
    private static readonly Problem Drift = Problem.Parse("""
        { "space": { "x": { "from": 0, "to": "2*pi", "points": 128 } }, "time": { "from": 0, "to": 2.5, "points": 101 },
          "initial": { "u": "sin(x + 1) + 0.6*sin(2*x + 2) + 0.4*sin(3*x + 3) + 0.3*sin(5*x)" },
          "equations": { "u_t": { "u_x": "-0.8 - 0.25*sin(x)", "u_xx": "0.06" } } }
        """, "drift");

    private static readonly Lazy<Trajectory> Clean = new(() => Simulator.Run(Drift));

    [TestCase(NoiseKind.Lagged, 5, "along t")]
    [TestCase(NoiseKind.Blurred, 5, "along x and")]
    [TestCase(NoiseKind.Relative, 10, "times as large near u")]
    [TestCase(NoiseKind.Counts, 5, "times as large near u")]
    [TestCase(NoiseKind.Quantised, 3, "rounding")]
    [TestCase(NoiseKind.Offsets, 3, "an offset")]
    [TestCase(NoiseKind.Gains, 2, "a gain")]
    public void The_law_is_found_with_no_warning_and_the_noise_is_named(NoiseKind kind, double percent, string words)
    {
        var result = Runs.Auto(Noise.Add(Clean.Value, kind, percent, seed: 1));
        var accuracy = Accuracy.Of(result, Drift);
        Assert.That(accuracy.IsExact && accuracy.Terms.All(term => term.VariesRightly), string.Join(", ", result.Equations[0].Names()));
        Assert.That(accuracy.WorstError, Is.LessThan(5));
        Assert.That(result.Warnings, Is.Empty);
        Assert.That(result.Choices.Select(choice => choice.Key), Does.Not.Contain("differentiator.keepRough"));
        Assert.That(result.Noise.Single().Description, Does.Contain(words));
    }

    [Test]
    public void Standard_errors_are_the_scatter_over_draws(
        [Values(NoiseKind.Lagged, NoiseKind.Relative, NoiseKind.Offsets, NoiseKind.Gains)] NoiseKind kind)
    {
        var clean = Samples.Heat(Samples.Ring(64, 61));
        var scores = Enumerable.Range(0, 30).Select(seed => Runs.Auto(Noise.Add(clean, kind, 4, seed), "dictionary.terms=u_xx",
            "dictionary.constant=u_xx").Equations[0].Terms.Single().Coefficient)
                .Select(found => (found.Values.Span[0] - 0.1) / found.StandardErrors.Span[0]);
        Assert.That(Math.Sqrt(scores.Average(score => score * score)), Is.InRange(0.6, 1.4));
    }

    [Test]
    public void A_spot_in_a_gel_lies_on_open_axes_in_correlated_noise()
    {
        var options = new ReadOptions
        {
            Axes = ["x", "y", "t"],
            Grid = new Dictionary<string, string> { ["x"] = "0:99", ["y"] = "0:99", ["t"] = "0:19" },
        };
        var data = DataFile.Read(Repository.Shared("data/measured/experimental_2DAD.npy"), options).Trajectory;
        var result = Runs.Auto(data, "route=grid", "dictionary.terms=u_x", "dictionary.constant=u_x");
        Assert.That(result.Grid.Axes.Select(axis => axis.Boundary), Is.All.EqualTo(Boundary.Open));
        Assert.That(result.Noise[0].Correlations, Is.EqualTo([0.4, 0.4, 0]).Within(0.15));
    }
}
