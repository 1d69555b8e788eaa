using GpIdent.Plugins.Selectors;

namespace GpIdent.Plugins.Tests.Evidence;

/// <summary>The score against the Gaussian marginal likelihood, and the prices as docs/auto.md lists them.</summary>
public class ScoringTests
{
    private readonly KnownRows rows = new(seed: 1, mayVary: true, _ => 1, x => 0.7 + (0.4 * Math.Sin(x)));

    [Test]
    public void A_score_is_the_marginal_likelihood_plus_the_prices()
    {
        var model = rows.Models.Constants([0, 1]).With([new Effect(1, [new(1, 4, Decay: 2.5), Band.Constant], Variance: 0.3)]);
        var waves = KnownRows.Waves(1, 2).Select((wave, mode) => (rows.Column(1, wave), 0.3 * Math.Pow(1 + (mode / 2), -2.5)));
        var expected = rows.Marginal([rows.Mean(0), rows.Mean(1), .. waves]) + (10 + 3) + (10 + 6) + (12 + (4 * 0.3));
        var verdict = Verdict.Reach(rows.Models, model, null);
        Assert.That(verdict.Cost, Is.EqualTo(expected).Within(1e-6));
        Assert.That(new Workspace(rows.Models, verdict.Rows, model).Cost(model), Is.EqualTo(expected).Within(1e-6));
    }

    [Test]
    public void A_product_with_two_derivatives_pays_for_each_row() =>
        Assert.That(rows.Models.Prices.OfTerm(6), Is.EqualTo(10 + (3 * 4) + (0.03 * 144)).Within(1e-12));

    [Test]
    public void A_variation_pays_more_beside_a_source_that_varies()
    {
        Effect Wave(int term) => rows.Models.Widest(term, axes: 1, _ => 2)!;
        double Added(Model model) => rows.Models.Prices.Of(model.With([Wave(1)])) - rows.Models.Prices.Of(model);
        var constants = rows.Models.Constants([1, 5]);
        Assert.That(Added(constants), Is.EqualTo(12.6).Within(1e-9));
        Assert.That(Added(constants.With([Wave(5)])), Is.EqualTo(72.6).Within(1e-9));
    }
}
