using GpIdent.Data;
using GpIdent.Simulation;

namespace GpIdent.Host.Tests;

public class WideningTests
{
    // The breather of u_tt = u_xx − sin u, with the frequency 0.8.
    private static Trajectory Breather => Noise.Add(Samples.Of(new(Axis.Between("x", -10, 10, 96), Axis.Between("t", 0, 16, 90)), at =>
        4 * Math.Atan(0.75 * Math.Cos(0.8 * at[1]) / Math.Cosh(0.6 * at[0]))), 2, 1);

    [Test]
    public void A_sine_is_found_and_the_resolved_configuration_finds_it_again()
    {
        var result = Runs.Auto(Breather, "timeOrder=2");
        Assert.That(result.Equations[0].Names(), Is.EqualTo(["u_xx", "sin(u)"]));
        Assert.That(result.Equations[0].Constant("sin(u)"), Is.EqualTo(-1).Within(1).Percent);
        Assert.That(result.Warnings, Is.Empty);
        Assert.That(result.Choices.Single(choice => choice.Key == "dictionary.widen").Value,
            Does.Contain("tanh(u)").And.EndWith("kept sin(u)"));
        Assert.That(CompactForm.Of(new Identifier().Identify(Breather, PipelineConfiguration.FromJson(result.Configuration)), 0),
            Is.EqualTo(CompactForm.Of(result, 0)));
    }

    [TestCase("dictionary.maxDerivative=2", true)]
    [TestCase("dictionary.maxDegree=3", false)]
    [TestCase("dictionary.equations.u.maxDegree=3", false)]
    [TestCase("dictionary.exclude=sin(u)", false)]
    [TestCase("dictionary.terms=u_xx,u,u^3", false)]
    public void The_users_keys_hold(string setting, bool hasSine) =>
        Assert.That(Runs.Auto(Breather, "timeOrder=2", setting).Equations[0].Names().Contains("sin(u)"), Is.EqualTo(hasSine));

    [Test]
    public void A_reaction_on_a_plane_gains_its_cubic_term_in_the_equation_that_may_widen()
    {
        var data = Noise.Add(Simulator.Run(Problem.Parse("""
            { "space": { "x": { "from": 0, "to": "2*pi", "points": 24 }, "y": { "from": 0, "to": "2*pi", "points": 26 } },
              "time": { "from": 0, "to": 2, "points": 30 },
              "initial": { "u": "0.6 + 0.3*sin(x + y) + 0.2*cos(2*x) + 0.1*sin(3*y)", "v": "0.5 + 0.3*cos(y) + 0.15*sin(2*x - y)" },
              "equations": { "u_t": { "lap(u)": "0.1", "u*v^2": "-1" }, "v_t": { "lap(v)": "0.05", "u*v^2": "1", "v": "-0.5" } } }
            """)), 1, 1);
        var result = Runs.Auto(data, "dictionary.equations.v.terms=v,lap(v),u*v^2,u^2");
        Assert.That(result.Equations[0].Compact.Select(term => $"{term.Term}"), Is.EqualTo(["lap(u)", "u*v^2"]));
        Assert.That(result.Equations[1].Names(), Is.EqualTo(["v", "v_xx", "v_yy", "u*v^2"]));
        Assert.That(result.Equations[0].Constant("u*v^2"), Is.EqualTo(-1).Within(2).Percent);
    }

    [TestCase(0.1, "dictionary.tie=null", true)]
    [TestCase(0.1, "dictionary.tie=false", false)]
    [TestCase(0.105, "dictionary.tie=null", false)]
    public void Diffusivities_are_tied_only_where_they_agree(double alongY, string setting, bool isTied)
    {
        using var folder = new ScratchFolder();
        var grid = new Grid(new Axis("x", 0, Math.Tau / 24, 24), new Axis("y", 0, Math.Tau / 24, 24), Axis.Between("t", 0, 2, 30));
        (int I, int J)[] waves = [(1, 0), (0, 2), (3, 1), (1, -3), (2, 2)];
        var data = Samples.Of(grid, at => waves.Sum(k =>
            Math.Exp(-((0.1 * k.I * k.I) + (alongY * k.J * k.J)) * at[2]) * Math.Sin((k.I * at[0]) + (k.J * at[1]) + k.J)));
        ResultFolder.Save(Runs.Auto(Noise.Add(data, 1, 1), setting), folder["r"]);
        var result = ResultFolder.Load(folder["r"]);
        Assert.That(result.Equations[0].Names(), Is.EqualTo(["u_xx", "u_yy"]));
        Assert.That(result.Equations[0].Constant("u_xx") == result.Equations[0].Constant("u_yy"), Is.EqualTo(isTied));
        Assert.That(CompactForm.Of(result, 0).Contains("*lap(u)", StringComparison.Ordinal), Is.EqualTo(isTied));
        Assert.That(File.ReadAllText(Path.Combine(folder["r"], "result.json")), Does.Contain(CompactForm.Of(result, 0).Split(" + ")[0]));
    }
}
