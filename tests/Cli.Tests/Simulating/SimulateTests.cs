using GpIdent.Data;

namespace GpIdent.Cli.Tests;

public class SimulateTests
{
    [Test]
    public void The_file_holds_each_field_and_axis_and_its_noise_follows_the_seed()
    {
        using var folder = new ScratchFolder();
        double[] Simulate(string file, params string[] noise)
        {
            Command.Run(["simulate", "burgers-open", "--out", folder[file], .. noise]).Succeeded();
            using var npz = new NpzReader(folder[file]);
            Assert.That(npz.Names, Is.EquivalentTo(new[] { "u", "x", "t" }));
            Assert.That(npz.ShapeOf("u"), Is.EqualTo(new[] { 157, 200 }));
            return npz.Read("u").Values;
        }

        var (clean, noisy) = (Simulate("clean.npz"), Simulate("noisy.npz", "--noise", "10", "--seed", "3"));
        var expected = Simulation.Noise.Add(new(Simulation.Problem.Load("burgers-open").Grid, new Field("u", clean)), 10, 3);
        Assert.That(noisy, Is.EqualTo(expected["u"].Values.ToArray()));
    }

    [TestCase("\"u^2\": 1", "out.npz", 1, "blows up at t = 0.5")]
    [TestCase("\"u_xy\": \"2x\"", "out.npz", 2, "there is no axis y")]
    [TestCase("\"u\": 1", "problem.json", 2, "would replace")]
    public void A_failure_gives_its_cause_and_leaves_the_files_alone(string term, string target, int exitCode, string message)
    {
        using var folder = new ScratchFolder();
        folder.Write("out.npz", "earlier");
        var problem = folder.Write("problem.json", $$"""
            { "space": { "x": { "from": 0, "to": 1, "points": 8 } }, "time": { "from": 0, "to": 1, "points": 8 },
              "initial": { "u": 2 }, "equations": { "u_t": { {{term}} } } }
            """);
        var before = File.ReadAllText(folder[target]);
        var result = Command.Run("simulate", problem, "--out", folder[target]);
        Assert.That((result.ExitCode, result.Output), Is.EqualTo((exitCode, "")));
        Assert.That(result.Error, Does.Contain(message).And.Not.Contain("Exception"));
        Assert.That(File.ReadAllText(folder[target]), Is.EqualTo(before));
    }
}
