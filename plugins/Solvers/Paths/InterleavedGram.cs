using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace GpIdent.Plugins.Solvers;

/// <summary>
/// Many small Gram matrices. Their rows are too short to vectorise, so each lane of a vector works on its own slice instead.
/// A tile is the packed lower triangle of as many slices as a vector has lanes. <see cref="DenseGram"/> is the plain twin.
/// </summary>
internal sealed class InterleavedGram : SliceGram
{
    private readonly Vector<double>[][] tiles;
    private readonly RunContext context;

    public InterleavedGram(int columns, int slices, RunContext context)
        : base(columns, (slices + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count)
    {
        this.context = context;
        tiles = new Vector<double>[Stride / Vector<double>.Count][];
        for (var tile = 0; tile < tiles.Length; tile++)
        {
            tiles[tile] = new Vector<double>[RowStart(columns)];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Set(int row, int column, ReadOnlySpan<double> values)
    {
        var lanes = MemoryMarshal.Cast<double, Vector<double>>(values);
        for (var tile = 0; tile < tiles.Length; tile++)
        {
            tiles[tile][IndexOf(row, column)] = lanes[tile];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Multiply(int[] rows, ReadOnlySpan<int> columns, ReadOnlySpan<double> vector, Span<double> product)
    {
        var source = MemoryMarshal.Cast<double, Vector<double>>(vector);
        var target = MemoryMarshal.Cast<double, Vector<double>>(product);
        for (var tile = 0; tile < tiles.Length; tile++)
        {
            var entries = tiles[tile];
            for (var i = 0; i < rows.Length; i++)
            {
                var sum = Vector<double>.Zero;
                for (var j = 0; j < columns.Length; j++)
                {
                    sum = Vector.MultiplyAddEstimate(entries[IndexOf(rows[i], columns[j])], source[(j * tiles.Length) + tile], sum);
                }

                target[(i * tiles.Length) + tile] = sum;
            }
        }
    }

    public override SliceFactor Factor(int[] columns, double[] scales, double shift) => new TileFactor(this, columns, scales, shift);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int RowStart(int row) => (int)((uint)row * (uint)(row + 1) / 2);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int IndexOf(int row, int column) => RowStart(Math.Max(row, column)) + Math.Min(row, column);

    /// <summary>Factors each tile anew when it is used, which is faster than fetching a stored factor from memory.</summary>
    private sealed class TileFactor(InterleavedGram gram, int[] columns, double[] scales, double shift) : SliceFactor
    {
        private const int ProductsPerTask = 200_000;

        public override void Solve(double[] vector) => Apply(vector, 1, backward: true);

        public override void Whiten(double[] vectors, int count) => Apply(vectors, count, backward: false);

        /// <summary>Replaces b by L⁻¹b on its first entries. The factor's diagonal holds reciprocals.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private static void Forward(ReadOnlySpan<Vector<double>> factor, Span<Vector<double>> vector)
        {
            for (int row = 0, start = 0; row < vector.Length; start += ++row)
            {
                vector[row] = (vector[row] - Dot(factor.Slice(start, row), vector)) * factor[start + row];
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private static void Backward(ReadOnlySpan<Vector<double>> factor, Span<Vector<double>> vector)
        {
            for (var row = vector.Length - 1; row >= 0; row--)
            {
                var line = factor.Slice(RowStart(row), row + 1);
                var value = vector[row] *= line[row];
                for (var column = 0; column < row; column++)
                {
                    vector[column] -= line[column] * value;
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static Vector<double> Dot(ReadOnlySpan<Vector<double>> left, ReadOnlySpan<Vector<double>> right)
        {
            ref var a = ref MemoryMarshal.GetReference(left);
            ref var b = ref MemoryMarshal.GetReference(right[..left.Length]);
            Vector<double> even = default, odd = default;
            nint i = 0;
            for (; i + 1 < left.Length; i += 2)
            {
                even = Vector.MultiplyAddEstimate(Unsafe.Add(ref a, i), Unsafe.Add(ref b, i), even);
                odd = Vector.MultiplyAddEstimate(Unsafe.Add(ref a, i + 1), Unsafe.Add(ref b, i + 1), odd);
            }

            return i < left.Length ? Vector.MultiplyAddEstimate(Unsafe.Add(ref a, i), Unsafe.Add(ref b, i), even + odd) : even + odd;
        }

        /// <summary>The products of a shorter row with four consecutive rows of a triangle, which share its loads.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static (Vector<double> A, Vector<double> B, Vector<double> C, Vector<double> D) FourDots(
            ReadOnlySpan<Vector<double>> shared, ReadOnlySpan<Vector<double>> rows, int firstLength)
        {
            ref var first = ref MemoryMarshal.GetReference(rows);
            ref var second = ref Unsafe.Add(ref first, firstLength);
            ref var third = ref Unsafe.Add(ref second, firstLength + 1);
            ref var fourth = ref Unsafe.Add(ref third, firstLength + 2);
            Vector<double> a = default, b = default, c = default, d = default;
            for (var k = 0; k < shared.Length; k++)
            {
                a = Vector.MultiplyAddEstimate(Unsafe.Add(ref first, k), shared[k], a);
                b = Vector.MultiplyAddEstimate(Unsafe.Add(ref second, k), shared[k], b);
                c = Vector.MultiplyAddEstimate(Unsafe.Add(ref third, k), shared[k], c);
                d = Vector.MultiplyAddEstimate(Unsafe.Add(ref fourth, k), shared[k], d);
            }

            return (a, b, c, d);
        }

        private void Apply(double[] vectors, int count, bool backward)
        {
            var size = columns.Length;
            var tilesPerTask = (int)Math.Max(1, ProductsPerTask / (1 + ((double)size * size * ((size / 3.0) + count) / 2)));
            gram.context.For(size == 0 ? 0 : (gram.tiles.Length + tilesPerTask - 1) / tilesPerTask, task =>
            {
                var scratch = ArrayPool<Vector<double>>.Shared.Rent(RowStart(size) + size);
                for (var tile = task * tilesPerTask; tile < Math.Min(gram.tiles.Length, (task + 1) * tilesPerTask); tile++)
                {
                    Decompose(gram.tiles[tile], scratch);
                    Substitute(scratch, MemoryMarshal.Cast<double, Vector<double>>(vectors.AsSpan())[tile..], count, backward);
                }

                ArrayPool<Vector<double>>.Shared.Return(scratch);
            });
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Decompose(Vector<double>[] entries, Span<Vector<double>> factor)
        {
            // Column by column, so that the rows' sums do not wait for each other.
            for (var j = 0; j < columns.Length; j++)
            {
                var pivotRow = factor.Slice(RowStart(j), j);
                var diagonal =
                    (entries[IndexOf(columns[j], columns[j])] * (scales[j] * scales[j] * (1 + Jitter))) + new Vector<double>(shift);
                var pivot = diagonal - Dot(pivotRow, pivotRow);

                // In a slice where the column adds nothing, it gets the weight 0.
                var isNew = Vector.GreaterThan(pivot, diagonal * (Jitter / 2));
                var inverse = Vector.ConditionalSelect(isNew, Vector<double>.One / Vector.SquareRoot(pivot), Vector<double>.Zero);
                factor[RowStart(j) + j] = inverse;
                var (i, column, scale) = (j + 1, columns[j], scales[j]);
                for (; i + 4 <= columns.Length; i += 4)
                {
                    var start = RowStart(i);
                    var sums = FourDots(pivotRow, factor[start..RowStart(i + 4)], i + 1);
                    factor[start + j] = (Entry(entries, i, column, scale) - sums.A) * inverse;
                    factor[start + i + 1 + j] = (Entry(entries, i + 1, column, scale) - sums.B) * inverse;
                    factor[start + (2 * i) + 3 + j] = (Entry(entries, i + 2, column, scale) - sums.C) * inverse;
                    factor[start + (3 * i) + 6 + j] = (Entry(entries, i + 3, column, scale) - sums.D) * inverse;
                }

                for (; i < columns.Length; i++)
                {
                    factor[RowStart(i) + j] = (Entry(entries, i, column, scale) - Dot(pivotRow, factor[RowStart(i)..])) * inverse;
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private Vector<double> Entry(Vector<double>[] entries, int position, int column, double scale) =>
            entries[RowStart(columns[position]) + column] * (scales[position] * scale);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Substitute(Span<Vector<double>> scratch, Span<Vector<double>> vectors, int count, bool backward)
        {
            var (size, step) = (columns.Length, gram.tiles.Length);
            var work = scratch.Slice(RowStart(size), size);
            for (var vector = 0; vector < count; vector++)
            {
                var values = vectors[(vector * size * step)..];
                for (var i = 0; i < size; i++)
                {
                    work[i] = values[i * step];
                }

                Forward(scratch, work);
                if (backward)
                {
                    Backward(scratch, work);
                }

                for (var i = 0; i < size; i++)
                {
                    values[i * step] = work[i];
                }
            }
        }
    }
}
