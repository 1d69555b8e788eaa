using GpIdent.Plugins.Joint;

namespace GpIdent.Plugins.Tests;

public class SplineTests
{
    [TestCase(0, null)]
    [TestCase(3, null)]
    [TestCase(0, 1.1)]
    public void Splines_sum_to_one_and_each_derivative_is_the_slope_of_the_one_before(double growth, double? period)
    {
        const double Step = 1e-6;
        var axis = new SplineAxis(new(growth), 9, 5, period);
        var weights = new Random(0).Uniform(axis.Size);
        double At(double z, int order, double[] of)
        {
            var (slots, values) = (new int[6], new double[6]);
            axis.Evaluate(z, order, slots, values);
            return slots.Zip(values, (slot, value) => of[slot] * value).Sum();
        }

        foreach (var z in new[] { 0.013, 0.37, 0.98 })
        {
            Assert.That(At(z, 0, Array.ConvertAll(weights, _ => 1.0)), Is.EqualTo(1).Within(1e-12));
            for (var order = 1; order <= 4; order++)
            {
                var slope = (At(z + Step, order - 1, weights) - At(z - Step, order - 1, weights)) / (2 * Step);
                Assert.That(At(z, order, weights), Is.EqualTo(slope).Within(1e-4).Percent);
            }
        }
    }

    [Test]
    public void Knots_follow_log_spaced_times_and_not_an_outage()
    {
        double[] even = Lattice.Even(50), growing = Array.ConvertAll(even, new KnotSpacing(4).At);
        Assert.That(KnotSpacing.Following(growing).Growth, Is.EqualTo(4).Within(1e-9));
        Assert.That(KnotSpacing.Following([.. even[..35], .. even[45..]]).Growth, Is.Zero);
    }

    [Test]
    public void A_bin_is_compared_with_the_fields_mean_over_it()
    {
        ObservedAxis[] axes = [new("x", Lattice.Even(5), Boundary.Open), new("t", Lattice.Even(200), Boundary.Open)];
        var record = new Record(Observations.OnLattice(axes, [new("u", new Random(0).Uniform(1000))]));
        var mesh = new Mesh([new(default, 4, 3), new(default, 6, 3)]);
        var (readings, weights) = (new Readings(record.Fields[0], record.Levels, mesh, 2), new Random(1).Uniform(mesh.Size));
        var values = mesh.RowsAt(record.Fields[0].Points).Times(weights);
        double[] means = [.. values.Index().GroupBy(value => readings.BinOf[value.Index]).Select(bin => bin.Average(value => value.Item))];
        Assert.That(readings.Count, Is.EqualTo(5 * 12));
        Seeded.AssertClose(readings.RowsOn(mesh).Times(weights), means, 1e-3);
    }
}
