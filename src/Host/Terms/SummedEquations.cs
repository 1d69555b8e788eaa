using GpIdent.Numerics;

namespace GpIdent.Host;

/// <summary>A multiple of one group's columns.</summary>
internal readonly record struct Addend(double Multiple, int Group);

/// <summary>Normal equations in which each group is a sum of equally wide groups of some others. No group serves two sums.</summary>
internal sealed class SummedEquations(NormalEquations parts, Addend[][] sums) : NormalEquations
{
    public override int GroupCount => sums.Length;

    public override long RowCount => parts.RowCount;

    public override double IndependentRows => parts.IndependentRows;

    public override int SliceCount => parts.SliceCount;

    public override double Energy => parts.Energy;

    public override int Width(int group) => parts.Width(sums[group][0].Group);

    public override double[] Moment(int group) => Sum(sums[group].Select(part => (part.Multiple, parts.Moment(part.Group))));

    public override double[] Gram(int group, int other) => sums[group] is [(1, var one)] && sums[other] is [(1, var another)]
        ? parts.Gram(one, another) : Grams([new(group, other)])[0];

    public override double[][] Grams(IReadOnlyList<GroupPair> pairs)
    {
        var products = pairs.Select(pair => sums[pair.Group].SelectMany(_ => sums[pair.Other],
            (one, other) => (Multiple: one.Multiple * other.Multiple, Pair: new GroupPair(one.Group, other.Group))).ToArray()).ToArray();
        var blocks = new Queue<double[]>(parts.Grams([.. products.SelectMany(each => each, (_, product) => product.Pair)]));
        return Array.ConvertAll(products, each =>
            each is [(1, _)] ? blocks.Dequeue() : Sum(each.Select(product => (product.Multiple, blocks.Dequeue()))));
    }

    public override int SliceOf(long row) => parts.SliceOf(row);

    public override void ReadRows(long firstRow, IReadOnlyList<int> groups, Span<double> features, Span<double> response)
    {
        var total = groups.Sum(Width) / SliceCount;
        features[..(total * response.Length)].Clear();
        for (int at = 0, start = 0; at < groups.Count; start += Width(groups[at++]) / SliceCount)
        {
            var width = Width(groups[at]) / SliceCount;
            var own = new double[width * response.Length];
            foreach (var (multiple, part) in sums[groups[at]])
            {
                parts.ReadRows(firstRow, [part], own, response);
                for (var row = 0; row < response.Length; row++)
                {
                    Vectors.AddScaled(own.AsSpan(row * width, width), multiple, features[((row * total) + start)..]);
                }
            }
        }

        parts.ReadRows(firstRow, [], [], response);
    }

    public override NormalEquations Fold(int index, int count) => new SummedEquations(parts.Fold(index, count), sums);

    public override double SquaredResidual(IReadOnlyList<ReadOnlyMemory<double>> weights) => parts.SquaredResidual(Spread(weights));

    public override double[][] Correlate(IReadOnlyList<ReadOnlyMemory<double>> weights)
    {
        var products = parts.Correlate(Spread(weights));
        return Array.ConvertAll(sums, sum => Sum(sum.Select(part => (part.Multiple, products[part.Group]))));
    }

    private static double[] Sum(IEnumerable<(double Multiple, double[] Values)> addends)
    {
        double[]? sum = null;
        foreach (var (multiple, values) in addends)
        {
            Vectors.AddScaled(values, multiple, sum ??= new double[values.Length]);
        }

        return sum!;
    }

    private ReadOnlyMemory<double>[] Spread(IReadOnlyList<ReadOnlyMemory<double>> weights) =>
        [.. sums.SelectMany((sum, group) => sum.Select(part => (ReadOnlyMemory<double>)Sum([(part.Multiple, weights[group].ToArray())])))];
}
