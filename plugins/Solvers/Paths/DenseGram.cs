namespace GpIdent.Plugins.Solvers;

/// <summary>One large Gram matrix.</summary>
internal sealed class DenseGram(int size) : SliceGram(size, 1)
{
    private readonly double[] entries = new double[size * size];

    public override void Set(int row, int column, ReadOnlySpan<double> values) =>
        entries[(row * Columns) + column] = entries[(column * Columns) + row] = values[0];

    public override void Multiply(int[] rows, ReadOnlySpan<int> columns, ReadOnlySpan<double> vector, Span<double> product)
    {
        for (var i = 0; i < rows.Length; i++)
        {
            var line = entries.AsSpan(rows[i] * Columns, Columns);
            double sum = 0;
            for (var j = 0; j < columns.Length; j++)
            {
                sum += line[columns[j]] * vector[j];
            }

            product[i] = sum;
        }
    }

    public override SliceFactor Factor(int[] columns, double[] scales, double shift)
    {
        var size = columns.Length;
        var matrix = new double[size * size];
        for (var jitter = SliceFactor.Jitter; jitter < 1; jitter *= 100)
        {
            for (var i = 0; i < size; i++)
            {
                var line = entries.AsSpan(columns[i] * Columns, Columns);
                for (var j = 0; j <= i; j++)
                {
                    matrix[(i * size) + j] = line[columns[j]] * scales[i] * scales[j];
                }

                var diagonal = (matrix[(i * size) + i] * (1 + jitter)) + shift;
                matrix[(i * size) + i] = diagonal == 0 ? 1 : diagonal;
            }

            if (Cholesky.TryFactor(matrix, size))
            {
                return new DenseFactor(matrix, size);
            }
        }

        throw new InputException("Some terms are too large to square. Rescale the data, or use fewer terms.");
    }

    private sealed class DenseFactor(double[] factor, int size) : SliceFactor
    {
        public override void Solve(double[] vector) => Cholesky.Solve(factor, size, vector);

        public override void Whiten(double[] vectors, int count)
        {
            for (var vector = 0; vector < count; vector++)
            {
                Cholesky.Forward(factor, size, vectors.AsSpan(vector * size, size));
            }
        }
    }
}
