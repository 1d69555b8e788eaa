using GpIdent.Numerics;
using GpIdent.Plugins.Solvers;

namespace GpIdent.Plugins.Tests;

public sealed class PursuitTests
{
    private const int Rows = 200;

    [Test]
    public void A_planted_support_is_recovered([Values("gpsp", "bsp")] string name) => Seeded.ForEach(15, random =>
    {
        var groups = Enumerable.Range(0, 25).Select(_ => random.Uniform(Rows * random.Next(1, 5))).ToArray();
        int[] planted = [.. Enumerable.Range(0, 25).OrderBy(_ => random.Next()).Take(random.Next(1, 6)).Order()];
        var response = random.Uniform(Rows).Select(noise => 0.01 * noise).ToArray();
        foreach (var column in planted.SelectMany(group => groups[group].Chunk(Rows)))
        {
            Vectors.AddScaled(column, (0.5 + random.NextDouble()) * (random.Next(2) == 0 ? 1 : -1), response);
        }

        var path = Solve(name, groups, response, 6);
        Assert.That(path.Select(candidate => candidate.Support.Count), Is.EqualTo(Enumerable.Range(1, 6)));
        Assert.That(path[planted.Length - 1].Support, Is.EqualTo(planted));
        Assert.That(path[planted.Length - 1].Residual, Is.LessThan(1e-3));
    });

    [Test]
    public void Only_the_projected_pursuit_sees_through_repeated_columns()
    {
        // The response lies in the span of two nearly parallel columns, but is almost orthogonal to each.
        var random = new Random(0);
        var (common, response, other) = (random.Uniform(Rows), random.Uniform(Rows), random.Uniform(Rows));
        double[] Mix(double[] values, double share) => [.. values.Zip(response, (value, y) => value + (share * y))];
        double[][] groups = [[.. Enumerable.Repeat(Mix(other, 1), 4).SelectMany(column => column)], [.. common, .. Mix(common, 0.01)], Mix(
            random.Uniform(Rows), 1)];
        Assert.That(Solve("gpsp", groups, response, 1)[0].Support, Is.EqualTo(new[] { 1 }));
        Assert.That(Solve("bsp", groups, response, 1)[0].Support, Has.No.Member(1));
    }

    [Test]
    public void A_level_alone_equals_that_of_the_path_which_ends_with_the_dictionary()
    {
        var random = new Random(3);
        var (groups, response) = (Enumerable.Range(0, 9).Select(_ => random.Uniform(2 * Rows)).ToArray(), random.Uniform(Rows));
        var path = Solve("gpsp", groups, response, 15);
        var level = SubspacePursuit.Projected.Level(SystemOf(groups, response), 4, new RunContext());
        Assert.That(path, Has.Count.EqualTo(9));
        Assert.That(level.Support, Is.EqualTo(path[3].Support));
        Assert.That((level.Residual, level.Iterations), Is.EqualTo((path[3].Residual, path[3].Iterations)));
    }

    private static ScaledSystem SystemOf(double[][] groups, double[] response) =>
        new(new DenseNormalEquations([.. groups.Select(group => (ReadOnlyMemory<double>)group)], response), new RunContext());

    private static IReadOnlyList<Candidate> Solve(string name, double[][] groups, double[] response, int most)
    {
        var options = new PursuitOptions { MaxTerms = most };
        ISolver solver = name == "gpsp" ? new GpspSolver(options) : new BspSolver(options);
        return solver.Solve(SystemOf(groups, response), new RunContext { MaxThreads = 3 });
    }
}
