namespace GpIdent.Numerics.Tests;

public class SignalTests
{
    [TestCase(0.001)]
    [TestCase(1.0)]
    public void The_noise_level_is_that_of_the_noise_added(double deviation)
    {
        var data = Samples.Heat().WithNoise(deviation);
        Assert.That(NoiseEstimate.Level(data.Grid, data.Fields[0]), Is.EqualTo(deviation).Within(6).Percent);
    }

    [Test]
    public void The_spread_of_a_large_ramp_is_exact_and_the_same_on_any_threads()
    {
        const int Count = 1_300_001;
        var ramp = new Field("u", Enumerable.Range(0, Count).Select(i => 1e9 + i).ToArray());
        var alone = NoiseEstimate.Spread(ramp, new() { MaxThreads = 1 });
        Assert.That(alone, Is.EqualTo(Math.Sqrt((((double)Count * Count) - 1) / 12)).Within(1e-8).Percent);
        Assert.That(NoiseEstimate.Spread(ramp, new() { MaxThreads = 3 }), Is.EqualTo(alone));
    }

    [Test]
    public void The_ends_of_an_axis_are_told_from_the_data([Values(0, 0.01, 0.05)] double noise, [Values(1, 2)] int seed)
    {
        Seam SeamOf(double last, Func<double, double, double> field) => Periodicity.Detect(
            Samples.Of(new(Axis.Between("x", 0, last, 128), Axis.Between("t", 0, 2, 101)), at => field(at[0], at[1]))
                .WithNoise(noise, seed), 0);

        Assert.That(SeamOf(2 * Math.PI * 127 / 128, Samples.Heat), Is.EqualTo(Seam.Periodic));
        Assert.That(SeamOf(2 * Math.PI, Samples.Heat), Is.EqualTo(Seam.RepeatedEnd));
        Assert.That(SeamOf(5, Samples.Heat), Is.EqualTo(Seam.Open));
        Assert.That(SeamOf(Math.PI, (x, t) => Math.Sin(x) * Math.Exp(-t)), Is.EqualTo(Seam.Open), "walls held at zero");
    }

    [Test]
    public void A_stated_boundary_is_kept()
    {
        Assert.That(Periodicity.Detect(Samples.Heat(Samples.Ring(boundary: Boundary.Open)), 0), Is.EqualTo(Seam.Open));
        Assert.That(Periodicity.Detect(Samples.Of(Samples.Ring(), at => at[0] * at[1]), 0), Is.Not.EqualTo(Seam.Open));
    }
}
