namespace GpIdent.Host.Tests;

/// <summary>Exact solutions, seen by a few sensors.</summary>
public class SensorTests
{
    private static readonly double[] Times = Probe.Even(160, 30);
    private static readonly Lazy<Identification> Plain = new(() => Probe.Sensors(Probe.Waves, Times).Identify());

    [Test]
    public void Eight_sensors_with_offsets_give_the_heat_equation()
    {
        Plain.Value.Equations[0].MustBe(2, ("u_xx", Probe.Diffusivity));
        Assert.That(Plain.Value.Codes(), Is.Empty);
        Assert.That(Plain.Value.Route, Is.EqualTo(Route.Joint));
        Assert.That(Plain.Value.Choices.Single(choice => choice.Key == "route").Value, Does.Contain("only 8 positions"));
        Assert.That(Plain.Value.Grid.Axes[0].IsPeriodic, Is.False);
    }

    [Test]
    public void The_noise_and_the_offsets_are_learnt()
    {
        var noise = Plain.Value.Noise.Single();
        var (first, last) = (noise.Sensors[0].Offset, noise.Sensors[^1].Offset);
        Assert.That(noise.Level, Is.EqualTo(0.01).Within(10).Percent);

        // A straight line obeys the heat equation, so the offsets are known only up to one.
        Assert.That(
            noise.Sensors.Select(sensor => sensor.Offset - double.Lerp(first, last, sensor.Position[0])),
            Is.EqualTo(Probe.Offsets.Select(offset => 0.05 * offset)).Within(0.005));
    }

    [Test]
    public void A_sensor_that_drifts_is_found()
    {
        var result = Probe.Sensors((x, t) => Probe.Waves(x, t) + (x == Probe.Positions[4] ? 0.004 * t : 0), Times).Identify();
        result.Equations[0].MustBe(2, ("u_xx", Probe.Diffusivity));
        Assert.That(result.Noise[0].Sensors[4].Drift, Is.EqualTo(0.004 * 30 / Math.Sqrt(12)).Within(25).Percent);
    }

    [Test]
    public void Offsets_as_large_as_half_the_signal_do_no_harm() =>
        Probe.Sensors(Probe.Waves, Times, offsets: 0.5).Identify().Equations[0].MustBe(2, ("u_xx", Probe.Diffusivity));

    [Test]
    public void A_quick_transient_gives_a_constant_diffusivity() =>
        Probe.Sensors(Probe.Quench, Probe.Even(200, 6)).Identify().Equations[0].MustBe(2, ("u_xx", Probe.Diffusivity));

    [Test]
    public void A_sensor_may_drop_out() => Probe.Sensors((x, t) => x == Probe.Positions[2] && t > 9 ? double.NaN : Probe.Waves(x, t), Times)
        .Identify().Equations[0].MustBe(2, ("u_xx", Probe.Diffusivity));

    [TestCase(0)]
    [TestCase(273.15)]
    public void A_loss_to_the_room_is_found_whatever_the_zero(double zero)
    {
        var data = Probe.Sensors((x, t) => zero + 20 + (Math.Exp(-0.04 * t) * 2 * Probe.Waves(x, t)), Times);
        data.Identify().Equations[0].MustBe(3, ("u_xx", Probe.Diffusivity), ("u", -0.04), ("1", 0.04 * (zero + 20)));
    }

    [Test]
    public void A_long_record_is_averaged_down_to_its_dynamics()
    {
        var result = Probe.Sensors(Probe.Waves, Probe.Even(35_000, 30)).Identify();
        result.Equations[0].MustBe(0.5, ("u_xx", Probe.Diffusivity));
        var cellsInTime = result.Choices.Single(choice => choice.Key == "mesh").Value.Split(' ')[2];
        Assert.That(int.Parse(cellsInTime, System.Globalization.CultureInfo.InvariantCulture), Is.LessThan(200));
    }

    [Test]
    public void A_medium_that_no_short_law_describes_gets_the_plain_one_and_a_warning()
    {
        // Each sensor lags by a time of its own, as one in a sheath does.
        var result = Probe.Sensors(
            (x, t) => Probe.Waves(x, t - (0.04 * Probe.Offsets[Array.IndexOf(Probe.Positions, x)])), Times).Identify();
        var (equation, exact) = (result.Equations[0], Plain.Value.Equations[0]);
        equation.MustBe(10, ("u_xx", Probe.Diffusivity));
        Assert.That(result.Codes(), Does.Contain("approximate"));
        Assert.That(equation.Ladder[0].IsChosen, Is.True);
        Assert.That(equation.Ladder[^1].Unexplained, Is.LessThan(equation.Ladder[0].Unexplained));
        Assert.That(equation.Terms[0].Coefficient.StandardErrors.Span[0],
            Is.GreaterThan(3 * exact.Terms[0].Coefficient.StandardErrors.Span[0]));
    }

    [Test]
    public void Sensors_with_gains_of_their_own_are_not_taken_for_varying_coefficients()
    {
        var data = Probe.Sensors((x, t) => Probe.Waves(x, t) * (1 + (0.02 * Probe.Offsets[Array.IndexOf(Probe.Positions, x)])), Times);
        data.Identify().Equations[0].MustBe(10, ("u_xx", Probe.Diffusivity));
    }

    [Test]
    public void The_thread_count_changes_nothing()
    {
        var alone = new Identifier().IdentifyFrom(Probe.Sensors(Probe.Waves, Times), options: new() { MaxThreads = 1 });
        Assert.That(alone.Equations[0].Constant("u_xx"), Is.EqualTo(Plain.Value.Equations[0].Constant("u_xx")));
    }

    [Test]
    public void A_fit_reports_its_passes_and_can_be_cancelled_in_one()
    {
        using var stop = new CancellationTokenSource();
        var options = new RunOptions { Progress = new CancelOn("pass 2", stop) };
        Assert.Catch<OperationCanceledException>(
            () => new Identifier().IdentifyFrom(Probe.Sensors(Probe.Waves, Times), null, options, stop.Token));
    }

    [TestCase(1, 100, "at one position")]
    [TestCase(2, 100, "Axis x has 2 points")]
    [TestCase(8, 2, "Axis t has 2 points")]
    [TestCase(4, 5, "20 measured values, too few")]
    public void Too_little_for_any_law_is_refused(int sensors, int frames, string fault)
    {
        var data = Probe.Lattice([Probe.Positions[..sensors], Times[..frames]], 0.01, ("u", point => Probe.Waves(point[0], point[1])));
        Assert.That(Pipelines.FaultsOf(() => data.Identify()), Has.One.Contains(fault));
    }

    private sealed class CancelOn(string words, CancellationTokenSource source) : IProgress<string>
    {
        public void Report(string value)
        {
            if (value.Contains(words, StringComparison.Ordinal))
            {
                source.Cancel();
            }
        }
    }
}
