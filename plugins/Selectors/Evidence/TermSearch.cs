namespace GpIdent.Plugins.Selectors;

/// <summary>A best-first search over sets of terms, by adding, dropping and swapping one at a time.</summary>
internal sealed class TermSearch(ModelSpace space, Ledger ledger, RunContext context)
{
    private const int MostExpansions = 40;

    private readonly HashSet<string> expanded = [];

    // The cost of the model from which each set of terms was last tried. Only a much better start is worth another try.
    private readonly Dictionary<string, double> triedFrom = [];

    public void Run()
    {
        for (int expansions = 0, detours = 0; expansions < MostExpansions; expansions++)
        {
            var best = ledger.BestWithTerms;
            var isLeader = expanded.Add(best.Model.Key);

            // A model that merely adds terms to the best leads back to it. Others may lead elsewhere, which matters most if the fit is poor.
            var origin = isLeader ? best : detours++ < (best.Rows.Misfit > 1.25 ? 3 : 1)
                ? ledger.Ranked.FirstOrDefault(other => other.Model.Terms.Length > 0 && best.Model.Terms.Except(other.Model.Terms).Any() && expanded.Add(other.Model.Key))
                : null;
            if (origin is null)
            {
                return;
            }

            context.Progress?.Report($"comparing models for {space.Problem.LeftSide}");
            Expand(origin, isLeader);
        }
    }

    /// <summary>Tunes a model under its own weights until they settle, and returns the workspace of the last weights.</summary>
    public Workspace Polish(ref Verdict verdict)
    {
        for (var round = 0; ; round++)
        {
            var workspace = new Workspace(space, verdict.Rows, verdict.Model);
            var tuned = Verdict.Reach(space, ShapeTuner.Tune(space, workspace, verdict.Model, context), verdict.Rows);
            ledger.Add([tuned]);
            if (tuned.Cost > verdict.Cost - (5 + (0.05 * workspace.Rows)) || round == 3)
            {
                verdict = verdict with { Model = tuned.Cost < verdict.Cost ? tuned.Model : workspace.Clip(verdict.Model) };
                return workspace;
            }

            verdict = tuned;
        }
    }

    private void Expand(Verdict origin, bool isLeader)
    {
        var workspace = Polish(ref origin);
        var moves = MoveScreen.Rank(space, origin, workspace, context);
        var chosen = moves.Take(3);
        if (isLeader)
        {
            // The leader meets the best rival to each of its terms however far behind it is, since the user is shown those.
            chosen = chosen.Concat(moves.Where(move => move.Added < 0))
                .Concat(moves.Where(move => move.Dropped < 0).Take(2))
                .Concat(moves.Where(move => move.Added >= 0 && move.Dropped >= 0).DistinctBy(move => move.Dropped));
        }

        var starts = new List<Model>();
        foreach (var move in chosen.Distinct())
        {
            var model = origin.Model.Without(move.Dropped).With(move.Added < 0 ? [] : workspace.Loose(move.Added, move.Shape));
            if (model.Terms.Length <= space.Options.MaxTerms && !expanded.Contains(model.Key)
                && origin.Cost < triedFrom.GetValueOrDefault(model.Key, double.PositiveInfinity) - 10)
            {
                triedFrom[model.Key] = origin.Cost;
                starts.Add(model);
            }
        }

        ledger.Add(context.Map(starts.Count, index => Verdict.Reach(space, ShapeTuner.Tune(space, workspace, starts[index], context), origin.Rows)));
    }
}
