using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GpIdent.Numerics;

namespace GpIdent.Host;

/// <summary>
/// The rows of several runs as one regression. Where the form knows the noise, each run is weighted by its own noise and its own misfit,
/// so one that obeys another law counts for little. Otherwise all rows count alike.
/// </summary>
/// <param name="runs">The runs whose rows count.</param>
/// <param name="leftOut">Others, which only learn the terms that are added, so that they can be compared afterwards.</param>
internal sealed class PooledRegression(IReadOnlyList<Regression> runs, IReadOnlyList<Regression> leftOut) : Regression
{
    private readonly int[] rowCounts = [.. runs.Select(run => (int)run.Assemble([], null).RowCount)];

    // Selectors rescale row weights into new objects, but pass the array on, so it finds the way back to each run's misfit.
    private readonly ConditionalWeakTable<double[], double[]> misfitShares = [];

    public override NormalEquations Assemble(IReadOnlyList<Group> groups, RowWeights? weights) =>
        new PooledEquations([.. runs.Select((run, at) => run.Assemble(groups, weights is null ? null : PartOf(weights, at)))]);

    public override RowWeights Weigh(IReadOnlyList<FittedGroup> model)
    {
        RowWeights[] own = [.. runs.Select(run => run.Weigh(model))];
        if (Array.Exists(own, weights => weights.PerRow.IsEmpty || weights.Misfit is null))
        {
            return base.Weigh(model);
        }

        // The one misfit that gives all rows the deviance that they have under their own.
        var deviance = own.Zip(rowCounts, (weights, rows) => rows * RowDeviance.Of(weights.Misfit!.Value)).Sum() / rowCounts.Sum();
        var misfit = deviance <= 1 ? deviance : Math.Exp(deviance - 1);
        var (scale, perRow) = (1 / Math.Sqrt(Math.Max(misfit, 1)), new double[rowCounts.Sum()]);
        for (int run = 0, start = 0; run < own.Length; start += rowCounts[run++])
        {
            Vectors.AddScaled(own[run].PerRow.Span, own[run].Scale / scale, perRow.AsSpan(start, rowCounts[run]));
        }

        misfitShares.Add(perRow, Array.ConvertAll(own, weights => misfit > 0 ? weights.Misfit!.Value / misfit : 1));
        return new RowWeights { PerRow = perRow, Scale = scale, Deviance = own.Sum(weights => weights.Deviance), Misfit = misfit };
    }

    public override double[]? MomentCovariance(IReadOnlyList<FittedGroup> model, RowWeights weights) =>
        SumOrNull([.. runs.Select((run, at) => run.MomentCovariance(model, PartOf(weights, at)))]);

    public override double[]? MomentBias(IReadOnlyList<FittedGroup> model, RowWeights weights) =>
        SumOrNull([.. runs.Select((run, at) => run.MomentBias(model, PartOf(weights, at)))]);

    public override IReadOnlyList<Term> Add(IReadOnlyList<Term> terms) =>
        runs.Concat(leftOut).Aggregate(terms, (ready, run) => run.Add(ready));

    private static double[]? SumOrNull(double[]?[] parts) => parts.Contains(null) ? null : PooledEquations.Sum(parts!);

    private RowWeights PartOf(RowWeights weights, int run)
    {
        if (weights.PerRow.IsEmpty)
        {
            return weights;
        }

        var share = MemoryMarshal.TryGetArray(weights.PerRow, out var array) && misfitShares.TryGetValue(array.Array!, out var shares)
            ? shares[run]
            : 1;
        var perRow = weights.PerRow.Slice(rowCounts.Take(run).Sum(), rowCounts[run]);
        return new RowWeights { PerRow = perRow, Scale = weights.Scale, Misfit = share * weights.Misfit };
    }
}
