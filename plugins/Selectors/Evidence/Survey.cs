namespace GpIdent.Plugins.Selectors;

/// <summary>Runs the solver on a few shapes that all coefficients share, to find sets of terms worth a closer look.</summary>
internal static class Survey
{
    private const int KeptPerShape = 2;
    private const double PricePerColumn = 5;
    private const double PricePerTerm = 20;

    /// <summary>The number of varying modes per axis in the shape that varies a little along all axes.</summary>
    public static int[] MixedShape(Grid grid) =>
        [.. grid.Axes.Select(axis => grid.Rank == 2 ? (axis.IsTime ? 2 : 4) : axis.IsPeriodic && grid.Rank == 3 ? 2 : 1)];

    public static void Run(ModelSpace space, Ledger ledger, RunContext context)
    {
        var (problem, grid) = (space.Problem, space.Problem.Grid);
        int[] flat = new int[space.Rank];
        int[][] single = [.. grid.Axes.Select(varying => grid.Axes.Select(axis => axis != varying ? 0 : axis.IsTime || space.Rank > 2 ? 4 : 6).ToArray())];

        // The form's own weights know nothing of the model, so the first look serves mainly to find better ones.
        ledger.Add(Shortlist(space, problem.Candidates, flat, null, ledger, context));
        var seen = new HashSet<string>();
        foreach (var shape in (int[][])[flat, .. single, MixedShape(grid)])
        {
            Group[] groups = [.. Enumerable.Range(0, space.TermCount).Select(term => space.GroupOf(term, space.Leading(term, shape)))];
            if (seen.Add(string.Join(' ', groups.SelectMany(group => group.Functions, (_, functions) => functions.Size))))
            {
                context.Progress?.Report($"surveying terms for {problem.LeftSide}");
                var weights = ledger.BestWithTerms.Rows;
                ledger.Add(Shortlist(space, problem.Solve(groups, weights), shape, weights, ledger, context));
            }
        }
    }

    private static Verdict[] Shortlist(ModelSpace space, IReadOnlyList<Candidate> candidates, int[] shape, RowWeights? weights, Ledger ledger, RunContext context)
    {
        var workspace = new Workspace(space, weights ?? ledger.Best.Rows, ledger.Best.Model);
        Model Loose(Candidate candidate) => new(candidate.Support.SelectMany(term => workspace.Loose(term, shape)));
        double Rough(Candidate candidate) => workspace.Deviance(candidate.Residual * workspace.Energy)
            + candidate.Support.Sum(term => PricePerTerm + (PricePerColumn * space.GroupOf(term, space.Leading(term, shape)).Width));

        Candidate[] distinct = [.. candidates.Where(candidate => candidate.Support.Count > 0).DistinctBy(candidate => string.Join(',', candidate.Support.Order()))];
        if (weights is null)
        {
            return context.Map(distinct.Length, index => Verdict.Reach(space, Loose(distinct[index]), null, rounds: 3));
        }

        // The best by a rough price, and the size at which the residual last fell steeply: junk may lower it a little for long.
        var steep = distinct.Where((candidate, index) => index == 0 || candidate.Residual < 0.6 * distinct[index - 1].Residual).TakeLast(1);
        Candidate[] kept = [.. steep.Union(distinct.OrderBy(Rough)).Take(KeptPerShape)];
        return context.Map(kept.Length, index => Verdict.Reach(space, ShapeTuner.Tune(space, workspace, Loose(kept[index]), context), weights));
    }
}
