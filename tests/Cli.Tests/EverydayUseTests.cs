using System.Globalization;
using GpIdent.Data;
using GpIdent.Reports;
using GpIdent.Simulation;

namespace GpIdent.Cli.Tests;

/// <summary>Troubles that people report of equation discovery, met with the default settings.</summary>
public class EverydayUseTests
{
    [Test]
    public void With_no_threshold_set_a_model_is_chosen_and_its_rivals_are_shown_with_their_scores()
    {
        var result = new Identifier().Identify(Noise.Add(Samples.Heat(), 1, seed: 0));
        var rivals = result.Equations[0].Rivals;
        var chosen = rivals.Single(rival => rival.IsChosen);
        Assert.That(chosen.Terms, Is.EqualTo([Term.Parse("u_xx")]));
        Assert.That(rivals.Where(rival => !rival.IsChosen).Select(rival => rival.Score), Is.Not.Empty.And.All.GreaterThan(chosen.Score));
        Assert.That(TextReport.Render(result), Does.Match(@"Rival models for u_t.*\n.*score.*\n  chosen +[\d.]+ .*u_xx\n +[\d.]+ "));
    }

    [Test]
    public void A_study_shows_that_diffusion_survives_modest_noise()
    {
        using var scratch = new ScratchFolder();
        scratch.Write("heat.json", HeatProblem("0.1"));
        scratch.Write("sweep.json", """{ "problems": ["heat.json"], "pipelines": ["auto"], "noise": [0, 0.1, 1, 5, 20], "seeds": 1 }""");
        var summary = Command.RunIn(scratch.Root, "study", "sweep.json", "--out", "sweep").Succeeded().Output;
        var rows = File.ReadLines(scratch["sweep/runs.csv"]).Select(line => line.Split(',')).ToArray();
        double[] Column(string name) =>
            [.. rows.Skip(1).Select(row => double.Parse(row[Array.IndexOf(rows[0], name)], CultureInfo.InvariantCulture))];
        Assert.That(Column("jaccard"), Has.Exactly(5).EqualTo(1));
        Assert.That(Column("error"), Has.All.LessThan(5));
        Assert.That(summary, Does.Match(@"auto +20 +1/1"));
    }

    [TestCase(60, "u_xx")]
    [TestCase(150, "u_xx")]
    [TestCase(400, "")]
    public void Heavy_noise_is_warned_of_and_brings_no_false_term(double percent, string terms)
    {
        var result = new Identifier().Identify(Noise.Add(Samples.Heat(), percent, seed: 1));
        Assert.That(string.Join(' ', result.Equations[0].Terms.Select(term => term.Term)), Is.EqualTo(terms));
        Assert.That(result.Warnings.Select(warning => warning.Code), Does.Contain("weak-signal"));
    }

    [Test]
    public void A_small_residual_is_not_presented_as_proof()
    {
        // One decaying mode obeys u_t = 0.1·u_xx and u_t = −0.1·u equally well.
        var result = new Identifier().Identify(Samples.Of(Samples.Ring(64, 41), at => Math.Exp(-0.1 * at[1]) * Math.Sin(at[0])));
        Assert.That(result.Equations[0].Rivals.Single(rival => rival.IsChosen).Residual, Is.LessThan(0.01));
        Assert.That(result.Warnings.Select(warning => warning.Code), Does.Contain("ambiguous"));
    }

    [Test]
    public void A_varying_diffusivity_is_one_model_when_printed_saved_exported_and_simulated_by_separate_processes()
    {
        using var scratch = new ScratchFolder();
        string Run(params string[] arguments) => Command.RunIn(scratch.Root, arguments).Succeeded().Output;
        scratch.Write("rod.json", HeatProblem("0.1 + 0.05*sin(x)"));
        Run("simulate", "rod.json", "--out", "rod.npz");
        var printed = Run("identify", "rod.npz", "--out", "result");
        Run("export", "result", "--format", "csv", "--out", "tables");
        Run("predict", "result", "--data", "rod.npz", "--out", "forecast.npz");

        var (saved, data) = (ResultFolder.Load(scratch["result"]), DataFile.Read(scratch["rod.npz"]).Trajectory);
        var rows = File.ReadLines(scratch["tables/c0.csv"]).Skip(1)
            .Select(line => line.Split(',').Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray()).ToArray();
        var term = saved.Equations[0].Terms.Single();
        var fresh = new Identifier().Identify(data);
        var simulated = Predictor.Run(fresh, new Identifier().DenoiseAs(data, fresh)).Trajectory;
        using (Assert.EnterMultipleScope())
        {
            Assert.That(term.Term.ToString(), Is.EqualTo("u_xx"));
            Assert.That(rows.Select(row => row[1] - (0.1 + (0.05 * Math.Sin(row[0])))), Has.Exactly(128).InRange(-0.002, 0.002));
            Assert.That(rows.Select(row => row[1]), Is.EqualTo(fresh.Equations[0].Terms[0].Coefficient.Values.ToArray()));
            Assert.That(TextReport.Render(saved), Is.EqualTo(printed));
            Assert.That(
                DataFile.Read(scratch["forecast.npz"]).Trajectory["u"].Values.ToArray(), Is.EqualTo(simulated["u"].Values.ToArray()));
        }
    }

    private static string HeatProblem(string diffusivity) => $$"""
        {
          "name": "heat",
          "space": { "x": { "from": 0, "to": 6.283185307179586, "points": 128, "periodic": true } },
          "time": { "from": 0, "to": 2, "points": 101 },
          "initial": { "u": "sin(x+1) + sin(2*x+2)/2 + sin(3*x+3)/3" },
          "equations": { "u_t": { "u_xx": "{{diffusivity}}" } }
        }
        """;
}
