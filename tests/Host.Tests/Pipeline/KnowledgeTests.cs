using static GpIdent.Host.Tests.Pipelines;

namespace GpIdent.Host.Tests;

/// <summary>What a user can tell a run, each under the published method and under the default.</summary>
[TestFixture("gp-ident")]
[TestFixture("auto")]
public sealed class KnowledgeTests(string preset)
{
    [Test]
    public void Only_listed_terms_are_weighed()
    {
        var equation = Identify(Samples.Heat(), "dictionary.terms=u_xx,u*u_x").Equations.Single();
        Assert.That(equation.Names(), Is.EqualTo(["u_xx"]));
        Assert.That(
            equation.Rivals.SelectMany(rival => rival.Terms).Select(term => term.ToString()).Distinct(), Is.SubsetOf(["u_xx", "u*u_x"]));
        Assert.That(equation.Rivals.Single(rival => rival.IsChosen).Terms, Is.EqualTo([Term.Parse("u_xx")]));
    }

    [Test]
    public void A_fit_without_selection_keeps_every_term_and_runs_no_solver()
    {
        var equation = Identify(Samples.Heat(), "dictionary.terms=u_xx,u*u_x", "selector.name=none").Equations.Single();
        Assert.That(equation.Constant("u_xx"), Is.EqualTo(0.1).Within(1).Percent);
        Assert.That(equation.Constant("u*u_x"), Is.Zero.Within(1e-3));
        Assert.That(equation.Iterations, Is.Zero);
    }

    [Test]
    public void An_included_term_is_in_every_model()
    {
        var equation = Identify(Samples.Heat(), "dictionary.include=u^2").Equations.Single();
        Assert.That(equation.Names(), Is.EqualTo(["u_xx", "u^2"]));
        Assert.That(equation.Rivals.Select(rival => rival.Terms), Has.All.Contains(Term.Parse("u^2")));
    }

    [Test]
    public void An_excluded_term_is_in_none() => Assert.That(
        Identify(
            Samples.Heat(), "dictionary.maxDegree=1", "dictionary.exclude=u_xx").Equations.Single().Rivals.SelectMany(rival => rival.Terms),
        Is.Not.Empty.And.No.Member(Term.Parse("u_xx")));

    [TestCase("u_xx", new[] { 1, 3 })]
    [TestCase("all", new[] { 1, 1 })]
    public void A_coefficient_known_to_be_constant_gets_size_one(string constant, int[] sizes)
    {
        var result = Identify(
            Samples.Heat(), "dictionary.terms=u_xx,u", "dictionary.include=u_xx,u", "basis.sizes.x=3", $"dictionary.constant={constant}");
        Assert.That(result.Equations.Single().Terms.Select(term => term.BasisSizes[0]), Is.EqualTo(sizes));
    }

    [Test]
    public void An_input_field_takes_part_but_gets_no_equation()
    {
        // With v = 1 + 0.3 sin(x - 2t), r_t = -(r v)_x holds for 1 / (2 - v) times any function of a label that the flow carries.
        var grid = Samples.Ring(128, 161);
        var speed = Samples.Evaluate(grid, at => 1 + (0.3 * Math.Sin(at[0] - (2 * at[1]))));
        var density = Samples.Evaluate(grid, at =>
        {
            var phase = at[0] - (2 * at[1]);
            var stretch = Math.Sqrt(1 - 0.09);
            var label =
                (2 * Math.Atan2(Math.Sin(phase / 2) - (0.3 * Math.Cos(phase / 2)), stretch * Math.Cos(phase / 2))) + (stretch * at[1]);
            return (1 + (0.5 * Math.Sin(2 * label))) / (1 - (0.3 * Math.Sin(phase)));
        });
        var data = new Trajectory(grid, new Field("r", density), new Field("v", speed) { IsInput = true });
        string[] threshold = preset == "auto" ? [] : ["selector.threshold=0.001"];
        var result = Identify(data, ["dictionary.maxDerivative=1", "dictionary.maxDegree=2", "dictionary.constant=all", .. threshold]);
        var equation = result.Equations.Single();
        Assert.That((equation.LeftSide.ToString(), result.Inputs.Single()), Is.EqualTo(("r_t", "v")));
        Assert.That(equation.Names(), Is.EquivalentTo(["r*v_x", "r_x*v"]));
        Assert.That(equation.Names().Select(name => equation.Constant(name)), Has.All.EqualTo(-1).Within(1).Percent);
    }

    [Test]
    public void Supplied_derivatives_are_used_untouched_and_recorded()
    {
        var (heat, grid) = (Samples.Heat(), Samples.Ring());
        var curvature =
            Samples.Evaluate(grid, at => Enumerable.Range(1, 3).Sum(k => -k * Math.Exp(-0.1 * k * k * at[1]) * Math.Sin((k * at[0]) + k)));
        var data = new Trajectory(grid, heat.Fields)
        {
            Supplied = [new(Factor.Parse("u_xx"), curvature), new(Factor.Parse("u_t"), Array.ConvertAll(curvature, value => 0.1 * value))],
        };
        var result = Identify(data, "dictionary.terms=u_xx,u*u_x");
        Assert.That(result.Equations.Single().Constant("u_xx"), Is.EqualTo(0.1).Within(1e-10));
        Assert.That(result.Choices.Single(choice => choice.Key == "derivatives").Value, Does.StartWith("u_xx, u_t supplied"));
    }

    [Test]
    public void Time_order_two_finds_a_damped_wave()
    {
        var wave = Samples.Of(Samples.Ring(128, 201, 4), at => Enumerable.Range(1, 4).Sum(k =>
            Math.Exp(-0.4 * at[1]) * Math.Cos((Math.Sqrt((k * k) - 0.16) * at[1]) + k) * Math.Sin((k * at[0]) + k) / (k * k)));
        var equation = Identify(wave, "timeOrder=2").Equations.Single();
        Assert.That(equation.LeftSide.ToString(), Is.EqualTo("u_tt"));
        Assert.That(equation.Names(), Is.EqualTo(["u_xx", "u_t"]));
        Assert.That(new[] { equation.Constant("u_xx"), equation.Constant("u_t") }, Is.EqualTo([1, -0.8]).Within(1).Percent);
    }

    private Identification Identify(Trajectory data, params string[] settings) =>
        new Identifier().Identify(data, (preset == "auto" ? PipelineConfiguration.Default : Plain).With(settings));
}
