namespace GpIdent.Plugins.Selectors;

/// <summary>A step from one set of terms to another, with a rough estimate of what it adds to the cost.</summary>
/// <param name="Dropped">The term that leaves, or -1.</param>
/// <param name="Added">The term that joins, or -1.</param>
/// <param name="Shape">How many varying modes per axis the new term starts with.</param>
/// <param name="Change">The estimate.</param>
internal sealed record Move(int Dropped, int Added, int[] Shape, double Change);

/// <summary>Estimates every addition, removal and swap of a term at once, so that only the promising ones are fitted in full.</summary>
internal sealed class MoveScreen
{
    private readonly ModelSpace space;
    private readonly Model model;
    private readonly Workspace workspace;
    private readonly Exchange exchange;
    private readonly double residual;

    // What dropping each of the model's terms saves in prices.
    private readonly double[] savings;

    private MoveScreen(ModelSpace space, Model model, Workspace workspace)
    {
        (this.space, this.model, this.workspace) = (space, model, workspace);
        var system = workspace.SystemOf(model.Effects);
        var posterior = new Posterior(space, model, system);
        residual = posterior.Residual;
        exchange = new Exchange(posterior.Factor, system.Moment, [.. model.Terms.Select(model.ColumnsOf)]);
        savings = Array.ConvertAll(model.Terms, term =>
            model.Effects.Where(effect => effect.Term == term).Sum(space.Prices.Of)
            + (Tuning.Search.ColumnPrice * model.ColumnsOf(term).Count));
    }

    /// <summary>All moves from a model, most promising first.</summary>
    public static Move[] Rank(ModelSpace space, Verdict origin, Workspace workspace, RunContext context)
    {
        var (screen, own) = (new MoveScreen(space, origin.Model, workspace), space.GroupsOf(origin.Model));
        int[] outside = [.. Enumerable.Range(0, space.TermCount).Except(origin.Model.Terms)];
        var others = outside.Select(term => space.GroupOf(term, space.Leading(term, screen.WidestShape(term))));
        var equations = space.Problem.Regression.Assemble([.. own, .. others], origin.Rows);
        var blocks = equations.Grams([.. Enumerable.Range(own.Length, outside.Length)
            .SelectMany(other => Enumerable.Range(0, own.Length).Append(other).Select(group => new GroupPair(group, other)))]);
        var joins = context.Map(outside.Length, index =>
        {
            var mine = blocks.AsSpan(index * (own.Length + 1), own.Length + 1).ToArray();
            return screen.Joins(outside[index], [.. mine[..^1].SelectMany(block => block)], mine[^1], equations.Moment(own.Length + index));
        });
        var removals = origin.Model.Terms.Select((term, part) => new Move(term, -1, new int[space.Rank], screen.Change(part, 0)));
        return [.. joins.SelectMany(moves => moves).Concat(removals)
            .Where(move => !space.Problem.Required.Contains(move.Dropped)).OrderBy(move => move.Change)];
    }

    /// <summary>
    /// For each term, the model with the two simple, constant terms that best stand in for it, where they nearly can.
    /// Neither need help alone, so single moves would not find them.
    /// </summary>
    public static IEnumerable<Model> PairSwaps(ModelSpace space, Model model, Workspace workspace)
    {
        Effect[] simple =
            [.. Enumerable.Range(0, space.TermCount).Except(model.Terms).Where(space.IsSimple).Select(term => workspace.Pool(term, 0)!)];
        var (screen, own) = (new MoveScreen(space, model, workspace), workspace.SystemOf(simple));
        var remainders = screen.exchange.Remainders(workspace.Cross(model.Effects, simple), own.Gram, own.Moment);
        int[][] pairs = [.. Enumerable.Range(0, simple.Length).SelectMany(i => Enumerable.Range(0, i), (i, j) => new[] { i, j })];
        for (var part = 0; part < model.Terms.Length && pairs.Length > 0; part++)
        {
            var (pair, gain) = pairs.Select(pair => (Pair: pair, Gain: remainders[part].Take(pair).Gain(0))).MaxBy(swap => swap.Gain);
            if (gain > Tuning.Search.NearlyAll * screen.exchange.Loss(part) && !space.Problem.Required.Contains(model.Terms[part]))
            {
                yield return model.Without(model.Terms[part]).With(pair.Select(index => simple[index]));
            }
        }
    }

    private int[] WidestShape(int term) =>
        space.Problem.Terms[term].Degree == 0 ? Survey.SourceShape(space) : Survey.MixedShape(space.Problem.Grid);

    // A term's best start in place of each of the model's terms, and last beside them all. It may vary along no axis, one, or all.
    private Move[] Joins(int term, double[] cross, double[] gram, double[] moment)
    {
        var (widest, ridge) = (WidestShape(term), 1e-9 * gram[0]);
        var starts = widest.Select((_, only) => widest.Select((modes, axis) => axis == only ? modes : 0).ToArray())
            .Prepend(new int[space.Rank]).Append(widest)
            .Select(shape => (Shape: shape, Columns: new Effect(term, space.Leading(term, shape)).ColumnsIn(space.Leading(term, widest))))
            .ToArray();

        Move Start(int part, Remainder remainder, int[] shape, int[] columns)
        {
            var price = space.Prices.OfTerm(term)
                + (Tuning.Search.ColumnPrice * columns.Length) + (space.Prices.Variation * shape.Count(modes => modes > 0));
            var dropped = part < model.Terms.Length ? model.Terms[part] : -1;
            return new(dropped, term, shape, Change(part, remainder.Take(columns).Gain(ridge)) + price);
        }

        return [.. exchange.Remainders(cross, gram, moment).Select((remainder, part) =>
            starts.Select(start => Start(part, remainder, start.Shape, start.Columns)).MinBy(move => move.Change)!)];
    }

    // The change in cost when new columns gain so much, and a part of the model, if there is such a part, is dropped.
    private double Change(int part, double gain)
    {
        var (loss, saving) = part < model.Terms.Length ? (exchange.Loss(part), savings[part]) : (0, 0);
        var left = Math.Max(residual - gain + loss, Tuning.Search.LeastScreenedResidual * residual);
        return workspace.Deviance(left) - workspace.Deviance(residual) - saving;
    }
}
