using GpIdent.Plugins.Joint;

namespace GpIdent.Plugins.Tests;

public class SimplestLawTests
{
    private const double Signal = 1e7;

    [Test]
    public void Where_a_law_leaves_only_noise_its_slight_term_is_kept() =>
        Assert.That(Leader(Law(0.005, "u_xx"), Law(0, "u_xx", "u_x")), Is.EqualTo(1));

    [Test]
    public void Where_none_does_a_term_must_remove_much_of_the_pattern()
    {
        Assert.That(Leader(Law(0.04, "u_xx"), Law(0.035, "u_xx", "u_x")), Is.Zero);
        Assert.That(Leader(Law(0.04, "u_xx"), Law(0.01, "u_xx", "u_x")), Is.EqualTo(1));
    }

    [Test]
    public void A_law_that_is_not_pinned_down_has_not_reached_the_noise() =>
        Assert.That(Leader(Law(0.005, "u_xx"), Law(0, "u_xx", "u_x") with { Uncertainty = 0.4 }), Is.Zero);

    [Test]
    public void A_well_posed_law_leads_one_that_fits_a_little_better()
    {
        var backward = Law(0.03, "u_xx");
        backward = backward with { Equations = [backward.Equations[0] with { IsWellPosed = false }] };
        Assert.That(Leader(backward, Law(0.033, "u_xxx")), Is.EqualTo(1));
    }

    private static FittedLaw Law(double pattern, params string[] terms) => new(
        [new([.. terms.Select(term => new RungTerm(Term.Parse(term), 1, false))], pattern)], Signal * pattern * pattern, pattern, Signal);

    private static int Leader(params FittedLaw[] laws) => new SimplestLawSelector().Score(laws, new()).Index().MinBy(law => law.Item).Index;
}
