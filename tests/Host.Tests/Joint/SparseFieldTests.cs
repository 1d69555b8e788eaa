using GpIdent.Simulation;

namespace GpIdent.Host.Tests;

/// <summary>Fields of which only a part was measured.</summary>
public class SparseFieldTests
{
    [TestCase("advection", "points:2000")]
    [TestCase("burgers-open", "sensors:20")]
    [TestCase("kdv-burgers", "frames:6")]
    [TestCase("cubic-loss", "frames:6")]
    public void A_sampling_of_a_problem_gives_its_terms(string name, string sampling)
    {
        var problem = Runs.Load(name);
        var accuracy = Accuracy.Of(Sampling.Parse(sampling)!.Of(Runs.Data(name, 2), seed: 7).Identify(), problem);
        Assert.That(accuracy.Jaccard, Is.EqualTo(1));
        Assert.That(accuracy.WorstError, Is.LessThan(10));
        Assert.That(accuracy.Terms.Where(term => !term.VariesRightly), Is.Empty);
    }

    [Test]
    public void Log_spaced_times_follow_a_step()
    {
        // The slope of the error function's solution: heat that spreads from one face.
        double[] times = [.. Probe.Even(40, Math.Log(300)).Select(power => 0.02 * Math.Exp(power))];
        var data = Probe.Lattice([Probe.Even(60, 6), times], 0.003, ("u", p => Math.Exp(-p[0] * p[0] / (4 * p[1])) / Math.Sqrt(p[1])));
        data.Identify().Equations[0].MustBe(2, ("u_xx", 1));
    }

    [Test]
    public void A_plane_may_have_a_hole()
    {
        (double X, double Y)[] waves = [(5, 1), (-2, 4), (1, -6), (3, 3), (0.5, 2)];
        double Value(double[] p) => Math.Pow(p[0] - 0.5, 2) + Math.Pow(p[1] - 0.4, 2) < 0.05 ? double.NaN : waves.Sum(k =>
            Math.Exp(-0.03 * ((k.X * k.X) + (k.Y * k.Y)) * p[2]) * Math.Cos((k.X * (p[0] - (0.5 * p[2]))) + (k.Y * p[1]) + k.Y));
        var data = Probe.Lattice([Probe.Even(32, 1), Probe.Even(32, 1), Probe.Even(20, 1)], 0.02, ("u", Value));
        data.Identify().Equations[0].MustBe(3, ("u_x", -0.5), ("u_xx", 0.03), ("u_yy", 0.03));
    }

    [Test]
    public void Sound_is_found_as_one_equation_of_the_second_order_or_two_of_the_first()
    {
        const double Speed = 1.2;
        double[] numbers = [3, -4.5, 7, -9];
        double Wave(double k, double[] p) => Math.Sin((Math.Abs(k) * p[0]) - (k * Speed * p[1]) + k);
        (string, Func<double[], double>) pressure = ("u", p => numbers.Sum(k => Wave(k, p)));
        (string, Func<double[], double>) flow = ("v", p => numbers.Sum(k => Math.Sign(k) * Speed * Wave(k, p)));
        double[][] levels = [Probe.Even(14, 1), Probe.Even(120, 2)];
        Probe.Lattice(levels, 0.02, pressure).Identify("timeOrder=2").Equations[0].MustBe(2, ("u_xx", Speed * Speed));
        var pair = Probe.Lattice(levels, 0.02, pressure, flow).Identify().Equations;
        pair[0].MustBe(2, ("v_x", -1));
        pair[1].MustBe(2, ("u_x", -Speed * Speed));
    }

    [Test]
    public void A_full_grid_has_a_ladder_too()
    {
        var ladder = Runs.Auto(Runs.Data("kdv-burgers", 2)).Equations[0].Ladder;
        var lead = ladder.Single(rung => rung.IsChosen);
        Assert.That(ladder.Select(rung => rung.Terms.Count), Is.Ordered.And.Unique.And.Contains(2));
        Assert.That(lead.Terms.Select(term => $"{term.Term}"), Is.EquivalentTo(["u_xx", "u_xxx", "u*u_x"]));
        Assert.That(ladder[0].Unexplained, Is.GreaterThan(2 * lead.Unexplained));
    }

    [TestCase("auto", Route.Grid)]
    [TestCase("joint", Route.Joint)]
    public void A_full_grid_is_fitted_jointly_only_on_request(string route, Route taken)
    {
        var grid = new Grid(Axis.Between("x", 0, 1, 48), Axis.Between("t", 0, 8, 64));
        double[] values = [.. Probe.Even(48, 1).SelectMany(x => Probe.Even(64, 8).Select(t => Probe.Waves(x, t)))];
        var result = Runs.Auto(new Trajectory(grid, new Field("u", values)).WithNoise(0.003), $"route={route}");
        Assert.That(result.Route, Is.EqualTo(taken));
        result.Equations[0].MustBe(2, ("u_xx", Probe.Diffusivity));
    }
}
