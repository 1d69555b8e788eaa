namespace GpIdent.Data.Tests;

/// <summary>A file large enough to be read in long runs and screened in many parts.</summary>
public class LargeFileTests
{
    [Test]
    public void Every_value_keeps_its_place_and_every_spike_is_found([Values(1, 3)] int threads)
    {
        var grid = new Grid(new Axis("x", 0, 0.01, 151), new Axis("y", 0, 0.01, 149), new Axis("t", 0, 0.01, 101));
        var values = Samples.Evaluate(grid, at => Samples.Heat(at[0] + (2 * at[1]), at[2]));
        int[] spikes = [.. Enumerable.Range(1, 20).Select(i => i * 111_111)];
        Array.ForEach(spikes, point => values[point] += 5);
        using var folder = new ScratchFolder();
        var path = folder.Save(("u", grid.Shape(), values), Heat.Vector("x", grid.Axes[0]), Heat.Vector("y", grid.Axes[1]),
            Heat.Vector("t", grid.Time));

        var read = DataFile.Read(path, Flags.Parse("--axes x,y,t"), threads, CancellationToken.None).Trajectory["u"];

        Assert.That(read.Filled.ToArray(), Is.EqualTo(spikes));
        Assert.That(Enumerable.Range(0, values.Length).Where(point => read.Values.Span[point] != values[point]), Is.EqualTo(spikes));
    }
}
