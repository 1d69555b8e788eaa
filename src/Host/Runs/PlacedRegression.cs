using System.Collections.Concurrent;
using GpIdent.Simulation;

namespace GpIdent.Host;

/// <summary>One run's rows, for groups whose functions are sampled on the <see cref="SharedGrid"/>.</summary>
internal sealed class PlacedRegression : Regression
{
    private readonly Regression own;
    private readonly Func<Group, Group> place;

    public PlacedRegression(Regression own, Grid run, Grid shared)
    {
        Func<AxisFunctions, AxisFunctions>[] movers =
            [.. shared.Axes.Zip(run.Axes, (from, to) => Mover(from, SharedGrid.Aligned(to, shared.Time.Start)))];
        (this.own, place) = (own, group => group with { Functions = [.. group.Functions.Select((along, axis) => movers[axis](along))] });
    }

    public override NormalEquations Assemble(IReadOnlyList<Group> groups, RowWeights? weights) =>
        own.Assemble([.. groups.Select(place)], weights);

    public override RowWeights Weigh(IReadOnlyList<FittedGroup> model) => own.Weigh(Place(model));

    public override double[]? MomentCovariance(IReadOnlyList<FittedGroup> model, RowWeights weights) =>
        own.MomentCovariance(Place(model), weights);

    public override double[]? MomentBias(IReadOnlyList<FittedGroup> model, RowWeights weights) => own.MomentBias(Place(model), weights);

    public override IReadOnlyList<Term> Add(IReadOnlyList<Term> terms) => own.Add(terms);

    // Forms key their caches on the source of some functions, so each source is moved once and its subsets stay subsets.
    private static Func<AxisFunctions, AxisFunctions> Mover(Axis from, Axis to)
    {
        if (AxisInterpolation.SamePoints(from, to))
        {
            return functions => functions;
        }

        var (interpolation, moved) = (new AxisInterpolation(from, to), new ConcurrentDictionary<AxisFunctions, AxisFunctions>());
        AxisFunctions Move(AxisFunctions source) => source.IsSliced
            ? throw new InputException($"This pipeline fits a coefficient at each point of {from.Name}, but the runs differ in those "
                + "points. Use the preset auto, or give the runs one grid.")
            : !source[0].ContainsAnyExcept(1) && source.Size == 1 ? AxisFunctions.Constant(to.Count)
            : new(source.Size, Enumerable.Range(0, source.Size).SelectMany(at => interpolation.Along(source[at], [from.Count], 0))
                .ToArray());
        return functions => moved.GetOrAdd(functions.Source, Move) is var source && functions == functions.Source
            ? source
            : source.Subset(functions.Offset, functions.Size);
    }

    private FittedGroup[] Place(IReadOnlyList<FittedGroup> model) => [.. model.Select(part => part with { Group = place(part.Group) })];
}
