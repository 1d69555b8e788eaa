using GpIdent.Data;
using GpIdent.Simulation;

namespace GpIdent.Host.Tests;

/// <summary>The preset gp-ident on the paper's equations and on other people's files.</summary>
public sealed class PublishedMethodTests
{
    private static readonly PipelineConfiguration Preset = PipelineConfiguration.FromPreset("gp-ident");

    // The limits are the worst errors, in percent, of an independent implementation in numpy on its own solutions and its own noise.
    [TestCase("advection", 13.23, null)]
    [TestCase("burgers", 2.03, 4.72)]
    [TestCase("fisher", 0.17, 0.54)]
    [TestCase("kdv", 5.38, 19.39)]
    [TestCase("ks", 2.08, 14.87)]
    [TestCase("schrodinger", 3.47, 3.32)]
    [TestCase("nls", 0.82, 9.10)]
    public void The_papers_equations_are_found(string name, double cleanError, double? noisyError)
    {
        var problem = Problem.Load(name);

        // Two solutions of the chaotic equation part ways, so its errors hold only for the one on which they were measured.
        var clean = name == "ks"
            ? DataFile.Read(Repository.Shared("problems/ks.npz"), new() { Axes = ["x", "t"] }).Trajectory
            : Simulator.Run(problem);
        Assert.That(Identify(problem, clean, 0).WorstError, Is.LessThan(1.1 * cleanError));
        if (noisyError is { } limit)
        {
            // Another draw of the noise moves the smallest errors by a few tenths of a percent.
            Assert.That(Identify(problem, clean, 1).WorstError, Is.LessThan(Math.Max(1.1 * limit, limit + 0.3)));
        }
    }

    [Test]
    public void Advection_survives_noise_with_cubic_splines_and_a_quartic_filter([Values(1, 3, 6)] int noise)
    {
        var problem = Problem.Load("advection");
        Identify(problem, Simulator.Run(problem), noise, "basis.degree=3", "differentiator.degree=4");
    }

    [TestCase("burgers.mat", null, null, 1, 1, "u*u_x", "-1", "0.1")]
    [TestCase("Parametric_Burgers_equation.npy", "0:1", "0:0.995", 1, 5, "u*u_x", "-1", "0.02*exp(t)")]
    [TestCase("Parametric_convection_diffusion.npy", "0:8", "0:4.98", 7, 1, "u_x", "-(1+0.25*sin(x))", "1")]
    public void Public_files_give_their_equations(
        string file, string? x, string? t, int inSpace, int inTime, string transport, string speed, string diffusivity)
    {
        var options = x is null || t is null
            ? new ReadOptions { Periodic = ["x"] }
            : new ReadOptions { Axes = ["t", "x"], Open = ["x"], Grid = new Dictionary<string, string> { ["x"] = x, ["t"] = t } };
        var found = new Identifier().Identify(
            DataFile.Read(Repository.Shared($"data/{file}"), options).Trajectory,
            Preset.With("differentiator.window=0", $"basis.sizes.x={inSpace}", $"basis.sizes.t={inTime}"));
        var truth = StatedEquation.Parse("u_t", new Dictionary<string, string> { [transport] = speed, ["u_xx"] = diffusivity }, ["x", "t"]);
        var accuracy = Accuracy.Of(found, [truth.On(found.Grid)]);
        Assert.That(accuracy.IsExact);
        Assert.That(accuracy.WorstError, Is.LessThan(2));
    }

    [TestCase("wave", "sdd", "timeOrder=2 basis.sizes.x=9 basis.sizes.t=1 differentiator.window=0")]
    [TestCase("transport-2d", "spectral", "basis.sizes.x=1 basis.sizes.y=9 basis.sizes.t=2 basis.ends=free dictionary.maxDerivative=2 "
        + "dictionary.maxDegree=2 selector.threshold=0.001")]
    public void Second_order_and_plane_problems_are_found_too(string name, string differentiator, string settings)
    {
        var problem = Problem.Load(name);
        var found = new Identifier().Identify(
            Simulator.Run(problem), Preset.With([$"differentiator.name={differentiator}", .. settings.Split(' ')]));
        var accuracy = Accuracy.Of(found, problem);
        Assert.That(accuracy.IsExact);
        Assert.That(accuracy.WorstError, Is.LessThan(3));
    }

    [Test]
    public void One_term_on_an_open_axis_is_found_by_each_differentiator([Values("sdd", "finite-difference", "spectral")] string name)
    {
        var heat = Samples.Heat(new Grid(Axis.Between("x", 0, 5, 128, Boundary.Open), Axis.Between("t", 0, 2, 101)));
        var found = new Identifier().Identify(heat, Preset.With($"differentiator.name={name}", "basis.sizes.x=2", "basis.sizes.t=2"));
        var term = found.Equations[0].Terms.Single();
        Assert.That(term.Term.ToString(), Is.EqualTo("u_xx"));
        Assert.That(term.Coefficient.Values.ToArray(), Is.All.EqualTo(Samples.Diffusivity).Within(1).Percent);
    }

    private static Accuracy Identify(Problem problem, Trajectory clean, int noise, params string[] changes)
    {
        var paper = problem.Paper!;
        var configuration = Preset.With(
        [
            $"differentiator.window={(noise > 0 ? paper.Window : 0)}",
            $"dictionary.maxDerivative={paper.MaxDerivative}",
            FormattableString.Invariant($"selector.threshold={(noise > 0 ? paper.NoisyThreshold : null) ?? 0.015}"),
            .. paper.Bases.Select(size => $"basis.sizes.{size.Key}={size.Value}"),
            .. changes,
        ]);
        var found = new Identifier().Identify(Noise.Add(clean, noise, seed: 0), configuration, new RunOptions { FitFormulas = false });
        var accuracy = Accuracy.Of(found, problem);
        Assert.That(accuracy.IsExact,
            $"At {noise}% noise: {string.Join(", ", found.Equations.SelectMany(equation => equation.Terms).Select(term => term.Term))}");
        if (noise <= 1)
        {
            Assert.That(found.Warnings, Is.Empty);
        }

        return accuracy;
    }
}
