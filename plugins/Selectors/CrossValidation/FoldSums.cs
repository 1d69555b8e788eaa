namespace GpIdent.Plugins.Selectors;

/// <summary>The parts of some rows' normal equations that the candidates need. Each pair has its higher group first.</summary>
internal sealed record FoldSums(
    long Rows, int Slices, double Energy, Dictionary<int, double[]> Moments, Dictionary<GroupPair, double[]> Blocks)
{
    public static FoldSums Of(NormalEquations fold, GroupPair[] pairs) => new(
        fold.RowCount,
        fold.SliceCount,
        fold.Energy,
        pairs.Select(pair => pair.Group).Distinct().ToDictionary(group => group, fold.Moment),
        pairs.Zip(fold.Grams(pairs)).ToDictionary());

    public static FoldSums Total(FoldSums[] folds) => new(
        folds.Sum(fold => fold.Rows),
        folds[0].Slices,
        folds.Sum(fold => fold.Energy),
        Add([.. folds.Select(fold => fold.Moments)]),
        Add([.. folds.Select(fold => fold.Blocks)]));

    /// <summary>The normal equations of one candidate, whose groups are numbered from 0.</summary>
    public NormalEquations On(IReadOnlyList<int> support) => new Restricted(this, support);

    private static Dictionary<TKey, double[]> Add<TKey>(Dictionary<TKey, double[]>[] parts)
        where TKey : notnull =>
        parts[0].ToDictionary(entry => entry.Key, entry =>
        {
            var sum = new double[entry.Value.Length];
            foreach (var part in parts)
            {
                Vectors.AddScaled(part[entry.Key], 1, sum);
            }

            return sum;
        });

    private sealed class Restricted(FoldSums sums, IReadOnlyList<int> support) : NormalEquations
    {
        public override int GroupCount => support.Count;

        public override long RowCount => sums.Rows;

        public override int SliceCount => sums.Slices;

        public override double Energy => sums.Energy;

        public override int Width(int group) => Moment(group).Length;

        public override double[] Moment(int group) => sums.Moments[support[group]];

        public override double[] Gram(int group, int other)
        {
            if (support[other] <= support[group])
            {
                return sums.Blocks[new GroupPair(support[group], support[other])];
            }

            var (mirrored, height, width) = (Gram(group: other, other: group), Width(group) / SliceCount, Width(other) / SliceCount);
            var block = new double[mirrored.Length];
            for (var row = 0; row < Width(group); row++)
            {
                for (var column = 0; column < width; column++)
                {
                    block[(row * width) + column] = mirrored[(((row / height * width) + column) * height) + (row % height)];
                }
            }

            return block;
        }

        public override void ReadRows(long firstRow, IReadOnlyList<int> groups, Span<double> features, Span<double> response) =>
            throw new NotSupportedException("Sums keep no rows.");

        public override NormalEquations Fold(int index, int count) => throw new NotSupportedException("Sums keep no rows.");
    }
}
