namespace GpIdent.Simulation.Tests;

public class SamplingTests
{
    [TestCase("sensors:5", 5, 30, 150)]
    [TestCase("frames:4", 40, 4, 160)]
    [TestCase("points:1000", 40, 30, 1000)]
    public void What_is_seen_keeps_its_value_and_its_place(string text, int positions, int times, int count)
    {
        var grid = new Grid(new Axis("x", 0, 1, 40), new Axis("t", 0, 1, 30));
        var whole = new Trajectory(grid, new Field("u", Enumerable.Range(0, 1200).Select(point => (double)point).ToArray()));
        var seen = Sampling.Parse(text)!.Of(whole, seed: 3);
        var field = seen.Fields.Single();
        Assert.That(seen.Axes.Select(axis => axis.Levels.Length), Is.EqualTo(new[] { positions, times }));
        Assert.That(field.Values.Length, Is.EqualTo(count));
        Assert.That(field.Values.ToArray(),
            Is.EqualTo(field.Coordinates[0].ToArray().Zip(field.Coordinates[1].ToArray(), (x, t) => (30 * x) + t)));
    }

    [TestCase("sensors")]
    [TestCase("frames:1")]
    [TestCase("pixels:9")]
    public void Other_text_is_no_sampling(string text) => Assert.That(Sampling.Parse(text), Is.Null);
}
