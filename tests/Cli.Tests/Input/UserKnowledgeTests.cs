using static GpIdent.Cli.Tests.HeatFile;

namespace GpIdent.Cli.Tests;

/// <summary>What users know about their problem, from the file and the flags to the default preset's answer.</summary>
public class UserKnowledgeTests
{
    [Test]
    public void Only_listed_terms_are_weighed_and_all_are_kept_without_selection()
    {
        using var folder = new ScratchFolder();
        var path = folder.Save(("u", Values(1)));
        var selected = Identify(path, "", "dictionary.terms=u_xx,u*u_x");
        selected.ShouldBeHeat(1);
        Assert.That(
            selected.Equations[0].Rivals.SelectMany(rival => rival.Terms).Select(term => term.ToString()), Is.All.AnyOf("u_xx", "u*u_x"));

        var fitted = Identify(path, "", "dictionary.terms=u_xx,u*u_x", "selector.name=none").Terms();
        Assert.That(fitted.Keys, Is.EquivalentTo(new[] { "u_xx", "u*u_x" }));
        Assert.That(fitted["u_xx"], Is.All.EqualTo(Samples.Diffusivity).Within(3).Percent);
        Assert.That(fitted["u*u_x"], Is.All.EqualTo(0).Within(0.003));
        Assert.That(() => Identify(path, "", "dictionary.terms=u_xz"), Throws.TypeOf<InputException>().With.Message.Match(@"u_xz.*\bz\b"));
    }

    [Test]
    public void A_known_velocity_takes_part_but_gets_no_equation()
    {
        // With s = x - t the law reads rho_t = -(0.3 sin(s) rho)_s, along whose characteristics tan(s/2) grows as exp(0.3 t).
        static double Density(double x, double t)
        {
            var (sine, cosine, shrink) = (Math.Sin((x - t) / 2), Math.Cos((x - t) / 2), Math.Exp(-0.3 * t));
            var start = 2 * Math.Atan2(shrink * sine, cosine);
            return (2 + Samples.Heat(start, 0)) * shrink / ((cosine * cosine) + (shrink * shrink * sine * sine));
        }

        using var folder = new ScratchFolder();
        var path = folder.Save(
            ("rho", Samples.Evaluate(Ring, at => Density(at[0], at[1]))),
            ("v", Samples.Evaluate(Ring, at => 1 + (0.3 * Math.Sin(at[0] - at[1])))));
        var result = Identify(path, "--input v", "dictionary.constant=all");
        Assert.That(result.Equations.Select(equation => equation.LeftSide.ToString()), Is.EqualTo(new[] { "rho_t" }));
        Assert.That(result.Terms().Keys, Is.EquivalentTo(new[] { "rho_x*v", "rho*v_x" }));
        Assert.That(result.Terms().Values.SelectMany(values => values), Is.All.EqualTo(-1).Within(1).Percent);
        Assert.That(Reports.TextReport.Render(result), Does.Contain("rho_t").And.Not.Contain("v_t"));
    }

    [Test]
    public void Supplied_derivatives_are_used_untouched_and_their_source_is_recorded()
    {
        var curvature =
            Samples.Evaluate(Ring, at => Enumerable.Range(1, 3).Sum(k => -k * Math.Exp(-0.1 * k * k * at[1]) * Math.Sin((k * at[0]) + k)));
        using var folder = new ScratchFolder();
        var result = Identify(folder.Save(("u", Values()), ("u_t", [.. curvature.Select(value => 0.1 * value)]), ("u_xx", curvature)));
        result.ShouldBeHeat(1e-8);
        Assert.That(result.Choices.Select(choice => $"{choice.Key}: {choice.Value}"), Has.Some.Match("supplied.*u_t, u_xx"));
    }

    [Test]
    public void A_large_run_states_its_memory_first_and_that_it_streams()
    {
        var grid = new Grid(new Axis("x", 0, 1, 256), new Axis("y", 0, 1, 256), new Axis("t", 0, 1, 200));
        var values = new double[grid.PointCount];
        var data = new Trajectory(grid, new Field("u", values));
        var groups = Enumerable.Repeat(new Group(Term.One, [.. grid.Axes.Select(axis => AxisFunctions.Constant(axis.Count))]), 30)
            .ToArray();
        var estimate = Host.MemoryEstimate.Of([data], groups);
        Assert.That(estimate.Total, Is.InRange(sizeof(double) * values.Length, 8.0 * sizeof(double) * values.Length));
        Assert.That(estimate.ToString(), Does.Contain("(3.1 GB) is streamed"));

        using var folder = new ScratchFolder();
        Assert.That(
            Identify(folder.Save(("u", Values(1)))).Choices.Single(choice => choice.Key == "memory").Value, Does.Contain("streamed"));
    }
}
