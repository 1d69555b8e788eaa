namespace GpIdent.Plugins.Selectors;

/// <summary>A best-first search over sets of terms, by adding, dropping and swapping one at a time.</summary>
internal sealed class TermSearch(ModelSpace space, Ledger ledger, RunContext context)
{
    private readonly HashSet<string> expanded = [];
    private readonly HashSet<string> leaders = [];

    // The cost of the model from which each set of terms was last tried. Only a much better start is worth another try.
    private readonly Dictionary<string, double> triedFrom = [];
    private int detours;

    public void Run()
    {
        var breadth = (int)Math.Clamp(Tuning.Search.AffordableSize / (space.Rows * space.TermCount), 0, Tuning.Search.MostRestarts);
        Descend(1);
        if (IsBloated(ledger.Best))
        {
            return;
        }

        if (breadth > 0 && SourceSeed() is { } source)
        {
            Climb(source, source.Model.Terms.Length);
            if (ledger.Ranked.FirstOrDefault(verdict => verdict.Model.Terms.Any(term => space.Symbols(term) == 0)) is { } withSource)
            {
                Climb(withSource, withSource.Model.Terms.Length);
            }
        }

        foreach (var seed in Seeds().Take(breadth + (IsPoor(ledger.Best) ? 1 : 0)))
        {
            Climb(seed, 1 + ledger.BestWithTerms.Model.Terms.Length);
        }

        Descend(1 + (breadth / Tuning.Search.MostRestarts) + (IsPoor(ledger.Best) ? 1 : 0));
    }

    private int HopelessWidth => ledger.Best is { Rows.Misfit: < Tuning.Search.SettledMisfit } best
        ? Tuning.Search.HopelessColumns + (2 * best.Model.Width) : int.MaxValue;

    private static bool IsPoor(Verdict verdict) => verdict.Rows.Misfit > Tuning.Search.UnsettledMisfit;

    // Data that need so much obey nothing in the dictionary, and each further step would only be slower.
    private static bool IsBloated(Verdict verdict) =>
        verdict.Model.Width > Tuning.Search.RichColumns && (IsPoor(verdict) || verdict.Model.Terms.Length > Tuning.Search.RichTerms);

    private void Descend(int mostDetours)
    {
        for (var expansions = 0; expansions < Tuning.Search.MostExpansions; expansions++)
        {
            var best = ledger.BestWithTerms;
            if (leaders.Add(best.Model.Key))
            {
                Expand(best, isLeader: true);
                TryConstantsBesideSource(ledger.BestWithTerms);
                if (IsBloated(ledger.Best) && ledger.Best.Rows.Misfit > Tuning.Search.SteepFall * best.Rows.Misfit)
                {
                    return;
                }

                continue;
            }

            // A model that merely adds terms to the best leads back to it. Others may lead elsewhere.
            var other = ledger.Ranked.FirstOrDefault(other =>
                other.Model.Terms.Length > 0 && best.Model.Terms.Except(other.Model.Terms).Any() && !expanded.Contains(other.Model.Key));
            if (other is null || detours >= mostDetours)
            {
                return;
            }

            detours++;
            Expand(other, isLeader: false);
        }
    }

    // Tuned one effect at a time, a source cannot take over from a coefficient that has come to imitate it.
    private void TryConstantsBesideSource(Verdict verdict)
    {
        if (space.BesideSource(verdict.Model).Any())
        {
            verdict = verdict with { Model = new(verdict.Model.Effects.Except(space.BesideSource(verdict.Model))), Cost = double.MaxValue };
            Polish(ref verdict, pool => space.Problem.Terms[pool.Term].Degree == 0);
        }
    }

    // Coefficients that vary in space and time at once, or a poor fit, may stand for a source, which no single move would then bring in.
    private Verdict? SourceSeed()
    {
        var best = ledger.BestWithTerms;
        var source = Enumerable.Range(0, space.TermCount).FirstOrDefault(term => space.Symbols(term) == 0, -1);
        var isSuspect = IsPoor(best) || best.Model.Effects.Any(effect => int.PopCount(effect.Axes) > 1);
        if (source < 0 || PlainTerms().Count() >= space.Options.MaxTerms || !isSuspect)
        {
            return null;
        }

        var workspace = new Workspace(space, best.Rows, best.Model);
        var effects = space.Problem.Required.Union(PlainTerms().Append(source))
            .SelectMany(term => workspace.Loose(term, term == source ? Survey.SourceShape(space) : new int[space.Rank]));
        return Verdict.Reach(space, new(effects), null);
    }

    // Row weights favour the model that they came from, so the search starts again from plain models under their own:
    // first from growth, transport and diffusion together, then from the best single term of each order.
    private IEnumerable<Verdict> Seeds()
    {
        var (workspace, terms) = (new Workspace(space, ledger.Best.Rows, ledger.Best.Model), space.Problem.Terms);
        Verdict Constant(IEnumerable<int> support)
        {
            var means = space.Problem.Required.Union(support).SelectMany(term => workspace.Loose(term, new int[space.Rank]));
            return Verdict.Reach(space, new(means), null);
        }

        int[] plain = [.. PlainTerms()];
        yield return Constant(plain.Where(term => terms[term].Factors is [var only] && only.Field == space.Problem.LeftSide.Field));
        var singles = context.Map(plain.Length, index => (terms[plain[index]].Order, Verdict: Constant([plain[index]])));
        foreach (var (_, seed) in singles.OrderBy(single => single.Verdict.Cost).DistinctBy(single => single.Order))
        {
            yield return seed;
        }
    }

    private IEnumerable<int> PlainTerms() => Enumerable.Range(0, space.TermCount).Where(space.IsPlain);

    private void Climb(Verdict current, int steps)
    {
        for (var step = 0; current.Model.Terms.Length > 0 && step < steps; step++)
        {
            if ((step > 0 && expanded.Contains(current.Model.Key))
                || Expand(current, isLeader: false).MinBy(verdict => verdict.Cost) is not { } next || next.Cost >= current.Cost)
            {
                return;
            }

            current = next;
        }
    }

    /// <summary>Tunes a model under its own weights until they settle, and returns the workspace of the last weights.</summary>
    private Workspace Polish(ref Verdict verdict, Func<Effect, bool>? isAllowed = null)
    {
        for (var round = 0; ; round++)
        {
            var workspace = new Workspace(space, verdict.Rows, verdict.Model);
            var model = ShapeTuner.Tune(space, workspace, verdict.Model, context, isAllowed, HopelessWidth);
            var tuned = Verdict.Reach(space, model, verdict.Rows);
            ledger.Add([tuned]);
            if (tuned.Cost > verdict.Cost - Tuning.Search.PassGain - (Tuning.Search.ReweighingGainPerRow * workspace.Rows)
                || round + 1 == Tuning.Search.MostPasses || model.Width > HopelessWidth)
            {
                verdict = verdict with { Model = tuned.Cost < verdict.Cost ? tuned.Model : workspace.Clip(verdict.Model) };
                return workspace;
            }

            verdict = tuned;
        }
    }

    private Verdict[] Expand(Verdict origin, bool isLeader)
    {
        context.Progress?.Report($"comparing models for {space.Problem.LeftSide}");
        expanded.Add(origin.Model.Key);
        var hopelessWidth = HopelessWidth;
        if (origin.Model.Width > hopelessWidth)
        {
            return [];
        }

        var workspace = Polish(ref origin);
        var moves = MoveScreen.Rank(space, origin, workspace, context);
        var chosen = moves.Take(Tuning.Search.MovesTried);
        IEnumerable<Model> pairSwaps = [];
        if (isLeader && !IsBloated(origin))
        {
            // The leader meets the best rival to each of its terms however far behind it is, since the user is shown those.
            chosen = chosen.Concat(moves.Where(move => move.Added < 0))
                .Concat(moves.Where(move => move.Dropped < 0).Take(Tuning.Search.MovesTried - 1))
                .Concat(moves.Where(move => move.Added >= 0 && move.Dropped >= 0).DistinctBy(move => move.Dropped));
            pairSwaps = MoveScreen.PairSwaps(space, origin.Model, workspace);
        }

        var starts = new List<Model>();
        Model After(Move move) => origin.Model.Without(move.Dropped).With(move.Added < 0 ? [] : workspace.Loose(move.Added, move.Shape));
        foreach (var model in chosen.Distinct().Select(After).Concat(pairSwaps))
        {
            // A set of terms that did badly under a stranger's weights may do well under a relative's.
            var isNew = !triedFrom.TryGetValue(model.Key, out var earlier) || origin.Cost < earlier - Tuning.Doubt.ClearLead
                || (!isLeader && ledger.CostOf(model) > origin.Cost);
            if (isNew && model.Terms.Length <= space.Options.MaxTerms && !leaders.Contains(model.Key))
            {
                triedFrom[model.Key] = origin.Cost;
                starts.Add(model);
            }
        }

        var verdicts = context.Map(starts.Count, index =>
            Verdict.Reach(space, ShapeTuner.Tune(space, workspace, starts[index], context, null, hopelessWidth), origin.Rows));
        ledger.Add(verdicts);
        return verdicts;
    }
}
