using GpIdent.Data;

namespace GpIdent.Host.Tests;

/// <summary>Other people's measurements. The ranges are those of classical methods, and a median may be 15% outside.</summary>
public class MeasuredFileTests
{
    [Test]
    public void A_ladder_of_resistors_and_capacitors_is_a_leaky_cable() => Check(
        Directory.GetFiles(Repository.Shared("data/measured/cable"), "data_V*.csv"),
        new() { Files = "x", Crop = new Dictionary<string, string> { ["t"] = "2.32:12" } },
        ("u", -0.12, -0.12), ("u_xx", 5.4, 5.4));

    [Test]
    public void Cells_that_close_a_scratch_spread_and_grow_logistically() => Check(
        [Repository.Shared("data/CellDensity_20.csv")],
        new() { Fields = ["AvgDens"] },
        ("u", 0.06, 0.11), ("u_xx", 1170, 1680), ("u^2", -0.11 / 1.5e-3, -0.06 / 1.8e-3));

    [Test]
    public void Frozen_ground_conducts_heat() => Check(
        [Repository.Shared("data/measured/mesres.txt")],
        new()
        {
            Axes = ["t", "x"],
            Grid = new Dictionary<string, string>
            {
                ["t"] = "0:756",
                ["x"] = "0,0.087,0.137,0.213,0.289,0.363,0.44,0.517,0.594,0.745,0.89,1.11",
            },
            Crop = new Dictionary<string, string> { ["t"] = "120:310" },
        },
        ("u_xx", 0.045, 0.075));

    private static void Check(string[] paths, ReadOptions options, params (string Term, double Low, double High)[] expected)
    {
        var result = DataFile.Observe(paths, options).Observations.Identify();
        var lead = result.Equations[0].Ladder.Single(rung => rung.IsChosen);
        Assert.That(result.Equations[0].Names(), Is.EquivalentTo(expected.Select(term => term.Term)));
        Assert.That(result.Grid.Axes[0].IsPeriodic, Is.False);
        Assert.That(result.Codes(), Does.Contain("approximate"));
        foreach (var (term, low, high) in expected)
        {
            Assert.That(
                lead.Terms.Single(found => found.Term.ToString() == term).Typical,
                Is.InRange(low - (0.15 * Math.Abs(low)), high + (0.15 * Math.Abs(high))));
        }
    }
}
