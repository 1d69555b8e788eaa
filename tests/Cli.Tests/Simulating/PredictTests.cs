using GpIdent.Data;
using GpIdent.Simulation;

namespace GpIdent.Cli.Tests;

public class PredictTests
{
    private const string VaryingDiffusivity = """
        { "space": { "x": { "from": 0, "to": "2*pi", "points": 128 } }, "time": { "from": 0, "to": 2, "points": 101 },
          "initial": { "u": "sin(x + 1) + sin(2*x + 2)/2 + sin(3*x + 3)/3" }, "equations": { "u_t": { "u_xx": "0.1 + 0.05*sin(x)" } } }
        """;

    [Test]
    public void Heat_fitted_on_its_first_half_forecasts_the_second()
    {
        using var folder = new ScratchFolder();
        TrajectoryFile.Write(folder["half.npz"], Samples.Heat(Samples.Ring(times: 51, until: 1)));
        Command.RunIn(folder.Root, "identify", "half.npz", "--out", "result").Succeeded();
        var printed = Command.RunIn(folder.Root, "predict", "result", "--data", "half.npz", "--until", "2", "--out", "next.npz").Succeeded()
            .Output;
        Seeded.AssertClose(DataFile.Read(folder["next.npz"]).Trajectory["u"].Values.Span, Samples.Heat()["u"].Values.Span, 0.01);
        Assert.That(printed, Does.StartWith("Relative L1 error: ").And.Contain("continued unchanged after t = 1"));
    }

    [Test]
    public void A_varying_diffusivity_is_found_saved_and_simulated_as_one_model()
    {
        using var folder = new ScratchFolder();
        var problem = Problem.Load(folder.Write("problem.json", VaryingDiffusivity));
        Command.RunIn(folder.Root, "simulate", "problem.json", "--out", "data.npz").Succeeded();
        var printed = Command.RunIn(folder.Root, "identify", "data.npz", "--out", "result").Succeeded().Output;
        Command.RunIn(folder.Root, "predict", "result", "--data", "data.npz", "--out", "again.npz").Succeeded();

        var (model, data) = (ResultFolder.Load(folder["result"]), DataFile.Read(folder["data.npz"]).Trajectory);
        var term = model.Equations.Single().Terms.Single();
        Assert.That(term.Coefficient.Shape, Is.EqualTo(new[] { 128, 1 }));
        Assert.That(Accuracy.Of(model, problem).WorstError, Is.LessThan(1));
        Assert.That(term.Formula, Is.EqualTo("0.1 + 0.05*sin(x)"));
        Assert.That(printed, Does.Contain("(0.1 + 0.05*sin(x))*u_xx"));
        var here = Predictor.Run(model, new Identifier().DenoiseAs(data, model)).Trajectory;
        Assert.That(DataFile.Read(folder["again.npz"]).Trajectory["u"].Values.ToArray(), Is.EqualTo(here["u"].Values.ToArray()));
        Assert.That(Accuracy.RelativeError(here, data), Is.LessThan(0.2));
    }

    [Test]
    public void The_flags_that_read_the_data_are_remembered_but_a_range_is_not_forced_on_longer_data()
    {
        using var folder = new ScratchFolder();
        foreach (var (name, times) in new[] { ("square.npz", 64), ("longer.npz", 80) })
        {
            using var file = File.Create(folder[name]);
            using var npz = new NpzWriter(file);
            npz.Add("u", [64, times], Samples.Heat(Samples.Ring(64, times, (times - 1) / 63.0))["u"].Values.Span);
        }

        Command.RunIn(folder.Root, "identify", "square.npz", "--axes", "x,t", "--grid", "x=0:6.18501", "--grid", "t=0:1", "--out", "result")
            .Succeeded();
        CommandResult Predict(params string[] data) =>
            Command.RunIn(folder.Root, ["predict", "result", "--out", "next.npz", "--data", .. data]);
        Assert.That(Predict("square.npz").Succeeded().Output, Does.StartWith("Relative L1 error: 0.0"));
        Assert.That(Predict("longer.npz").Error, Does.Contain("--grid"));
        Assert.That(Predict("longer.npz", "--grid", "t=0:1.253968").Succeeded().Output, Does.StartWith("Relative L1 error: 0.0"));
    }

    [TestCase("x", "an axis and its ends")]
    [TestCase("y=fixed", "no space axis y")]
    public void A_boundary_that_cannot_be_read_is_refused(string boundary, string message)
    {
        using var run = new HeatRun();
        run.Identify("--out", "result", "--no-report").Succeeded();
        var result = Command.RunIn(run.Folder.Root, "predict", "result", "--data", "heat.npz", "--boundary", boundary, "--out", "next.npz");
        Assert.That(result.ExitCode, Is.EqualTo(2));
        Assert.That(result.Error, Does.Contain(message));
    }

    [Test]
    public void An_ill_posed_model_is_reported_and_nothing_is_written()
    {
        using var run = new HeatRun(data: Samples.Of(Samples.Ring(), at => Samples.Heat(at[0], 2 - at[1])));
        run.Identify("--out", "result").Succeeded();
        var result = Command.RunIn(run.Folder.Root, "predict", "result", "--data", "heat.npz", "--out", "next.npz");
        Assert.That(result.ExitCode, Is.EqualTo(1));
        Assert.That(result.Error, Does.Match(@"ill-posed.* at t = 0\.\d+: u_xx"));
        Assert.That(run.Folder["next.npz"], Does.Not.Exist);
    }

    [TestCase("advection", 10)]
    [TestCase("burgers-open", 10)]
    [TestCase("kdv", 10)]
    [TestCase("wave", 1)]
    public void A_model_from_noisy_data_reproduces_the_clean_data(string name, double noise)
    {
        var (_, clean, noisy, model) = Identify(name, noise);
        Assert.That(Accuracy.RelativeError(Predictor.Run(model, new Identifier().DenoiseAs(noisy, model)).Trajectory, clean),
            Is.LessThan(4));
    }

    [Test]
    public void A_chaotic_model_from_noisy_data_follows_the_first_third_of_the_clean_data()
    {
        var (_, clean, noisy, model) = Identify("ks", 10);
        var third = new PredictionOptions { Until = clean.Grid.Time.End / 3 };
        Assert.That(Accuracy.RelativeError(Predictor.Run(model, new Identifier().DenoiseAs(noisy, model), third).Trajectory, clean),
            Is.LessThan(4));
    }

    [TestCase("advection", 2)]
    [TestCase("wave", 1)]
    public void Coefficients_at_one_percent_noise_get_formulas_near_the_truth(string name, int formulas)
    {
        var (problem, _, _, model) = Identify(name, 1);
        var equation = model.Equations.Single();
        var spelt = equation.Terms.Where(term => term.Formula is not null).ToDictionary(term => $"{term.Term}", term => term.Formula!);
        var fromFormulas = model with { Equations = [StatedEquation.Parse($"{equation.LeftSide}", spelt, ["x", "t"]).On(model.Grid)] };
        var errors = Accuracy.Of(fromFormulas, problem).Terms.Where(term => term.IsFound).Select(term => term.Error).ToArray();
        Assert.That(errors, Has.Length.EqualTo(formulas).And.All.LessThan(2));
    }

    private static (Problem Problem, Trajectory Clean, Trajectory Noisy, Identification Model) Identify(string name, double noise)
    {
        var problem = Problem.Load(name);
        var clean = Simulator.Run(problem);
        var noisy = Noise.Add(clean, noise, seed: 0);
        return (problem, clean, noisy,
            new Identifier().Identify(noisy, PipelineConfiguration.Default.With($"timeOrder={problem.TimeOrder}")));
    }
}
