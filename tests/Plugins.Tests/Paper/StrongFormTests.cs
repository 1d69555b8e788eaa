using GpIdent.Numerics;
using GpIdent.Plugins.Differentiation;
using GpIdent.Plugins.Forms.Strong;

namespace GpIdent.Plugins.Tests;

public sealed class StrongFormTests
{
    private static IEnumerable<int[]> Layouts =>
        Enumerable.Range(2, 3).SelectMany(rank => Enumerable.Range(-1, rank + 1).Select(sliced => new[] { rank, sliced }));

    [TestCaseSource(nameof(Layouts))]
    public void Streamed_equations_equal_those_of_the_stored_matrix(int rank, int sliced) => Seeded.ForEach(rank == 4 ? 2 : 4, random =>
    {
        var (sample, equation, rowWeights) = (new StrongCase(random, rank, sliced), random.Next(2), new RowWeights { Scale = 3 });
        var (fast, plain) =
            (sample.Build(random.Next(2))[equation].Assemble(sample.Groups, rowWeights), sample.Plain(equation, rowWeights));
        Assert.That((fast.RowCount, fast.SliceCount), Is.EqualTo((plain.RowCount, plain.SliceCount)));
        Seeded.AssertClose(Everything(fast), Everything(plain), 1e-13);

        ReadOnlyMemory<double>[] weights = [.. sample.Groups.Select(group => random.Uniform(group.Width))];
        Seeded.AssertClose(
            [.. fast.Correlate(weights).SelectMany(part => part)], [.. plain.Correlate(weights).SelectMany(part => part)], 1e-12);
        Assert.That(fast.SquaredResidual(weights), Is.EqualTo(plain.SquaredResidual(weights)).Within(1e-10).Percent);

        var (first, count) = (fast.RowCount / 3, (int)fast.RowCount / 2);
        Seeded.AssertClose(Rows(fast, first, count, [5, 0, 3]), Rows(plain, first, count, [5, 0, 3]), 1e-14);
        Seeded.AssertClose(Rows(fast, 0, count, []), Rows(plain, 0, count, []), 0);
        Assert.That(Enumerable.Range(0, 20).Select(i => fast.SliceOf(i * fast.RowCount / 20)), Is.EqualTo(
            Enumerable.Range(0, 20).Select(i => plain.SliceOf(i * fast.RowCount / 20))));
    });

    [TestCase(2, -1)]
    [TestCase(2, 1)]
    [TestCase(3, 0)]
    public void Folds_and_their_folds_hold_each_row_once(int rank, int sliced)
    {
        var sample = new StrongCase(new Random(rank), rank, sliced);
        var whole = sample.Build()[0].Assemble(sample.Groups, null);
        NormalEquations[] parts = [whole.Fold(0, 3), whole.Fold(1, 3), whole.Fold(2, 3).Fold(0, 2), whole.Fold(2, 3).Fold(1, 2)];
        Assert.That(parts.Sum(part => part.RowCount), Is.EqualTo(whole.RowCount));
        Assert.That(parts.Select(part => (double)part.RowCount / whole.RowCount), Is.All.InRange(0.1, 0.4));
        Seeded.AssertClose(
            parts.Select(Everything).Aggregate((sum, part) => [.. sum.Zip(part, (a, b) => a + b)]), Everything(whole), 1e-13);
        var responses = Rows(parts[1], 0, (int)parts[1].RowCount, []);
        Assert.That(Vectors.Dot(responses, responses), Is.EqualTo(parts[1].Energy).Within(1e-10));
    }

    [Test]
    public void No_bit_depends_on_threads_on_the_cache_or_on_what_was_asked_before([Values(2, 3)] int rank)
    {
        var sample = new StrongCase(new Random(5), rank, -1, rank == 2 ? [150, 200] : [30, 20, 50]);
        var expected = Everything(sample.Build()[0].Assemble(sample.Groups, null));
        Seeded.AssertClose(Everything(sample.Build(cacheMegabytes: 0, threads: 3)[0].Assemble(sample.Groups, null)), expected, 0);
        var equations = sample.Build(threads: 2)[0].Assemble(sample.Groups, null);
        new RunContext { MaxThreads = 3 }.For(8, group => equations.Gram(7 - group, group / 2));
        Seeded.AssertClose(Everything(equations), expected, 0);
    }

    [Test]
    public void Sums_are_shared_between_models_and_equations()
    {
        var sample = new StrongCase(new Random(1), 2, -1);
        var regressions = sample.Build(cacheMegabytes: 0);
        _ = regressions[0].Assemble(sample.Groups, null).Energy;
        var reads = sample.Reads;
        _ = Everything(regressions[0].Assemble(sample.Groups[2..5], new RowWeights { Scale = 2 }));
        _ = regressions[0].Weigh([new FittedGroup(sample.Groups[3], new Random(0).Uniform(sample.Groups[3].Width))]);
        _ = regressions[1].Assemble(sample.Groups, null).Gram(6, 1);
        Assert.That(reads, Is.Positive.And.EqualTo(sample.Reads));
    }

    [Test]
    public void An_exact_fit_has_its_tiny_residual_measured_on_the_data()
    {
        var (grid, term) = (Samples.Ring(16, 9), Term.Parse("u"));
        var field = Samples.Heat(grid).Fields[0].Values.ToArray();
        var derivatives = new StoredDerivatives(
            grid, new Dictionary<Factor, double[]> { [new("u")] = field, [new("u", "t")] = [.. field.Select(u => u + 1e-10)] });
        var regression = new StrongForm(new()).Build(new(Samples.Heat(grid), derivatives, [new("u", "t")], [term]), new RunContext())[0];
        var equations = regression.Assemble([new Group(term, [AxisFunctions.Constant(16), AxisFunctions.Constant(9)])], null);
        Assert.That(equations.SquaredResidual([new double[] { 1 }]), Is.EqualTo(144e-20).Within(0.01).Percent);
    }

    [Test]
    public void Smoothing_makes_rows_worth_less()
    {
        var (heat, side) = (Samples.Heat(), new Factor("u", "t"));
        var derivatives = new SddDifferentiator(new() { Window = 5 }).Differentiate(heat, [side], new RunContext());
        var equations = new StrongForm(new()).Build(new(heat, derivatives, [side], [Term.One]), new RunContext())[0].Assemble([], null);
        Assert.That(equations.RowCount, Is.EqualTo(128 * 91));
        Assert.That(equations.IndependentRows, Is.EqualTo(128 * 91 * Math.Pow(17.0 / 35, 2)).Within(1e-8));
    }

    [Test]
    public void Sliced_and_whole_groups_cannot_be_mixed()
    {
        var sample = new StrongCase(new Random(0), 2, 0);
        var whole = new Group(Term.One, [.. sample.Grid.Axes.Select(axis => AxisFunctions.Constant(axis.Count))]);
        Assert.That(() =>
            sample.Build()[0].Assemble([whole, sample.Groups[1]], null), Throws.TypeOf<InputException>().With.Message.Contains("slices"));
    }

    private static double[] Everything(NormalEquations equations)
    {
        var groups = Enumerable.Range(0, equations.GroupCount).ToArray();
        var blocks = equations.Grams(
            [.. groups.SelectMany(group => groups.Where(other => other <= group + 1).Select(other => new GroupPair(group, other)))]);
        return [equations.Energy, .. groups.SelectMany(equations.Moment), .. blocks.SelectMany(block => block)];
    }

    private static double[] Rows(NormalEquations equations, long first, int count, int[] groups)
    {
        var (features, response) = (new double[count * groups.Sum(equations.Width) / equations.SliceCount], new double[count]);
        equations.ReadRows(first, groups, features, response);
        return [.. features, .. response];
    }
}
