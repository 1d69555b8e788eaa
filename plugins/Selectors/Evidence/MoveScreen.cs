namespace GpIdent.Plugins.Selectors;

/// <summary>A step from one set of terms to another, with a rough estimate of what it adds to the cost.</summary>
/// <param name="Dropped">The term that leaves, or -1.</param>
/// <param name="Added">The term that joins, or -1.</param>
/// <param name="Shape">How many varying modes per axis the new term starts with.</param>
/// <param name="Change">The estimate.</param>
internal sealed record Move(int Dropped, int Added, int[] Shape, double Change);

/// <summary>Estimates every addition, removal and swap of a term at once, so that only the promising ones are fitted in full.</summary>
internal static class MoveScreen
{
    private const double PricePerColumn = 3;

    /// <summary>All moves from a model, most promising first.</summary>
    public static Move[] Rank(ModelSpace space, Verdict origin, Workspace workspace, RunContext context)
    {
        var (model, grid) = (origin.Model, space.Problem.Grid);
        int[] outside = [.. Enumerable.Range(0, space.TermCount).Except(model.Terms)];
        int[] ShapeOf(int term) => space.Problem.Terms[term].Degree == 0 ? Survey.SourceShape(space) : Survey.MixedShape(grid);
        Group[] own = space.GroupsOf(model), others = [.. outside.Select(term => space.GroupOf(term, space.Leading(term, ShapeOf(term))))];
        var equations = space.Problem.Regression.Assemble([.. own, .. others], origin.Rows);
        var blocks = equations.Grams([.. Enumerable.Range(own.Length, others.Length)
            .SelectMany(other => Enumerable.Range(0, own.Length).Append(other).Select(group => new GroupPair(group, other)))]);

        var system = workspace.SystemOf(model.Effects);
        var posterior = new Posterior(space, model, system);
        var exchange = new Exchange(posterior.Factor, system.Moment, [.. model.Terms.Select(model.ColumnsOf)]);
        double Change(int part, double gain) =>
            workspace.Deviance(Math.Max(posterior.Residual - gain + (part < model.Terms.Length ? exchange.Loss(part) : 0), 1e-3 * posterior.Residual))
            - workspace.Deviance(posterior.Residual)
            - (part < model.Terms.Length ? model.Effects.Where(effect => effect.Term == model.Terms[part]).Sum(space.Price) + (PricePerColumn * model.ColumnsOf(model.Terms[part]).Count) : 0);

        var flat = new int[space.Rank];
        var joins = context.Map(outside.Length, index =>
        {
            var (term, mine) = (outside[index], blocks.AsSpan(index * (own.Length + 1), own.Length + 1).ToArray());
            var ridge = 1e-9 * mine[^1][0];
            var price = space.Options.TermPrice + space.SpellingPrice(term);
            var widest = ShapeOf(term);
            var starts = widest.Select((_, only) => widest.Select((modes, axis) => axis == only ? modes : 0).ToArray()).Prepend(flat).Append(widest)
                .Select(shape => (Shape: shape, Columns: new Effect(term, space.Leading(term, shape)).ColumnsIn(space.Leading(term, widest)))).ToArray();
            return exchange.Remainders([.. mine[..^1].SelectMany(block => block)], mine[^1], equations.Moment(own.Length + index)).Select((remainder, part) =>
            {
                var dropped = part < model.Terms.Length ? model.Terms[part] : -1;
                return starts.Select(start => new Move(dropped, term, start.Shape, Change(part, remainder.Take(start.Columns).Gain(ridge)) + price
                    + (PricePerColumn * start.Columns.Length) + (space.Options.VariationPrice * start.Shape.Count(modes => modes > 0)))).MinBy(move => move.Change)!;
            }).ToArray();
        });
        return [.. joins.SelectMany(moves => moves).Concat(model.Terms.Select((term, part) => new Move(term, -1, flat, Change(part, 0))))
            .Where(move => !space.Problem.Required.Contains(move.Dropped)).OrderBy(move => move.Change)];
    }
}
