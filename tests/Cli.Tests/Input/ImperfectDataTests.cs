using GpIdent.Simulation;
using static GpIdent.Cli.Tests.HeatFile;

namespace GpIdent.Cli.Tests;

/// <summary>From a file as it was saved or damaged to u_t = 0.1·u_xx, with the default preset.</summary>
public class ImperfectDataTests
{
    /// <summary>The reader's tests show that all the other ways of saving give the values of plain.npz.</summary>
    [TestCase(128, 101)]
    [TestCase(64, 41)]
    public void Each_way_of_saving_that_loses_digits_still_gives_the_equation(int points, int times)
    {
        string[] names = ["plain.npz", "float32.npz", "float16.npz", "rounded.npz", "rounded.csv", "netcdf4-packed.nc"];
        var fixtures = Fixtures.Heat(points, times).ToDictionary(fixture => Path.GetFileName(fixture.Path));
        foreach (var name in names)
        {
            Identify(fixtures[name].Path, fixtures[name].Flags).ShouldBeHeat(1, name);
        }
    }

    [TestCase("a twentieth missing", "missing-values")]
    [TestCase("a hole", "missing-values")]
    [TestCase("one missing", "missing-values")]
    [TestCase("a tenth of the frames dropped", "dropped-frames")]
    [TestCase("jittered positions", "uneven-grid")]
    [TestCase("spikes", "spikes")]
    public void A_noisy_imperfect_grid_is_mended_reported_and_identified(string fault, string warning)
    {
        var random = new Random(7);
        var (x, t) = (Ring.Axes[0].Coordinates(), Ring.Time.Coordinates());
        x = fault == "jittered positions"
            ? [.. x.Select(position => position + (0.3 * Ring.Axes[0].Step * ((2 * random.NextDouble()) - 1)))]
            : x;
        t = fault == "a tenth of the frames dropped" ? [.. t.Except(t[1..^1].OrderBy(_ => random.Next()).Take(10))] : t;
        double[] exact = [.. x.SelectMany(position => t.Select(time => Samples.Heat(position, time)))];
        var values = Noise.Add(new Trajectory(Samples.Ring(x.Length, t.Length), new Field("u", exact)), 1, 1)["u"].Values.ToArray();
        values = [.. values.Select((value, point) => fault switch
        {
            "a twentieth missing" when random.NextDouble() < 0.05 => double.NaN,
            "a hole" when point / 101 is >= 40 and < 50 && point % 101 is >= 30 and < 40 => double.NaN,
            "one missing" when point == 5000 => double.NaN,
            "spikes" when random.NextDouble() < 0.005 => 20 * (random.NextDouble() - 0.5),
            _ => value,
        })];

        using var folder = new ScratchFolder();
        var result = Identify(folder.Save(x, t, ("u", values)));
        result.ShouldBeHeat(3, fault);
        Assert.That(result.Warnings.Select(found => found.Code), Is.EqualTo(new[] { warning }));
    }

    [Test]
    [CancelAfter(120_000)]
    public void Values_reshaped_instead_of_transposed_get_a_warning()
    {
        using var folder = new ScratchFolder();
        var values = Values();
        double[] timeFirst = [.. Enumerable.Range(0, values.Length).Select(point => values[(point % 128 * 101) + (point / 128)])];
        Assert.That(Identify(folder.Save(("u", timeFirst))).Warnings.Select(warning => warning.Code), Has.Some.AnyOf(
            "poor-fit", "under-resolved", "weak-signal"));
    }

    [Test]
    public void Ten_time_points_give_the_equation()
    {
        using var folder = new ScratchFolder();
        var grid = Samples.Ring(times: 10, until: 0.18);
        Identify(folder.Save(grid.Axes[0].Coordinates(), grid.Time.Coordinates(), ("u", Samples.Heat(grid)["u"].Values.ToArray())))
            .ShouldBeHeat(1);
    }

    [Test]
    public void Five_measured_times_give_a_fit_of_named_terms_with_wide_bands_and_no_confident_search()
    {
        const string Flags = "--grid x=Position --grid t=Time --field AvgDens";
        var path = Repository.Shared("data/CellDensity_20.csv");
        var fitted =
            Identify(path, Flags, "dictionary.terms=u_xx,u,u^2", "selector.name=none", "dictionary.constant=all").Equations.Single().Terms;
        Assert.That(fitted.Select(term => term.Term.ToString()), Is.EquivalentTo(new[] { "u_xx", "u", "u^2" }));
        Assert.That(fitted.Select(term => Math.Abs(term.Coefficient.StandardErrors.Span[0] / term.Coefficient.Values.Span[0])),
            Is.All.InRange(0.02, 100));
        Assert.That(Identify(path, Flags).Warnings, Is.Not.Empty);
    }
}
