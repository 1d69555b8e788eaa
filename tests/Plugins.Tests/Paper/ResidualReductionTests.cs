using GpIdent.Numerics;
using GpIdent.Plugins.Selectors;

namespace GpIdent.Plugins.Tests;

public sealed class ResidualReductionTests
{
    [Test]
    public void Scores_follow_the_formula_and_the_first_under_the_threshold_wins()
    {
        var (selection, warnings) = Choose(56, [0.5, 0.2, 0.05, 0.06, 0.04, 0.04, 0.03, 0.03, 0.07]);
        Assert.That(selection.Scores.Select(scored => scored.Score), Is.EqualTo(new[] { 0.184, 0.068, 0.008, -0.004 }).Within(1e-12));
        Assert.That(selection.Support, Has.Count.EqualTo(3));
        Assert.That(warnings, Is.Empty);
    }

    [TestCase(2, new[] { 0.3, 0.001 }, 2, "", TestName = "Both terms of a two-term dictionary are kept if both matter")]
    [TestCase(2, new[] { 0.01, 0.0099 }, 1, "", TestName = "The idle term of a two-term dictionary is dropped")]
    [TestCase(7, new[] { 0.4, 0.3, 0.2, 0.01, 0.01, 0.01, 0.01 }, 4, "", TestName = "Every size of a small dictionary can be chosen")]
    [TestCase(56, new[] { 1e-8, 1e-12, 0, 0, 0, 0, 0, 0 }, 1, "", TestName = "An exact single term is not improved upon")]
    [TestCase(56, new[] { 0.9, 0.7, 0.55, 0.45, 0.35, 0.2, 0.1 }, 2, "no-clear-model poor-fit",
        TestName = "With no score under the threshold the lowest wins")]
    [TestCase(56, new[] { 0.4, 0.2, 0.1 }, 3, "no-clear-model", TestName = "The end of a short path is chosen with a warning")]
    [TestCase(56, new[] { 0.99, 0.98, 0.98, 0.97, 0.97, 0.96 }, 1, "poor-fit", TestName = "A model of noise is called a poor fit")]
    [TestCase(56, new[] { 0.3, 0.01, 0.01, 0.01, 0.01, 0.3, 0.01 }, 1, "ambiguous",
        TestName = "A choice that one bad candidate caused is doubted")]
    public void Chooses(int terms, double[] residuals, int size, string codes)
    {
        var (selection, warnings) = Choose(terms, residuals);
        Assert.That((selection.Support.Count, string.Join(' ', warnings)), Is.EqualTo((size, codes)));
    }

    [Test]
    public void Skipped_sizes_are_bridged_and_the_best_of_a_size_stands_for_it()
    {
        var (selection, _) = Choose(56, [1, 0.45, 0.4, 0.02, 0.01], [0, 1, 1, 11, 30]);
        Assert.That(selection.Scores[0].Score, Is.EqualTo(0.095).Within(1e-12));
        Assert.That(selection.Support, Has.Count.EqualTo(11));
    }

    [Test]
    public void No_candidates_give_no_equation() => Assert.That(Choose(5, []).Selection.Support, Is.Empty);

    [Test]
    public void A_fit_with_nearly_as_many_unknowns_as_rows_is_doubted() =>
        Assert.That(Choose(3, [0.3, 0.1, 0], rows: 5).Warnings, Is.EqualTo(new[] { "few-rows" }));

    private static (Selection Selection, string[] Warnings) Choose(int terms, double[] residuals, int[]? sizes = null, int rows = 100)
    {
        var context = new RunContext();
        Candidate[] path = [.. residuals.Select((residual, i) => new Candidate([.. Enumerable.Range(0, sizes?[i] ?? (i + 1))], residual))];
        var selection = new ResidualReductionSelector(new()).Choose(new GivenPath(terms, rows, path), context);
        return (selection, [.. context.Warnings.Select(warning => warning.Code)]);
    }

    private sealed class GivenPath(int terms, int rows, Candidate[] path) : SelectionProblem
    {
        public override Grid Grid => Samples.Ring();

        public override Factor LeftSide => new("u", "t");

        public override IReadOnlyList<Term> Terms { get; } =
            [.. Enumerable.Range(0, terms).Select(order => new Term(new Factor("u", new string('x', order))))];

        public override IReadOnlyList<int> Required => [];

        public override GroupedSystem System { get; } =
            new ScaledSystem(new DenseNormalEquations([.. Enumerable.Repeat(new double[rows], terms)], new double[rows]), new RunContext());

        public override IReadOnlyList<Candidate> Candidates => path;

        public override Regression Regression => throw new NotSupportedException();

        public override IReadOnlyList<int> Sizes(int term, int axis) => [1];

        public override AxisFunctions Functions(int axis, int size) => throw new NotSupportedException();

        public override IReadOnlyList<Candidate> Solve(IReadOnlyList<Group> groups, RowWeights? weights) =>
            throw new NotSupportedException();
    }
}
