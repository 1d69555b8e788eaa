namespace GpIdent.Plugins.Joint;

/// <summary>
/// The regression that is left when the field has been eliminated, as a solver sees it. Only its products exist. A solver that asks
/// for rows or folds gets rows with just those products: a square root of them, spread by a cosine transform.
/// </summary>
internal sealed class GramEquations : NormalEquations
{
    private const int RowsPerColumn = 4;

    private readonly ColumnGram gram;
    private readonly int[][] groups;
    private readonly int readings;
    private readonly Lazy<DenseNormalEquations> rows;

    public GramEquations(ColumnGram gram, int[] widths, int readings)
    {
        groups = [.. widths.Select((width, group) => ColumnGram.Range(widths[..group].Sum(), width))];
        (this.gram, this.readings, rows) = (Definite(gram), readings, new(MakeRows));
    }

    public override int GroupCount => groups.Length;

    public override long RowCount => RowsPerColumn * gram.Size;

    public override double IndependentRows => readings;

    public override double Energy => gram[gram.Target, gram.Target];

    public override int Width(int group) => groups[group].Length;

    public override double[] Moment(int group) => gram.Block(groups[group], [gram.Target]);

    public override double[] Gram(int group, int other) => gram.Block(groups[group], groups[other]);

    public override void ReadRows(long firstRow, IReadOnlyList<int> groups, Span<double> features, Span<double> response) =>
        rows.Value.ReadRows(firstRow, groups, features, response);

    public override NormalEquations Fold(int index, int count) => rows.Value.Fold(index, count);

    // The products are differences of large numbers, and rounding can leave them slightly indefinite.
    private static ColumnGram Definite(ColumnGram gram)
    {
        var all = ColumnGram.Range(0, gram.Size);
        for (var share = 1e-10; ; share *= 100)
        {
            var lifts = Array.ConvertAll(all, i => (share * Math.Abs(gram[i, i])) + (share < 1 ? 0 : share));
            if (gram.Factor(all, lifts) is not null || double.IsInfinity(share))
            {
                double[] products = [.. gram.Products];
                Array.ForEach(all, i => products[(i * gram.Size) + i] += lifts[i]);
                return new(products, gram.Size);
            }
        }
    }

    private DenseNormalEquations MakeRows()
    {
        var (size, count) = (gram.Size, (int)RowCount);
        var (factor, waves) = (gram.Factor(ColumnGram.Range(0, size), new double[size])!, new double[size * count]);
        for (var row = 0; row < size; row++)
        {
            factor.AsSpan((row * size) + row + 1, size - row - 1).Clear();
            for (var at = 0; at < count; at++)
            {
                waves[(row * count) + at] = Math.Sqrt(2.0 / count) * Math.Cos(Math.PI * ((RowsPerColumn * row) + 1) * (at + 0.5) / count);
            }
        }

        ReadOnlyMemory<double> columns = MatrixProduct.Of(new(factor, size, size), new(waves, size, count));
        return new([.. groups.Select(group => columns.Slice(group[0] * count, group.Length * count))], columns[^count..]);
    }
}
