namespace GpIdent.Plugins.Solvers;

/// <summary>Subspace pursuit over groups: widen the support by the groups that best match the residual, then keep its strongest.</summary>
internal sealed class SubspacePursuit
{
    public const int DefaultIterations = 50;

    private readonly Measure match;
    private readonly Measure strength;

    private SubspacePursuit(Measure match, Measure strength) => (this.match, this.strength) = (match, strength);

    private delegate double Measure(GroupedSystem system, int group, ReadOnlySpan<double> vector);

    /// <summary>GPSP, which measures a group by its column space and so ignores columns that repeat each other.</summary>
    public static SubspacePursuit Projected { get; } = new(
        (system, group, correlation) => system.ProjectedEnergy(group, correlation),
        (system, group, weights) => system.Contribution(group, weights));

    /// <summary>BSP, which measures a group column by column.</summary>
    public static SubspacePursuit Block { get; } = new(SquaredLength, SquaredLength);

    /// <summary>A candidate for each number of groups from 1 to <paramref name="most"/>.</summary>
    public Candidate[] Path(GroupedSystem system, int most, int iterations, RunContext context)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        most = Math.Min(most, system.GroupCount);
        var first = BestMatches(system, system.Fit([]), most);
        system.Prepare(first);

        // The largest levels take longest, so they start first and the small ones fill the gaps.
        var path = context.Map(most, item => Improve(system, first[..(most - item)], iterations, context));
        Array.Reverse(path);
        return path;
    }

    /// <summary>The candidate with <paramref name="size"/> groups, or with all if there are fewer.</summary>
    public Candidate Level(GroupedSystem system, int size, RunContext context) =>
        Improve(system, BestMatches(system, system.Fit([]), Math.Min(size, system.GroupCount)), DefaultIterations, context);

    private static double SquaredLength(GroupedSystem system, int group, ReadOnlySpan<double> vector) => Vectors.Dot(vector, vector);

    private Candidate Improve(GroupedSystem system, int[] start, int iterations, RunContext context)
    {
        var (fit, spent) = (system.Fit(start), 0);
        while (spent < iterations)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            spent++;
            var wide = system.Fit([.. fit.Support, .. BestMatches(system, fit, start.Length)]);
            var narrow = system.Fit(Strongest(system, wide, start.Length));
            if (narrow.Residual > fit.Residual || narrow.Support.SequenceEqual(fit.Support))
            {
                break;
            }

            fit = narrow;
        }

        return new Candidate(fit.Support, fit.Residual) { Iterations = spent };
    }

    private int[] BestMatches(GroupedSystem system, GroupFit fit, int count)
    {
        var correlations = system.Correlate(fit);
        var scores = new double[system.GroupCount];
        for (var group = 0; group < scores.Length; group++)
        {
            scores[group] = match(system, group, correlations[group]);
        }

        return Ranking.Descending(scores)[..count];
    }

    private int[] Strongest(GroupedSystem system, GroupFit fit, int count)
    {
        var scores = new double[fit.Support.Count];
        for (var i = 0; i < scores.Length; i++)
        {
            scores[i] = strength(system, fit.Support[i], fit.Weights[i].Span);
        }

        return Array.ConvertAll(Ranking.Descending(scores)[..count], i => fit.Support[i]);
    }
}
