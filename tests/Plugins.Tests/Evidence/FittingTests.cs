using GpIdent.Plugins.Selectors;
using MathNet.Numerics.LinearAlgebra;

namespace GpIdent.Plugins.Tests.Evidence;

public class FittingTests
{
    [Test]
    public void Constants_are_fitted_by_least_squares_with_its_variances()
    {
        var rows = new KnownRows(seed: 5, mayVary: true, _ => 1, _ => 0, _ => -0.8);
        var (rough, expected) = (rows.Constants(0, 2), rows.LeastSquares([rows.Column(0), rows.Column(2)]));
        var selection = new Selection([0, 2], []) { Fit = Verdict.Split(rows.Models.GroupsOf(rough.Model), rough.Weights) };
        var fit = new PosteriorRefiner().Refine(rows, selection, new());
        Assert.That(fit.Select(part => part.Weights.ToArray().Single()), Is.EqualTo(expected.Weights.ToArray()).Within(1e-9));
        Assert.That(fit.Select(part => part.Covariance.ToArray().Single()), Is.EqualTo(expected.Covariance.Diagonal().ToArray())
            .Within(1e-9));
    }

    [Test]
    public void A_variation_has_the_covariance_of_ridge_regression()
    {
        var rows = new KnownRows(seed: 6, mayVary: true, x => 1 + Math.Sin(x));
        var model = rows.Models.Constants([0]).With([new Effect(0, [new(1, 2), Band.Constant], Variance: 0.01)]);
        var precision = rows.LeastSquares(KnownRows.Waves(0, 1).Select(wave => rows.Column(0, wave))).Covariance.Inverse();
        (precision[1, 1], precision[2, 2]) = (precision[1, 1] + 100, precision[2, 2] + 100);
        var (expected, actual) = (precision.Inverse(), FinalModel.Covariance(rows.Models, Verdict.Reach(rows.Models, model, null), false));

        // The two modes of a frequency may have any phase, which leaves the sum of their variances alone.
        Assert.That(new[] { actual[0], actual[4] + actual[8] }, Is.EqualTo([expected[0, 0], expected[1, 1] + expected[2, 2]]).Within(1e-9));
    }

    [Test]
    public void Noise_in_the_terms_is_taken_off_their_information()
    {
        var build = Matrix<double>.Build;
        var (gram, noise) = (build.DenseOfRowMajor(2, 2, [4, 1, 1, 9]), build.DenseOfRowMajor(2, 2, [0.4, 0.2, 0.2, 1]));
        Assert.That(Attenuation.Undo(gram.Inverse().ToRowMajorArray(), noise.ToRowMajorArray(), 2),
            Is.EqualTo((gram - noise).Inverse().ToRowMajorArray()).Within(0.1).Percent);
    }

    [Test]
    public void Accounts_of_the_ends_are_mixed_by_their_odds()
    {
        // Odds of 3 to 1 between the values 1 and 5 give a mean of 2 and a variance of 3.
        var group = new Group(Term.Parse("u"), [AxisFunctions.Constant(8), AxisFunctions.Constant(4)]);
        FittedGroup Valued(double value) => new(group, new[] { value }) { Covariance = new[] { 0.5 } };
        var mixed = EndAverage.Blend(Valued(1), [([Valued(5)], 7 + (2 * Math.Log(3))), ([Valued(1)], 7)]);
        Assert.That(new[] { mixed.Weights.Span[0], mixed.Covariance.Span[0] }, Is.EqualTo([2, 0.5 + 3]).Within(1e-12));
    }
}
