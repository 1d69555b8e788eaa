namespace GpIdent.Plugins.Forms;

/// <summary>The normal equations of some groups on a range of weighted rows.</summary>
internal sealed class WeakEquations : NormalEquations
{
    // In multiplications. Less work is done before another thread has woken.
    private const long WorthSharing = 1 << 21;

    private readonly ColumnCache cache;
    private readonly IReadOnlyList<Group> groups;
    private readonly double[] allResponses;
    private readonly double[] allWeights;
    private readonly IndexRange rows;
    private readonly RunContext context;
    private readonly double[] response;
    private readonly double[][]?[] weighted;

    public WeakEquations(ColumnCache cache, IReadOnlyList<Group> groups, double[] response,
        double[] weights, IndexRange rows, RunContext context)
    {
        (this.cache, this.groups, allResponses, allWeights, this.rows, this.context) = (cache, groups, response, weights, rows, context);
        this.response = Weighted(response);
        weighted = new double[groups.Count][][];
        Energy = Vectors.Dot(this.response, this.response);
    }

    public override int GroupCount => groups.Count;

    public override long RowCount => rows.Count;

    public override double Energy { get; }

    public override int Width(int group) => groups[group].Width;

    public override double[] Moment(int group) => DotProducts.Of([response], Columns(group), rows.Count);

    public override double[] Gram(int group, int other) => DotProducts.Of(Columns(group), Columns(other), rows.Count);

    public override double[][] Grams(IReadOnlyList<GroupPair> pairs)
    {
        if (pairs.Sum(pair => (long)Width(pair.Group) * Width(pair.Other)) * rows.Count < WorthSharing)
        {
            return base.Grams(pairs);
        }

        int[] fresh = [.. pairs.SelectMany(pair => (int[])[pair.Group, pair.Other]).Distinct().Where(group => weighted[group] is null)];
        context.For(fresh.Length, index => Columns(fresh[index]));
        return context.Map(pairs.Count, index => Gram(pairs[index].Group, pairs[index].Other));
    }

    public override void ReadRows(long firstRow, IReadOnlyList<int> groups, Span<double> features, Span<double> response)
    {
        double[][] columns = [.. groups.SelectMany(Columns)];
        this.response.AsSpan((int)firstRow, response.Length).CopyTo(response);
        for (var i = 0; i < response.Length * columns.Length; i++)
        {
            features[i] = columns[i % columns.Length][firstRow + (i / columns.Length)];
        }
    }

    public override NormalEquations Fold(int index, int count)
    {
        var (first, end) = (rows.Count * index / count, rows.Count * (index + 1) / count);
        return new WeakEquations(cache, groups, allResponses, allWeights, new(rows.Start + first, end - first), context);
    }

    public override double SquaredResidual(IReadOnlyList<ReadOnlyMemory<double>> weights)
    {
        var residual = Residual(weights);
        return Vectors.Dot(residual, residual);
    }

    public override double[][] Correlate(IReadOnlyList<ReadOnlyMemory<double>> weights)
    {
        var residual = Residual(weights);
        return [.. Enumerable.Range(0, GroupCount).Select(group => DotProducts.Of([residual], Columns(group), rows.Count))];
    }

    /// <summary>What some weights, given for every group, leave of each weighted row.</summary>
    public double[] Residual(IReadOnlyList<ReadOnlyMemory<double>> weights)
    {
        double[] residual = [.. allResponses];
        for (var group = 0; group < GroupCount; group++)
        {
            var columns = cache.Of(groups[group]);
            for (var column = 0; column < columns.Length; column++)
            {
                Vectors.AddScaled(columns[column], -weights[group].Span[column], residual);
            }
        }

        return Weighted(residual);
    }

    private double[][] Columns(int group) => weighted[group] ??= Array.ConvertAll(cache.Of(groups[group]), Weighted);

    private double[] Weighted(double[] column)
    {
        var result = LargeArrays.New(rows.Count);
        Vectors.Multiply(column.AsSpan(rows.Start, rows.Count), allWeights.AsSpan(rows.Start), result);
        return result;
    }
}
