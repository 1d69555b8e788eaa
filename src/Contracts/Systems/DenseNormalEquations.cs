namespace GpIdent;

/// <summary>Normal equations from columns held in memory: the simplest answer that a form can give.</summary>
public sealed class DenseNormalEquations : NormalEquations
{
    private readonly double[][][] columns;
    private readonly double[] target;
    private readonly int[] sliceStarts;

    /// <summary>Copies the columns and the response.</summary>
    /// <param name="groups">Each group's columns, one whole column after another. With slices, a column holds every slice's rows.</param>
    /// <param name="response">The response, a value for each row.</param>
    /// <param name="weights">Factors for the rows, or null for none.</param>
    /// <param name="rowsPerSlice">How many consecutive rows each slice has, or null for one regression.</param>
    /// <exception cref="ArgumentException">The lengths do not agree.</exception>
    public DenseNormalEquations(
        IReadOnlyList<ReadOnlyMemory<double>> groups,
        ReadOnlyMemory<double> response,
        RowWeights? weights = null,
        IReadOnlyList<int>? rowsPerSlice = null)
    {
        ArgumentNullException.ThrowIfNull(groups);
        var rows = response.Length;
        if (rows == 0 || groups.Any(group => group.IsEmpty || group.Length % rows != 0))
        {
            throw new ArgumentException(
                $"Each group must hold whole columns as long as the response, which has {rows} rows.", nameof(groups));
        }

        if (weights is { PerRow.IsEmpty: false } && weights.PerRow.Length != rows)
        {
            throw new ArgumentException($"There are {weights.PerRow.Length} weights for {rows} rows.", nameof(weights));
        }

        rowsPerSlice ??= [rows];
        if (rowsPerSlice.Sum() != rows || rowsPerSlice.Min() < 0)
        {
            throw new ArgumentException($"The slices must share the {rows} rows among them.", nameof(rowsPerSlice));
        }

        columns = [.. groups.Select(group =>
            Enumerable.Range(0, group.Length / rows).Select(column => Weighted(group.Span.Slice(column * rows, rows), weights)).ToArray())];
        target = Weighted(response.Span, weights);
        sliceStarts = Starts(rowsPerSlice);
    }

    private DenseNormalEquations(DenseNormalEquations whole, int[][] rowsOfSlices)
    {
        double[] Pick(double[] column) => [.. rowsOfSlices.SelectMany(rows => rows).Select(row => column[row])];
        columns = [.. whole.columns.Select(group => group.Select(Pick).ToArray())];
        target = Pick(whole.target);
        sliceStarts = Starts([.. rowsOfSlices.Select(rows => rows.Length)]);
    }

    /// <inheritdoc/>
    public override int GroupCount => columns.Length;

    /// <inheritdoc/>
    public override long RowCount => target.Length;

    /// <inheritdoc/>
    public override int SliceCount => sliceStarts.Length - 1;

    /// <inheritdoc/>
    public override double Energy => target.Sum(value => value * value);

    /// <inheritdoc/>
    public override int Width(int group) => columns[group].Length * SliceCount;

    /// <inheritdoc/>
    public override double[] Moment(int group) => Products(columns[group], [target]);

    /// <inheritdoc/>
    public override double[] Gram(int group, int other) => Products(columns[group], columns[other]);

    /// <inheritdoc/>
    public override int SliceOf(long row)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((ulong)row, (ulong)RowCount, nameof(row));
        return Array.FindLastIndex(sliceStarts, start => start <= row);
    }

    /// <inheritdoc/>
    public override void ReadRows(long firstRow, IReadOnlyList<int> groups, Span<double> features, Span<double> response)
    {
        var chosen = groups.SelectMany(group => columns[group]).ToArray();
        target.AsSpan((int)firstRow, response.Length).CopyTo(response);
        for (var row = 0; row < response.Length; row++)
        {
            for (var column = 0; column < chosen.Length; column++)
            {
                features[(row * chosen.Length) + column] = chosen[column][firstRow + row];
            }
        }
    }

    /// <summary>The same groups on one of <paramref name="count"/> runs of consecutive rows in each slice.</summary>
    public override NormalEquations Fold(int index, int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(index);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(index, count);
        return new DenseNormalEquations(this, [.. Enumerable.Range(0, SliceCount).Select(slice =>
        {
            long rows = sliceStarts[slice + 1] - sliceStarts[slice];
            var (first, end) = ((int)(rows * index / count), (int)(rows * (index + 1) / count));
            return Enumerable.Range(sliceStarts[slice] + first, end - first).ToArray();
        })]);
    }

    /// <inheritdoc/>
    public override double SquaredResidual(IReadOnlyList<ReadOnlyMemory<double>> weights) => Residual(weights).Sum(value => value * value);

    /// <inheritdoc/>
    public override double[][] Correlate(IReadOnlyList<ReadOnlyMemory<double>> weights)
    {
        var residual = Residual(weights);
        return [.. columns.Select(group => Products(group, [residual]))];
    }

    private static double[] Weighted(ReadOnlySpan<double> column, RowWeights? weights)
    {
        var copy = column.ToArray();
        for (var row = 0; weights is not null && row < copy.Length; row++)
        {
            copy[row] *= weights.Scale * (weights.PerRow.IsEmpty ? 1 : weights.PerRow.Span[row]);
        }

        return copy;
    }

    private static int[] Starts(IReadOnlyList<int> counts)
    {
        var starts = new int[counts.Count + 1];
        for (var slice = 0; slice < counts.Count; slice++)
        {
            starts[slice + 1] = starts[slice] + counts[slice];
        }

        return starts;
    }

    private double[] Residual(IReadOnlyList<ReadOnlyMemory<double>> weights)
    {
        ArgumentNullException.ThrowIfNull(weights);
        double[] residual = [.. target];
        for (var group = 0; group < GroupCount; group++)
        {
            for (var index = 0; index < Width(group); index++)
            {
                var (slice, column) = Math.DivRem(index, columns[group].Length);
                var (weight, values) = (weights[group].Span[index], columns[group][column]);
                for (var row = sliceStarts[slice]; row < sliceStarts[slice + 1]; row++)
                {
                    residual[row] -= weight * values[row];
                }
            }
        }

        return residual;
    }

    private double[] Products(double[][] left, double[][] right)
    {
        var (products, next) = (new double[SliceCount * left.Length * right.Length], 0);
        for (var slice = 0; slice < SliceCount; slice++)
        {
            var (first, end) = (sliceStarts[slice], sliceStarts[slice + 1]);
            foreach (var one in left)
            {
                foreach (var other in right)
                {
                    double sum = 0;
                    for (var row = first; row < end; row++)
                    {
                        sum += one[row] * other[row];
                    }

                    products[next++] = sum;
                }
            }
        }

        return products;
    }
}
