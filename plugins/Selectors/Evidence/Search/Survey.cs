namespace GpIdent.Plugins.Selectors;

/// <summary>Runs the solver on a few shapes that all coefficients share, to find sets of terms worth a closer look.</summary>
internal static class Survey
{
    /// <summary>The number of varying modes per axis in the shape that varies a little along all axes.</summary>
    public static int[] MixedShape(Grid grid) =>
        [.. grid.Axes.Select(axis => grid.Rank == 2 ? (axis.IsTime ? 2 : Tuning.Search.SomeModes)
            : axis.IsPeriodic && grid.Rank == 3 ? 2 : 1)];

    /// <summary>The number of varying modes per axis for a source, which is a coefficient and nothing else and so needs more.</summary>
    public static int[] SourceShape(ModelSpace space) => [.. space.Problem.Grid.Axes.Select(_ =>
        space.Rank > 2 ? 2 : space.Rows >= Tuning.Search.ManyRows ? Tuning.Search.ManyModes : Tuning.Search.SomeModes)];

    /// <summary>
    /// The best constant model among the host's candidates. It serves mainly for its row weights, since the form's own know no model.
    /// </summary>
    public static Verdict FirstLook(ModelSpace space, Verdict fewest, RunContext context)
    {
        var workspace = new Workspace(space, fewest.Rows, fewest.Model);
        Model[] models = [.. Distinct(space.Problem.Candidates)
            .Select(candidate => new Model(candidate.Support.SelectMany(term => workspace.Loose(term, new int[space.Rank]))))];
        return context.Map(models.Length, index => Verdict.Reach(space, models[index], null)).MinBy(verdict => verdict.Cost)
            ?? fewest;
    }

    public static void Run(ModelSpace space, Ledger ledger, RunContext context)
    {
        var (problem, grid, flat) = (space.Problem, space.Problem.Grid, new int[space.Rank]);
        int[][] single = [.. grid.Axes.Select(varying => grid.Axes.Select(axis =>
            axis != varying ? 0 : axis.IsTime || space.Rank > 2 ? Tuning.Search.SomeModes : Tuning.Search.ManyModes).ToArray())];
        var seen = new HashSet<string>();
        int[][] shared = [flat, .. single, MixedShape(grid)];
        foreach (var (shape, source) in shared.Select(shape => (shape, shape)).Append((flat, SourceShape(space))))
        {
            int[] ShapeOf(int term) => problem.Terms[term].Degree == 0 ? source : shape;
            Group[] groups =
                [.. Enumerable.Range(0, space.TermCount).Select(term => space.GroupOf(term, space.Leading(term, ShapeOf(term))))];
            if (seen.Add(string.Join(' ', groups.SelectMany(group => group.Functions, (_, functions) => functions.Size))))
            {
                context.Progress?.Report($"surveying terms for {problem.LeftSide}");
                ledger.Add(Shortlist(space, problem.Solve(groups, ledger.BestWithTerms.Rows), ShapeOf, ledger.BestWithTerms, context));
            }

            // A model that leaves only noise with a few parameters will not be beaten from a richer start.
            if (ledger.Best is { Rows.Misfit: < Tuning.Search.SettledMisfit } best && space.Rows >= Tuning.Search.ManyRows
                && best.Model.Width <= best.Model.Terms.Length + Tuning.Search.FewModes)
            {
                return;
            }
        }
    }

    private static Candidate[] Distinct(IReadOnlyList<Candidate> candidates) =>
        [.. candidates.Where(candidate => candidate.Support.Count > 0)
            .DistinctBy(candidate => string.Join(',', candidate.Support.Order()))];

    private static Verdict[] Shortlist(
        ModelSpace space, IReadOnlyList<Candidate> candidates, Func<int, int[]> shapeOf, Verdict guide, RunContext context)
    {
        var (workspace, distinct) = (new Workspace(space, guide.Rows, guide.Model), Distinct(candidates));
        double Rough(Candidate candidate) => workspace.Deviance(candidate.Residual * workspace.Energy)
            + candidate.Support.Sum(term => Tuning.Search.SurveyTermPrice
                + (Tuning.Search.SurveyColumnPrice * new Effect(term, space.Leading(term, shapeOf(term))).Width));

        // The sizes at which the residual last fell steeply, since junk may go on lowering it a little; then the best by a rough price.
        var steep = distinct.Where((candidate, index) =>
            index == 0 || candidate.Residual < Tuning.Search.SteepFall * distinct[index - 1].Residual).TakeLast(1);
        Model[] kept = [.. steep.Union(distinct.OrderBy(Rough)).Take(Tuning.Search.KeptPerShape)
            .Select(candidate => new Model(candidate.Support.SelectMany(term => workspace.Loose(term, shapeOf(term)))))];
        return context.Map(kept.Length, index => Verdict.Reach(space, ShapeTuner.Tune(space, workspace, kept[index], context), guide.Rows));
    }
}
