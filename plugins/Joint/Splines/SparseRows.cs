using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace GpIdent.Plugins.Joint;

/// <summary>A matrix whose rows each have the same number of entries, at ascending columns.</summary>
internal sealed record SparseRows(int Width, int[] Columns, double[] Values)
{
    public int Count => Columns.Length / Width;

    public ReadOnlySpan<int> ColumnsOf(int row) => Columns.AsSpan(row * Width, Width);

    public ReadOnlySpan<double> ValuesOf(int row) => Values.AsSpan(row * Width, Width);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Times(double[] vector)
    {
        var (product, columns, values) = (new double[Count], Columns, Values);
        for (int row = 0, entry = 0; row < product.Length; row++)
        {
            double sum = 0;
            for (var end = entry + Width; entry < end; entry++)
            {
                sum += values[entry] * vector[columns[entry]];
            }

            product[row] = sum;
        }

        return product;
    }

    /// <summary>Adds a multiple of the transpose times a vector to every <paramref name="step"/>th entry of a sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTransposedTimes(double[] vector, double scale, Span<double> sum, int step)
    {
        var (columns, values) = (Columns, Values);
        for (var row = 0; row < vector.Length; row++)
        {
            var factor = scale * vector[row];
            for (int entry = row * Width, end = factor == 0 ? 0 : entry + Width; entry < end; entry++)
            {
                sum[columns[entry] * step] += factor * values[entry];
            }
        }
    }

    /// <summary>Adds the transpose times a row-major matrix to another. Their width is a multiple of every vector's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTransposedTimes(double[] matrix, int width, double[] sum)
    {
        for (var row = 0; row < Count; row++)
        {
            var line = MemoryMarshal.Cast<double, Vector<double>>(matrix.AsSpan(row * width, width));
            for (var entry = row * Width; entry < (row + 1) * Width; entry++)
            {
                var target = MemoryMarshal.Cast<double, Vector<double>>(sum.AsSpan(Columns[entry] * width, width));
                var factor = new Vector<double>(Values[entry]);
                for (var i = 0; i < line.Length; i++)
                {
                    target[i] = Vector.MultiplyAddEstimate(line[i], factor, target[i]);
                }
            }
        }
    }

    /// <summary>Adds AᵀWA to a matrix in which the unknowns of several fields are interleaved.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddSquareTo(BandMatrix matrix, int field, int fields, double scale, double[]? weights = null)
    {
        Span<int> columns = stackalloc int[Width];
        for (var row = 0; row < Count; row++)
        {
            for (var i = 0; i < Width; i++)
            {
                columns[i] = (Columns[(row * Width) + i] * fields) + field;
            }

            matrix.AddSquare(columns, ValuesOf(row), scale * (weights?[row] ?? 1));
        }
    }
}
