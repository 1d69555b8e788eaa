namespace GpIdent.Host;

/// <summary>What the contracts promise of plugins' answers. Each check describes the first breach, or gives null.</summary>
internal static class Answers
{
    public static string? CheckCandidates(IReadOnlyList<Candidate?> candidates, int groupCount) =>
        First(candidates, candidate => candidate switch
        {
            null => "a null candidate",
            _ when !IsShare(candidate.Residual) => $"a candidate whose residual is {OptionInfo.Spell(candidate.Residual)}",
            _ => CheckSupport(candidate.Support, groupCount),
        });

    public static string? CheckSelection(Selection selection, IReadOnlyList<Term> terms, Grid grid) =>
        CheckSupport(selection.Support, terms.Count)
        ?? (selection.Scores is null ? "no list of scores" : null)
        ?? First(selection.Scores!, scored => scored switch
        {
            null => "a null score",
            _ when double.IsNaN(scored.Score) => "a score that is NaN",
            _ when !IsShare(scored.Residual) => $"a rival whose residual is {OptionInfo.Spell(scored.Residual)}",
            _ => CheckSupport(scored.Support, terms.Count),
        })
        ?? (selection.Wanted?.Contains(null) == false && selection.Alternatives?.Contains(null) == false ? null : "a null wanted term")
        ?? (selection.Fit is null ? null : CheckFit(selection.Fit, [.. selection.Support.Select(term => terms[term])], grid));

    public static string? CheckFit(IReadOnlyList<FittedGroup?> fit, IReadOnlyList<Term> terms, Grid grid) => fit.Count != terms.Count
        ? $"{fit.Count} fitted groups for {terms.Count} terms"
        : First(fit.Zip(terms), pair => CheckFittedGroup(pair.First, pair.Second, grid));

    public static string? CheckSizes(IReadOnlyList<int> sizes, Axis axis) =>
        sizes.Count == 0 || sizes[0] < 1 || sizes.Zip(sizes.Skip(1)).Any(pair => pair.First >= pair.Second)
            ? $"the sizes [{string.Join(", ", sizes)}] on axis {axis.Name}, which are not positive and ascending"
            : null;

    public static string? CheckFunctions(AxisFunctions functions, Axis axis, int size) => functions switch
    {
        _ when functions.Size != size => $"{functions.Size} functions on axis {axis.Name} when asked for {size}",
        _ when functions.PointCount != axis.Count =>
            $"functions of {functions.PointCount} points on axis {axis.Name}, which has {axis.Count}",
        { IsSliced: false } when Enumerable.Range(0, size).Any(function => !Finite.All(functions[function])) =>
            $"functions on axis {axis.Name} with values that are not finite",
        _ => null,
    };

    public static string? CheckRegressions(IReadOnlyList<Regression?> regressions, int leftSides) =>
        regressions.Count != leftSides ? $"{regressions.Count} regressions for {leftSides} equations"
        : regressions.Contains(null) ? "a null regression" : null;

    public static string? CheckEquations(NormalEquations? equations, IReadOnlyList<Group> groups) => equations switch
    {
        null => "null for a system",
        _ when equations.GroupCount != groups.Count => $"a system of {equations.GroupCount} groups when asked for {groups.Count}",
        _ => First(Enumerable.Range(0, groups.Count), group => equations.Width(group) == groups[group].Width
            ? null
            : $"{equations.Width(group)} columns for {groups[group].Term}, which has {groups[group].Width}"),
    };

    private static string? CheckSupport(IReadOnlyList<int>? support, int count) => support switch
    {
        null => "a null support",
        _ when support.Any(index => index < 0 || index >= count) =>
            $"the support [{string.Join(", ", support)}], with an index outside 0 to {count - 1}",
        _ when support.Distinct().Count() < support.Count => $"the support [{string.Join(", ", support)}], with a repeated index",
        _ => null,
    };

    private static string? CheckFittedGroup(FittedGroup? fitted, Term term, Grid grid)
    {
        if (fitted?.Group is not { Functions: { } functions } group || !term.Equals(group.Term))
        {
            return $"no fitted group in the place of {term}";
        }

        if (!functions.Select(along => along?.PointCount ?? 0).SequenceEqual(grid.Shape()))
        {
            return $"functions for {term} that do not fit the grid {grid}";
        }

        var covariances = (long)group.Width * group.Width / (functions.FirstOrDefault(along => along.IsSliced)?.Size ?? 1);
        return fitted switch
        {
            _ when fitted.Weights.Length != group.Width => $"{fitted.Weights.Length} weights for {term}, which has {group.Width} columns",
            _ when !fitted.Covariance.IsEmpty && fitted.Covariance.Length != covariances =>
                $"{fitted.Covariance.Length} covariances for {term}, which needs {covariances}",
            _ when !Finite.All(fitted.Weights.Span) || !Finite.All(fitted.Covariance.Span) => $"a fit of {term} that is not finite",
            _ => fitted.InBasis is null ? null : CheckFittedGroup(fitted.InBasis, term, grid),
        };
    }

    // A penalised or cross-validated fit may leave more than the whole response, so there is no upper limit.
    private static bool IsShare(double residual) => double.IsFinite(residual) && residual > -1e-6;

    private static string? First<T>(IEnumerable<T> items, Func<T, string?> check) =>
        items.Select(check).FirstOrDefault(breach => breach is not null);
}
