using System.Collections.Concurrent;

namespace GpIdent.Plugins.Selectors;

/// <summary>
/// Compares models under one set of row weights. Each effect's columns are drawn from a fixed pool for its term and axes,
/// so a Gram block is computed once for all the models tried.
/// </summary>
internal sealed class Workspace
{
    private readonly ModelSpace space;
    private readonly NormalEquations equations;
    private readonly List<Effect> pools = [];
    private readonly int[] poolIndices;
    private readonly double leastNoise;
    private readonly ConcurrentDictionary<long, double[]> blocks = new();

    /// <param name="space">The models.</param>
    /// <param name="weights">The row weights.</param>
    /// <param name="guide">A model whose products the pools hold, and its interactions with room to grow.</param>
    public Workspace(ModelSpace space, RowWeights weights, Model guide)
    {
        this.space = space;
        leastNoise = weights.Misfit is { } misfit ? 1 / Math.Max(misfit, 1) : 1e-12;
        var (least, most) = space.Rank == 2 ? Tuning.Search.LineInteraction : Tuning.Search.PlaneInteraction;
        int InteractionModes(int axes, int axis) => int.PopCount(axes) > 2 ? least / (space.Rank - 2) : Math.Clamp(
            guide.Effects.Select(effect =>
                effect.Bands[axis].End + (int.IsPow2(effect.Axes) ? -2 : 1)).DefaultIfEmpty().Max() / 2 * 2, least, most);

        var groups = new List<Group>();
        poolIndices = new int[space.TermCount << space.Rank];
        for (var axes = 0; axes < 1 << space.Rank; axes++)
        {
            int[] counts =
                [.. Enumerable.Range(0, space.Rank).Select(axis => int.IsPow2(axes) ? int.MaxValue : InteractionModes(axes, axis))];
            for (var term = 0; term < space.TermCount; term++)
            {
                var pool = space.Widest(term, axes, axis => counts[axis]);
                poolIndices[(term << space.Rank) + axes] = pool is null ? -1 : pools.Count;
                if (pool is not null)
                {
                    pools.Add(pool);
                    groups.Add(space.GroupOf(term, pool.Bands));
                }
            }
        }

        foreach (var effect in guide.Effects.Where(effect => effect.Product is not null))
        {
            pools.Add(effect);
            groups.Add(effect.Product!.Group);
        }

        equations = space.Problem.Regression.Assemble(groups, weights);
    }

    public double Energy => equations.Energy;

    public double Rows => equations.IndependentRows;

    /// <summary>The widest effect of a term along some axes, or null if it cannot vary so.</summary>
    public Effect? Pool(int term, int axes) => poolIndices[(term << space.Rank) + axes] is var index and >= 0 ? pools[index] : null;

    /// <summary>The model without the modes that lie outside the pools.</summary>
    public Model Clip(Model model) => new(model.Effects
        .Select(effect => effect with
        {
            Bands = [.. effect.Bands.Zip(Pool(effect.Term, effect.Axes)!.Bands, (band, pool) =>
                band with { Count = Math.Min(band.End, pool.End) - band.First })],
        })
        .Where(effect => effect.Bands.All(band => band.Count > 0)));

    /// <summary>A term's effects with up to some number of modes per axis, under priors that hardly hold them back.</summary>
    public IEnumerable<Effect> Loose(int term, int[] shape)
    {
        var mean = Pool(term, 0)!;
        var variance = Posterior.MeanVariance(Energy, Cross([mean], [mean])[0], Tuning.Prior.LooseBreadth);
        return Enumerable.Range(0, 1 << space.Rank).Where(axes => int.PopCount(axes) <= 2)
            .Select(axes => space.Widest(term, axes, axis => shape[axis])).OfType<Effect>()
            .Select(effect => effect with { Variance = variance });
    }

    /// <summary>The products of some effects' columns (rows) with others'.</summary>
    public double[] Cross(Effect[] left, Effect[] right)
    {
        var (rows, columns) = (Array.ConvertAll(left, Locate), Array.ConvertAll(right, Locate));
        Fetch(rows, columns);
        var width = columns.Sum(part => part.Columns.Length);
        var result = new double[rows.Sum(part => part.Columns.Length) * width];
        for (int i = 0, top = 0; i < rows.Length; top += rows[i++].Columns.Length)
        {
            for (int j = 0, start = 0; j < columns.Length; start += columns[j++].Columns.Length)
            {
                var (first, second) = (Math.Min(rows[i].Pool, columns[j].Pool), Math.Max(rows[i].Pool, columns[j].Pool));
                var block = blocks[Key(first, second)];
                var (rowStride, columnStride) = rows[i].Pool == first ? (pools[second].Width, 1) : (1, pools[second].Width);
                for (var row = 0; row < rows[i].Columns.Length; row++)
                {
                    var (from, to, picks) = (rows[i].Columns[row] * rowStride, ((top + row) * width) + start, columns[j].Columns);
                    for (var column = 0; column < picks.Length; column++)
                    {
                        result[to + column] = block[from + (picks[column] * columnStride)];
                    }
                }
            }
        }

        return result;
    }

    public ModelSystem SystemOf(Effect[] effects)
    {
        var moment = new List<double>();
        foreach (var (pool, columns) in effects.Select(Locate))
        {
            var all = blocks.GetOrAdd(~pool, _ => equations.Moment(pool));
            moment.AddRange(Array.ConvertAll(columns, column => all[column]));
        }

        return new(Cross(effects, effects), [.. moment], Energy);
    }

    /// <summary>The normal equations of a further effect once a model has been fitted along with it, and that model's posterior.</summary>
    public (Remainder Remainder, Posterior Fitted) Remainder(Model rest, Effect further, double noise)
    {
        var (system, own) = (SystemOf(rest.Effects), SystemOf([further]));
        var (posterior, cross) = (new Posterior(space, rest, system, noise), Cross(rest.Effects, [further]));
        for (var row = 0; row < system.Size; row++)
        {
            Vectors.AddScaled(cross.AsSpan(row * own.Size, own.Size), -posterior.Weights[row], own.Moment);
        }

        Cholesky.ForwardColumns(posterior.Factor, system.Size, cross, own.Size);
        var half = new MatrixView(cross, system.Size, own.Size);
        MatrixProduct.Add(half.Transposed, half, own.Gram, own.Size, -1);
        return (new(own.Gram, own.Moment), posterior);
    }

    /// <summary>The variance of a row that a squared residual implies. It is never below the noise, where that is known.</summary>
    public double NoiseOf(double residual) => Math.Max(leastNoise, residual / Rows);

    /// <summary>Minus twice the log-likelihood of a squared residual.</summary>
    public double Deviance(double residual) => Rows * RowDeviance.Of(residual / Rows, leastNoise);

    /// <summary>The model's posterior, with the variance of a row estimated along with it.</summary>
    public Posterior Fit(Model model)
    {
        var system = SystemOf(model.Effects);
        return new(space, model, system, NoiseOf(new Posterior(space, model, system).Residual));
    }

    /// <summary>A model's cost under these weights, comparable only within this workspace.</summary>
    public double Cost(Model model)
    {
        var posterior = Fit(model);
        return Deviance(posterior.Residual) + posterior.Occam(posterior.Weights) + space.Prices.Of(model);
    }

    private static long Key(int first, int second) => ((long)first << 32) + second;

    // Missing blocks are asked for together, so that the form can share them among threads.
    private void Fetch(Place[] rows, Place[] columns)
    {
        List<GroupPair>? missing = null;
        foreach (var row in rows)
        {
            foreach (var column in columns)
            {
                var pair = new GroupPair(Math.Min(row.Pool, column.Pool), Math.Max(row.Pool, column.Pool));
                if (!blocks.ContainsKey(Key(pair.Group, pair.Other)) && !(missing ??= []).Contains(pair))
                {
                    missing.Add(pair);
                }
            }
        }

        var fetched = missing is null ? [] : equations.Grams(missing);
        for (var i = 0; i < fetched.Length; i++)
        {
            blocks[Key(missing![i].Group, missing[i].Other)] = fetched[i];
        }
    }

    private Place Locate(Effect effect)
    {
        var pool = effect.Product is null
            ? poolIndices[(effect.Term << space.Rank) + effect.Axes]
            : pools.FindLastIndex(other => ReferenceEquals(other.Product, effect.Product));
        return new(pool, effect.ColumnsIn(pools[pool].Bands));
    }

    private sealed record Place(int Pool, int[] Columns);
}
