namespace GpIdent.Host;

/// <summary>A run's memory, judged from its sizes before any work.</summary>
/// <param name="Arrays">The bytes of the data and of working copies of them.</param>
/// <param name="Gram">The bytes of the Gram blocks that a search is likely to read.</param>
/// <param name="Dense">The bytes that the feature matrix would take if it were stored.</param>
internal sealed record MemoryEstimate(double Arrays, double Gram, double Dense)
{
    private const int CopiesOfEachField = 5;
    private const int GroupsThatASearchVisits = 40;

    public double Total => Arrays + Gram;

    public static MemoryEstimate Of(IReadOnlyList<Trajectory> runs, IReadOnlyList<Group> groups)
    {
        var (data, points) = (runs[0], runs.Sum(run => (double)run.Grid.PointCount));
        var slices = groups[0].Functions.FirstOrDefault(along => along.IsSliced)?.Size ?? 1;
        double[] widths = [.. groups.Select(group => group.Functions.Aggregate(1.0, (width, along) => width * along.Size) / slices)];
        var visited = widths.OrderDescending().Take(GroupsThatASearchVisits).Sum();
        return new MemoryEstimate(
            sizeof(double) * points * ((CopiesOfEachField * data.Fields.Count) + data.Supplied.Count),
            2.0 * sizeof(double) * slices * widths.Sum() * visited,
            sizeof(double) * points * widths.Sum());
    }

    /// <exception cref="InputException">The run would not fit.</exception>
    public void Require(long available)
    {
        if (Total > available)
        {
            var remedy = Gram > Arrays
                ? "Lower basis.sizes, dictionary.maxDerivative or dictionary.maxDegree."
                : "Crop or thin the data, or use a larger machine.";
            throw new InputException($"This run needs about {Spell(Total)} of memory, but {Spell(available)} is available. {remedy}");
        }
    }

    public override string ToString() => $"about {Spell(Total)}; the feature matrix ({Spell(Dense)}) is streamed, not stored";

    private static string Spell(double bytes) => bytes switch
    {
        >= 1e12 => FormattableString.Invariant($"{bytes / 1e12:0.#} TB"),
        >= 1e9 => FormattableString.Invariant($"{bytes / 1e9:0.#} GB"),
        _ => FormattableString.Invariant($"{Math.Ceiling(bytes / 1e6):0} MB"),
    };
}
