using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace GpIdent.Numerics;

/// <summary>
/// Scales normal equations to unit columns and caches what solvers ask of them. No answer depends on the order of the calls.
/// </summary>
internal sealed class ScaledSystem : GroupedSystem
{
    private const int MostKeptFactors = 8;
    private const long MostKeptNumbers = 4 << 20;

    private readonly RunContext context;
    private readonly GramCache grams;
    private readonly int slices;
    private readonly int[] everyGroup;
    private readonly double[][] norms;
    private readonly double[][] scales;
    private readonly double[][] moments;
    private readonly double[]?[]?[] scaledBlocks;
    private readonly SupportFactor?[] ownFactors;
    private readonly Dictionary<string, GroupFit> fits = [];
    private readonly List<SupportFactor> recentFactors = [];
    private readonly Lock gate = new();
    private int[]? ranks;

    /// <exception cref="InputException">The products of the columns overflow.</exception>
    public ScaledSystem(NormalEquations equations, RunContext context)
    {
        (Unscaled, this.context, slices) = (equations, context, equations.SliceCount);
        var count = equations.GroupCount;
        everyGroup = [.. Enumerable.Range(0, count)];
        (norms, scales, moments) = (new double[count][], new double[count][], new double[count][]);
        (scaledBlocks, ownFactors) = (new double[count][][], new SupportFactor[count]);
        grams = new GramCache(equations);
        grams.FetchDiagonal();
        ResponseNorm = Length(equations.Energy);
        foreach (var group in everyGroup)
        {
            var (width, moment) = (grams.Widths[group], equations.Moment(group));
            (norms[group], scales[group], moments[group]) =
                (new double[moment.Length], new double[moment.Length], new double[moment.Length]);
            for (var column = 0; column < moment.Length; column++)
            {
                var norm = norms[group][column] = Length(grams[group, group, column / width][column % width, column % width]);
                scales[group][column] = norm > 0 ? 1 / norm : 0;
                moments[group][column] = ResponseNorm > 0 ? moment[column] * scales[group][column] / ResponseNorm : 0;
            }
        }
    }

    public override NormalEquations Unscaled { get; }

    /// <summary>The length of the response before scaling.</summary>
    public double ResponseNorm { get; }

    public override ReadOnlySpan<double> ColumnNorms(int group) => norms[group];

    /// <summary>One over the length of each of a group's columns, or 0 for a column of zeros.</summary>
    public ReadOnlySpan<double> ColumnScales(int group) => scales[group];

    public override ReadOnlySpan<double> Moment(int group) => moments[group];

    public override ReadOnlySpan<double> Gram(int group, int other)
    {
        var row = scaledBlocks[group] ??= new double[everyGroup.Length][];
        if (row[other] is { } known)
        {
            return known;
        }

        grams.Fetch([group], [other]);
        var (height, width) = (grams.Widths[group], grams.Widths[other]);
        var block = new double[slices * height * width];
        for (var slice = 0; slice < slices; slice++)
        {
            SupportFactor.WriteScaled(
                grams[group, other, slice],
                scales[group].AsSpan(slice * height, height),
                scales[other].AsSpan(slice * width, width),
                block.AsSpan(slice * height * width),
                width);
        }

        Volatile.Write(ref row[other], block);
        return block;
    }

    public override void Prepare(IReadOnlyList<int> groups) => grams.Fetch(groups, everyGroup);

    public override GroupFit Fit(IEnumerable<int> support)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        var sorted = support.Distinct().ToArray();
        Array.Sort(sorted);
        var key = new string(MemoryMarshal.Cast<int, char>(sorted));
        lock (gate)
        {
            if (fits.TryGetValue(key, out var known))
            {
                return known;
            }
        }

        var factor = Factor(StrongestFirst(sorted));
        var solution = factor.Solve(Array.ConvertAll(factor.Groups, group => moments[group]));
        factor.Release();
        var (weights, explained) = (new ReadOnlyMemory<double>[sorted.Length], 0.0);
        for (var i = 0; i < sorted.Length; i++)
        {
            weights[Array.BinarySearch(sorted, factor.Groups[i])] = solution[i];
            explained += Vectors.Dot(solution[i], moments[factor.Groups[i]]);
        }

        lock (gate)
        {
            return fits[key] = new GroupFit(sorted, weights, Math.Clamp(1 - explained, 0, 1));
        }
    }

    /// <summary>Factors some groups in the given order, starting from the recent factor that shares the most leading groups.</summary>
    public SupportFactor Factor(int[] groups)
    {
        grams.Fetch(groups, groups);
        SupportFactor? closest;
        lock (gate)
        {
            closest = recentFactors.MaxBy(recent => recent.SharedGroups(groups));
        }

        var factor = new SupportFactor(groups, grams, scales, slices, closest);
        lock (gate)
        {
            if (!factor.IsBorrowed)
            {
                recentFactors.Add(factor);
            }

            while (recentFactors.Count > MostKeptFactors || recentFactors.Sum(recent => recent.Length) > MostKeptNumbers)
            {
                recentFactors.RemoveAt(0);
            }
        }

        return factor;
    }

    public override IReadOnlyList<double[]> Correlate(GroupFit fit)
    {
        Prepare(fit.Support);
        var left = Array.ConvertAll(moments, moment => new double[moment.Length]);
        for (var i = 0; i < fit.Support.Count; i++)
        {
            var (other, weights) = (fit.Support[i], fit.Weights[i].ToArray());
            Vectors.Multiply(weights, scales[other], weights);
            for (var group = 0; group < left.Length; group++)
            {
                AddProduct(group, other, weights, left[group]);
            }
        }

        for (var group = 0; group < left.Length; group++)
        {
            for (var column = 0; column < left[group].Length; column++)
            {
                left[group][column] = moments[group][column] - (left[group][column] * scales[group][column]);
            }
        }

        return left;
    }

    public override double ProjectedEnergy(int group, ReadOnlySpan<double> correlation) =>
        (ownFactors[group] ??= new SupportFactor([group], grams, scales, slices)).InverseForm(correlation);

    public override double Contribution(int group, ReadOnlySpan<double> weights)
    {
        var (unscaled, product) = (weights.ToArray(), new double[weights.Length]);
        Vectors.Multiply(unscaled, scales[group], unscaled);
        AddProduct(group, group, unscaled, product);
        return Math.Max(Vectors.Dot(unscaled, product), 0);
    }

    public override GroupedSystem Scale(NormalEquations equations) => new ScaledSystem(equations, context);

    private static double Length(double square) => double.IsFinite(square)
        ? Math.Sqrt(Math.Max(square, 0))
        : throw new InputException(
            "Products of the data's derivatives overflow. Use units in which the fields and the grid steps are nearer to 1.");

    /// <summary>
    /// Supports mostly share the groups that best explain the response alone, so this order gives their factors common beginnings.
    /// </summary>
    private int[] StrongestFirst(int[] groups)
    {
        if (groups.Length < 2)
        {
            return groups;
        }

        if (ranks is null)
        {
            var order = Ranking.Descending(Array.ConvertAll(everyGroup, group => ProjectedEnergy(group, moments[group])));
            var positions = new int[order.Length];
            for (var position = 0; position < order.Length; position++)
            {
                positions[order[position]] = position;
            }

            Volatile.Write(ref ranks, positions);
        }

        int[] ordered = [.. groups];
        Array.Sort(Array.ConvertAll(groups, group => ranks[group]), ordered);
        return ordered;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddProduct(int group, int other, ReadOnlySpan<double> weights, Span<double> sum)
    {
        var (height, width) = (grams.Widths[group], grams.Widths[other]);
        for (var slice = 0; slice < slices; slice++)
        {
            MatrixVector.Add(grams[group, other, slice], weights.Slice(slice * width, width), sum.Slice(slice * height, height));
        }
    }
}
