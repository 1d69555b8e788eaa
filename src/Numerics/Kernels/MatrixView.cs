namespace GpIdent.Numerics;

/// <summary>A read-only matrix inside a span, with any strides.</summary>
public readonly ref struct MatrixView
{
    /// <summary>A row-major matrix.</summary>
    /// <exception cref="ArgumentOutOfRangeException">It does not fit in the data.</exception>
    public MatrixView(ReadOnlySpan<double> data, int rows, int columns)
        : this(data, rows, columns, columns, 1)
    {
    }

    /// <summary>A matrix with these distances in the data between its rows and between its columns.</summary>
    /// <exception cref="ArgumentOutOfRangeException">It does not fit in the data.</exception>
    public MatrixView(ReadOnlySpan<double> data, int rows, int columns, int rowStride, int columnStride = 1)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(Math.Min(rows, columns));
        if (rows > 0 && columns > 0)
        {
            // The kernels use pointers, so this is their only bounds check.
            ArgumentOutOfRangeException.ThrowIfNegative(Math.Min(rowStride, columnStride));
            ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(data.Length, ((rows - 1L) * rowStride) + ((columns - 1L) * columnStride));
        }

        Data = data;
        (Rows, Columns, RowStride, ColumnStride) = (rows, columns, rowStride, columnStride);
    }

    /// <summary>The number of rows.</summary>
    public int Rows { get; }

    /// <summary>The number of columns.</summary>
    public int Columns { get; }

    /// <summary>The transpose, in the same data.</summary>
    public MatrixView Transposed => new(Data, Columns, Rows, ColumnStride, RowStride);

    internal ReadOnlySpan<double> Data { get; }

    internal int RowStride { get; }

    internal int ColumnStride { get; }

    internal double this[int row, int column] => Data[(row * RowStride) + (column * ColumnStride)];

    /// <summary>The entries in a new row-major array, with zeros after each row up to the stride.</summary>
    internal double[] Copy(int stride)
    {
        var copy = new double[checked(Rows * stride)];
        for (var row = 0; row < Rows; row++)
        {
            for (var column = 0; column < Columns; column++)
            {
                copy[(row * stride) + column] = this[row, column];
            }
        }

        return copy;
    }
}
