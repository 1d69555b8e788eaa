namespace GpIdent.Numerics;

/// <summary>A stored row-major matrix that acts on every line along one axis of an array.</summary>
internal sealed record AxisMatrix(ReadOnlyMemory<double> Values, int Rows, int Columns)
{
    private const int LinesPerTask = 192;

    public MatrixView View => new(Values.Span, Rows, Columns);

    public ReadOnlySpan<double> this[int row] => Values.Span.Slice(row * Columns, Columns);

    public static AxisMatrix FromRows(IReadOnlyList<double[]> rows)
    {
        var values = new double[rows.Count * rows[0].Length];
        for (var row = 0; row < rows.Count; row++)
        {
            rows[row].CopyTo(values, row * rows[0].Length);
        }

        return new(values, rows.Count, rows[0].Length);
    }

    /// <summary>Applies the matrix, or its transpose, on all threads. <paramref name="shape"/> is updated to describe the result.</summary>
    public double[] Apply(ReadOnlyMemory<double> source, int[] shape, int axis, RunContext context, bool transposed = false)
    {
        var (outer, length, inner) = (Tensors.Size(shape.AsSpan(..axis)), shape[axis], Tensors.Size(shape.AsSpan((axis + 1)..)));
        var height = shape[axis] = transposed ? Columns : Rows;
        var result = LargeArrays.New(Tensors.Size(shape));
        var pieces = ((inner == 1 ? outer : inner) + LinesPerTask - 1) / LinesPerTask;
        context.For(inner == 1 ? pieces : pieces * outer, task =>
        {
            var matrix = transposed ? View.Transposed : View;
            var (block, first) = (task / pieces, task % pieces * LinesPerTask);
            if (inner == 1)
            {
                var lines = new MatrixView(source.Span[(first * length)..], Math.Min(LinesPerTask, outer - first), length);
                MatrixProduct.Write(lines, matrix.Transposed, result.AsSpan(first * height), height);
            }
            else
            {
                var lines = new MatrixView(source.Span[((block * length * inner) + first)..], length,
                    Math.Min(LinesPerTask, inner - first), inner);
                MatrixProduct.Write(matrix, lines, result.AsSpan((block * height * inner) + first), inner);
            }
        });
        return result;
    }
}
