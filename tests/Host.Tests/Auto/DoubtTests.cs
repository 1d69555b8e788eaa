using System.Globalization;
using GpIdent.Simulation;

namespace GpIdent.Host.Tests;

public class DoubtTests
{
    [Test]
    public void A_clear_case_has_no_warning_and_shows_its_rivals_behind_it()
    {
        var result = Runs.Auto(Samples.Heat().WithNoise(0.02));
        var rivals = result.Equations[0].Rivals;
        Assert.That(result.Warnings, Is.Empty);
        Assert.That(rivals.Select(rival => rival.IsChosen).Take(3), Is.EqualTo([true, false, false]));
        Assert.That(rivals.Select(rival => rival.Score), Is.Ordered);
    }

    [TestCase(0)]
    [TestCase(0.02)]
    public void One_sine_mode_is_ambiguous(double noise) => Assert.That(
        Runs.Auto(Samples.Of(Samples.Ring(), at => Math.Exp(-0.4 * at[1]) * Math.Sin((2 * at[0]) + 1)).WithNoise(noise)).Codes(),
            Does.Contain("ambiguous"));

    [Test]
    public void One_soliton_is_ambiguous_between_transport_and_KdV()
    {
        var grid = new Grid(Axis.Between("x", -15, 15, 200), Axis.Between("t", 0, 6, 80));
        Assert.That(Runs.Auto(Samples.Of(grid, at => 0.5 / Math.Pow(Math.Cosh(0.5 * (at[0] - at[1] + 3)), 2))).Codes(),
            Does.Contain("ambiguous"));
    }

    [Test]
    public void A_source_in_space_and_time_is_found_and_said_to_be_free()
    {
        var problem = Problem.Parse("""
            { "space": { "x": { "from": 0, "to": "2*pi", "points": 128 } }, "time": { "from": 0, "to": 3, "points": 101 },
              "initial": { "u": "sin(x + 1) + 0.6*sin(2*x + 2) + 0.4*sin(3*x + 3) + 0.3*sin(5*x)" },
              "equations": { "u_t": { "u*u_x": "-1", "u_xx": "0.1", "1": "sin(x)*sin(2*t)" } } }
            """);
        var result = Runs.Auto(Noise.Add(Simulator.Run(problem), 5, 0));
        Assert.That(result.Equations[0].Names(), Is.EquivalentTo(["1", "u*u_x", "u_xx"]));
        Assert.That(result.Warnings.Single(warning => warning.Code == "ambiguous").Message, Does.Contain("varying source"));
    }

    [Test]
    public void A_field_that_only_follows_its_source_is_ambiguous() =>
        Assert.That(Runs.Auto(Runs.Data("forced-burgers", 10)).Codes(), Does.Contain("ambiguous"));

    [Test]
    public void A_potential_that_no_source_could_replace_raises_no_doubt() =>
        Assert.That(Runs.Auto(Runs.Data("schrodinger", 1)).Warnings, Is.Empty);

    [Test]
    public void A_variation_that_noise_could_hide_is_given_a_size_that_grows_with_the_noise()
    {
        static int Percent(double noise) => int.Parse(
            Runs.Auto(Samples.Heat().WithNoise(noise)).Choices.Single(choice => choice.Key == "dictionary.constant").Value
                .Split(' ').Single(word => word.EndsWith('%'))[..^1], CultureInfo.InvariantCulture);
        Assert.That(Percent(0.01), Is.InRange(1, 3));
        Assert.That(Percent(0.1), Is.InRange(5, 30));
    }

    [Test]
    public void A_varying_growth_rate_that_merely_describes_the_field_is_ambiguous()
    {
        // This solves the heat equation, and so also u_t = (u_t/u)·u.
        var data = Samples.Of(Samples.Ring(64, 41), at => 2 + (Math.Exp(-0.5 * at[1]) * Math.Sin(at[0]) / 4));
        var result = Runs.Auto(data.WithNoise(0.01), "dictionary.terms=u");
        Assert.That(result.Warnings.Where(warning => warning.Code == "ambiguous").Select(warning => warning.Message),
            Has.Some.Contains("no space derivative"));
    }

    [Test]
    public void A_dictionary_without_a_true_term_fits_poorly() =>
        Assert.That(Runs.Auto(Runs.Data("burgers-open", 1), "dictionary.terms=u,u_x,u*u_x,u^2").Codes(), Does.Contain("poor-fit"));

    [Test]
    public void Pure_noise_gives_no_equation([Values(0, 300)] double offset, [Values(1, 2, 3)] int seed)
    {
        var result = Runs.Auto(Samples.Of(Samples.Ring(96, 80, boundary: Boundary.Unknown), _ => offset).WithNoise(1, seed));
        Assert.That(result.Equations[0].Terms, Is.Empty);
        Assert.That(result.Codes(), Does.Contain("weak-signal"));
    }

    [Test]
    public void A_faint_change_under_heavy_noise_is_a_weak_signal() =>
        Assert.That(Runs.Auto(Samples.Heat(Samples.Ring(64, 41)).WithNoise(1)).Codes(), Does.Contain("weak-signal"));

    [Test]
    public void A_wave_with_three_points_to_its_length_is_under_resolved()
    {
        var data = Samples.Of(Samples.Ring(32, 41), at => Math.Sin(11 * (at[0] - (0.1 * at[1]))) + Math.Sin(at[0] - (0.1 * at[1])));
        Assert.That(Runs.Auto(data, "dictionary.maxDerivative=1").Codes(), Does.Contain("under-resolved"));
    }

    [Test]
    public void Choices_are_recorded_and_can_be_overridden()
    {
        string Choice(string key, params string[] settings) =>
            Runs.Auto(Samples.Heat().WithNoise(0.02), settings).Choices.Single(choice => choice.Key == key).Value;
        Assert.That(Choice("differentiator.noise"), Does.StartWith("2.").Or.StartWith("3."));
        Assert.That(Choice("differentiator.noise", "differentiator.noise=7"), Is.EqualTo("7%"));
        Assert.That(Choice("differentiator.wavelengths.x", "differentiator.wavelengths.x=1.5"), Is.EqualTo("1.5"));
    }
}
