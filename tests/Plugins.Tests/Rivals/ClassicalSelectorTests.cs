using GpIdent.Numerics;
using GpIdent.Plugins.Selectors;
using MathNet.Numerics.LinearAlgebra;

namespace GpIdent.Plugins.Tests.Rivals;

internal sealed class ClassicalSelectorTests
{
    private static readonly int[][] Path = [[4], [1, 4], [1, 4, 6], [1, 2, 4, 6], [1, 2, 4, 5, 6, 8]];

    private static readonly Dictionary<string, IModelSelector> Selectors = new()
    {
        ["aic"] = new AicSelector(new()),
        ["bic"] = new BicSelector(new()),
        ["cross-validation"] = new CrossValidationSelector(new()),
    };

    [Test]
    public void The_planted_model_is_chosen([Values("aic", "bic", "cross-validation")] string selector, [Values(1, 7)] int slices)
    {
        var problem = new GivenCandidates(new PlantedRegression(seed: 1, slices, rowsPerSlice: 150, noise: 0.2).System(), Path);

        Assert.That(Selectors[selector].Choose(problem, new RunContext()).Support, Is.EqualTo(PlantedRegression.Truth));
    }

    [Test]
    public void Pure_noise_gives_no_terms([Values("aic", "bic", "cross-validation")] string selector)
    {
        var problem = new GivenCandidates(new PlantedRegression(seed: 1, slices: 7, rowsPerSlice: 150, noise: 1e6).System(), Path);
        var context = new RunContext();

        Assert.That(Selectors[selector].Choose(problem, context).Support, Is.Empty);
        Assert.That(context.Warnings.Single().Code, Is.EqualTo("poor-fit"));
    }

    [Test]
    public void The_criteria_follow_their_formulas()
    {
        // Group 4 has 2 columns in each of 3 slices of 50 rows.
        var problem = new GivenCandidates(new PlantedRegression(seed: 2, slices: 3, rowsPerSlice: 50, noise: 1).System(), [4]);
        var residual = problem.Candidates[0].Residual;

        Assert.That(
            Selectors["aic"].Choose(problem, new RunContext()).Scores[1].Score,
            Is.EqualTo((150 * Math.Log((residual / 150) + 1e-5)) + 12 + (84.0 / 143)).Within(1e-9));
        Assert.That(
            new BicSelector(new() { Floor = 0 }).Choose(problem, new RunContext()).Scores[1].Score,
            Is.EqualTo((150 * Math.Log(residual / 150)) + (6 * Math.Log(150))).Within(1e-9));
    }

    [Test]
    public void A_model_with_a_parameter_for_every_row_is_not_weighed()
    {
        var problem = new GivenCandidates(new PlantedRegression(seed: 2, slices: 4, rowsPerSlice: 12, noise: 1).System(), Path);

        var scores = Selectors["aic"].Choose(problem, new RunContext()).Scores;

        Assert.That(scores.Select(scored => scored.Support.Count), Is.EqualTo(new[] { 0, 1, 2, 3, 4 }));
    }

    [Test]
    public void Cross_validation_equals_refitting_without_each_block([Values(1, 3)] int slices)
    {
        var planted = new PlantedRegression(seed: 6, slices, rowsPerSlice: 50, noise: 0.5);
        int[] support = [5, 1, 3];
        var columns = support.SelectMany(group => planted.Groups[group].Chunk(50 * slices)).ToArray();
        Matrix<double> Rows(IEnumerable<int> rows) =>
            Matrix<double>.Build.DenseOfRows(rows.Select(row => columns.Select(column => column[row])));
        Vector<double> Values(IEnumerable<int> rows) => Vector<double>.Build.DenseOfEnumerable(rows.Select(row => planted.Response[row]));
        var expected = Enumerable.Range(0, 5 * slices).Sum(block =>
        {
            var heldOut = Enumerable.Range(10 * block, 10).ToArray();
            var training = Enumerable.Range(block / 5 * 50, 50).Except(heldOut).ToArray();
            return Math.Pow((Values(heldOut) - (Rows(heldOut) * Rows(training).QR().Solve(Values(training)))).L2Norm(), 2);
        });

        var score = Selectors["cross-validation"].Choose(new GivenCandidates(planted.System(), support), new RunContext()).Scores[1].Score;

        Assert.That(score, Is.EqualTo(expected / Vectors.Dot(planted.Response, planted.Response)).Within(1e-6).Percent);
    }
}
