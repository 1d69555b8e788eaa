using GpIdent.Plugins.Selectors;

namespace GpIdent.Plugins.Tests.Evidence;

public class SearchTests
{
    [Test]
    public void The_search_ends_at_the_best_of_all_sets_of_terms([Range(1, 4)] int seed)
    {
        // The last two coefficients are about as large as just pays for a term.
        var rows = new KnownRows(seed, mayVary: false, _ => 0, _ => 1, _ => -0.8, _ => 0.3, _ => -0.4);
        var sets = Enumerable.Range(0, 1 << rows.Terms.Count)
            .Select(bits => Enumerable.Range(0, rows.Terms.Count).Where(term => (bits >> term & 1) == 1).ToArray());
        var best = sets.MinBy(terms => rows.Marginal(terms.Select(rows.Mean)) + terms.Sum(rows.Models.Prices.OfTerm));
        var ledger = new Ledger(rows.Constants(0));
        new TermSearch(rows.Models, ledger, new()).Run();
        Assert.That(ledger.Best.Model.Terms, Is.EqualTo(best));
    }

    [Test]
    public void Only_the_wave_that_a_coefficient_has_is_kept([Values(1, 3)] int frequency)
    {
        var rows = new KnownRows(seed: 2, mayVary: true, _ => 1, x => 1 + Math.Sin(frequency * x));
        var start = rows.Constants(0, 1);
        var tuned = ShapeTuner.Tune(rows.Models, new(rows.Models, start.Rows, start.Model), start.Model, new());
        Assert.That(tuned.Effects.Where(effect => effect.Axes > 0).Select(effect => (effect.Term, effect.Bands[0].First, effect.Width)),
            Is.EqualTo([(1, (2 * frequency) - 1, 2)]));
    }

    [Test]
    public void A_variation_gets_the_prior_with_the_most_evidence()
    {
        var rows = new KnownRows(seed: 3, mayVary: true, x => 1 + Math.Sin(x));
        var start = rows.Constants(0);
        var found = ShapeTuner.Tune(rows.Models, new(rows.Models, start.Rows, start.Model), start.Model, new()).Effects[1].Variance;
        double Score(double variance) =>
            rows.Marginal([rows.Mean(0), .. KnownRows.Waves(1).Select(wave => (rows.Column(0, wave), variance))]);
        Assert.That(Score(found), Is.LessThan(Enumerable.Range(-20, 30).Min(power => Score(Math.Pow(1.5, power))) + 0.2));
    }

    // The modified equations of upwinding, central differences and Euler's step, with steps of 0.1 in x and 0.01 in t.
    [TestCase("u_xx", 0.1 / 2, "u_x", 1)]
    [TestCase("u_xxxx", 0.01 / 12, "u_xx", 2)]
    [TestCase("u_tt", -0.01 / 2, "u_t", 2)]
    [TestCase("u_xx", 0.1, "u_x", 0)]
    [TestCase("u*u_xx", 0.001, "u_x", 0)]
    [TestCase("u_x", 0.001, "u", 0)]
    public void A_scheme_error_is_known_by_its_form_and_size(string error, double size, string parent, int order) => Assert.That(
        Tidying.SchemeOrder(new(new Axis("x", 0, 0.1, 10), new Axis("t", 0, 0.01, 10)), (Term.Parse(error), size), (Term.Parse(parent), 1)),
        Is.EqualTo(order));

    [Test]
    public void The_Wald_statistic_is_the_rise_in_chi_square()
    {
        var rows = new KnownRows(seed: 4, mayVary: false, _ => 1, _ => 0.2, _ => -0.1);
        var (all, first) = (rows.LeastSquares([rows.Column(0), rows.Column(1), rows.Column(2)]), rows.LeastSquares([rows.Column(0)]));
        Assert.That(Confirmation.Wald(all.Weights.ToArray(), all.Covariance.ToRowMajorArray(), [1, 2]),
            Is.EqualTo(first.ChiSquare - all.ChiSquare).Within(1e-8));
    }

    [Test]
    public void A_variation_that_only_holds_a_share_of_another_is_given_back()
    {
        // The features are correlated, so the second term can make up for half of a wave that the first one lacks.
        var rows = new KnownRows(seed: 8, mayVary: true, x => 3 + Math.Sin(x) + Math.Sin(2 * x), _ => 2);
        var stuck = Verdict.Reach(rows.Models, rows.Models.Constants([0, 1])
            .With([new(0, [new(1, 2), Band.Constant], Variance: 0.5), new(1, [new(3, 2), Band.Constant], Variance: 0.5)]), null);
        var model = Confirmation.Apply(rows.Models, new(stuck, stuck, []), new()).Chosen.Model;
        Assert.That(model.Terms.Select(term => model.ColumnsOf(term).Count), Is.EqualTo([5, 1]));
    }
}
