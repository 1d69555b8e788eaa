namespace GpIdent.Numerics;

/// <summary>A read-only matrix inside a span, with any strides.</summary>
internal readonly ref struct MatrixView
{
    public MatrixView(ReadOnlySpan<double> data, int rows, int columns)
        : this(data, rows, columns, columns, 1)
    {
    }

    public MatrixView(ReadOnlySpan<double> data, int rows, int columns, int rowStride, int columnStride = 1)
    {
        if (rows > 0 && columns > 0)
        {
            // The kernels use pointers, so this is their only bounds check.
            ArgumentOutOfRangeException.ThrowIfNegative(Math.Min(rowStride, columnStride));
            ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(data.Length, ((rows - 1L) * rowStride) + ((columns - 1L) * columnStride));
        }

        Data = data;
        (Rows, Columns, RowStride, ColumnStride) = (rows, columns, rowStride, columnStride);
    }

    public ReadOnlySpan<double> Data { get; }

    public int Rows { get; }

    public int Columns { get; }

    public int RowStride { get; }

    public int ColumnStride { get; }

    public MatrixView Transposed => new(Data, Columns, Rows, ColumnStride, RowStride);

    public double this[int row, int column] => Data[(row * RowStride) + (column * ColumnStride)];
}
