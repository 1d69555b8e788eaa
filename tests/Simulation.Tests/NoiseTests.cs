namespace GpIdent.Simulation.Tests;

public class NoiseTests
{
    [Test]
    public void The_draw_of_a_seed_never_changes()
    {
        // From SplitMix64 and the polar method, written in Python.
        double[] draw = [-0.41450161261384794, -0.52137300744014, 0.869854997269862, 0.45556056037572906];
        double[] clean = [1, -1, 1, -1];
        var noisy = Noise.Add(new(Samples.Ring(2, 2), new Field("u", clean)), 100, seed: 7);
        Assert.That(noisy["u"].Values.ToArray().Zip(clean, (value, before) => value - before), Is.EqualTo(draw).Within(1e-14));
    }

    [Test]
    public void Each_field_and_seed_gets_its_own_normal_noise_at_its_own_scale()
    {
        var grid = Samples.Ring(400, 251);
        var clean = new Trajectory(
            grid, new Field("u", Cases.Values("sqrt(2)*sin(x)", grid)), new Field("v", Cases.Values("5 + 1e3*sqrt(2)*cos(x)", grid)));
        double[] Draw(string field, long seed, double deviation) =>
            [.. Noise.Add(clean, 10, seed)[field].Values.ToArray()
                .Zip(clean[field].Values.ToArray(), (noisy, exact) => (noisy - exact) / deviation)];
        var (u, v, next) = (Draw("u", 0, 0.1), Draw("v", 0, 100), Draw("u", 1, 0.1));
        foreach (var draw in new[] { u, v, next })
        {
            Assert.That(draw.Average(), Is.Zero.Within(0.015));
            Assert.That(draw.Average(value => value * value), Is.EqualTo(1).Within(0.02));
            Assert.That(draw.Average(value => Math.Pow(value, 4)), Is.EqualTo(3).Within(0.15));
        }

        foreach (var other in new[] { v, next, u[1..], u[2..] })
        {
            Assert.That(u.Zip(other, (one, two) => one * two).Average(), Is.Zero.Within(0.015));
        }
    }

    [TestCase(-1)]
    [TestCase(double.NaN)]
    public void A_meaningless_level_is_refused(double percent) =>
        Assert.That(() => Noise.Add(Samples.Heat(), percent, 0), Throws.TypeOf<InputException>());
}
