using GpIdent.Plugins.Selectors;
using MathNet.Numerics.Distributions;

namespace GpIdent.Plugins.Tests.Evidence;

public class DiagnosticTests
{
    private readonly KnownRows rows = new(seed: 7, mayVary: true, _ => 20, _ => -15);

    [Test]
    public void A_hidden_variation_is_the_slowest_wave_fitted_beside_the_model()
    {
        var (weights, covariance, _) = rows.LeastSquares([rows.Column(1), .. KnownRows.Waves(0, 1).Select(wave => rows.Column(0, wave))]);
        var found = HiddenVariation.Of(rows.Models, rows.Constants(0, 1))[0];
        Assert.That((found.Term, found.Axis), Is.EqualTo((rows.Terms[0], "x")));
        Assert.That(found.Fitted, Is.EqualTo(double.Hypot(weights[2], weights[3]) / 20).Within(1).Percent);
        Assert.That(found.Error, Is.EqualTo(Math.Sqrt((covariance[2, 2] + covariance[3, 3]) / 2) / 20).Within(1).Percent);
    }

    [TestCase(0, 30, true)]
    [TestCase(2, 30, false)]
    [TestCase(0, 0.1, false)]
    public void Only_a_narrow_peak_at_the_ends_points_to_a_false_seam(double centre, double sharpness, bool isAtSeam)
    {
        double[] bump = [.. Enumerable.Range(0, 90).Select(point => Math.Exp(sharpness * Math.Cos((Math.Tau * point / 90) - centre)))];
        Assert.That(FalseSeam.IsAtSeam([.. bump.Select(value => value - bump.Average())]), Is.EqualTo(isAtSeam));
    }

    [Test]
    public void Chance_all_but_never_makes_a_fit_poor([Values(30, 200, 2000)] int count) =>
        Assert.That(1 - ChiSquared.CDF(count, count * PoorFit.MostMisfit(count)), Is.LessThan(1e-4));

    [Test]
    public void A_missing_term_gives_one_warning_with_the_size_of_the_residual()
    {
        var times = Math.Sqrt(rows.LeastSquares([rows.Column(0)]).ChiSquare / rows.Response.Count);
        var warning = Warnings(rows.Constants(0), rows.Constants(2) with { Cost = 0 }).Single();
        Assert.That(warning.Code, Is.EqualTo("poor-fit"));
        Assert.That(warning.Message, Does.Contain(FormattableString.Invariant($"{times:0.#} times the noise")));
    }

    // The rival u, u_xx pays 3 more than u, u_x for its spelling, which is no evidence.
    [TestCase(2, 14.9, "ambiguous")]
    [TestCase(2, 15.1, "")]
    [TestCase(0, 11.9, "weak-signal")]
    [TestCase(0, 12.1, "")]
    public void A_rival_within_twelve_raises_a_doubt(int second, double behind, string codes)
    {
        var chosen = rows.Constants(0, 1);
        var rival = rows.Constants([.. new[] { 0, second }.Distinct()]) with { Cost = chosen.Cost + behind };
        Assert.That(string.Join(' ', Warnings(chosen, rival).Select(warning => warning.Code)), Is.EqualTo(codes));
    }

    private IEnumerable<Warning> Warnings(Verdict chosen, Verdict rival) => new Finding(
        rows.Models, new(chosen, chosen, []), [rival], Verdict.Split(rows.Models.GroupsOf(chosen.Model), chosen.Weights)).Warnings([]);
}
