using System.Runtime.CompilerServices;

namespace GpIdent.Numerics;

/// <summary>The Cholesky factor of some groups' scaled Gram matrix, one for each slice.</summary>
internal sealed class SupportFactor
{
    /// <summary>Added to the unit diagonal, each in turn, until dependent columns no longer stop the factorisation.</summary>
    private static readonly double[] Jitters = [1e-12, 1e-9, 1e-6, 1e-3];

    /// <summary>Fresh memory for a larger factor costs a good part of the time to fill it, so that memory is borrowed.</summary>
    private const int MostOwnedNumbers = 1 << 16;

    /// <summary>By borrowing no less than this, factors of most sizes reuse one array. What they leave untouched costs nothing.</summary>
    private const int LeastBorrowedNumbers = 1 << 21;

    private readonly int[] offsets;
    private readonly double[][] factors;
    private readonly bool usedLeastJitter = true;

    /// <summary>Factors the groups in the given order.</summary>
    /// <param name="groups">The groups, whose blocks were fetched.</param>
    /// <param name="grams">The unscaled blocks.</param>
    /// <param name="scales">For every group of the system, one over the length of each column, or 0 for a column of zeros.</param>
    /// <param name="slices">The number of slices.</param>
    /// <param name="earlier">A factor whose leading groups need not be factored again. The result is the same to the last bit.</param>
    public SupportFactor(int[] groups, GramCache grams, double[][] scales, int slices, SupportFactor? earlier = null)
    {
        Groups = groups;
        offsets = new int[groups.Length + 1];
        for (var i = 0; i < groups.Length; i++)
        {
            offsets[i + 1] = offsets[i] + grams.Widths[groups[i]];
        }

        if ((long)Size * Size > Array.MaxLength)
        {
            throw new InputException(
                $"A model of {groups.Length} terms has {Size} unknowns, too many to solve for. Use smaller basis sizes.");
        }

        factors = new double[slices][];
        var shared = earlier?.SharedGroups(groups) ?? 0;
        for (var slice = 0; slice < slices; slice++)
        {
            var factor = factors[slice] = IsBorrowed
                ? LargeArrays.Rent(Math.Max(Size * Size, LeastBorrowedNumbers / slices))
                : new double[Size * Size];
            for (var row = 0; row < offsets[shared]; row++)
            {
                earlier!.factors[slice].AsSpan(row * earlier.Size, row + 1).CopyTo(factor.AsSpan(row * Size));
            }

            for (var attempt = 0; !TryFactor(slice, attempt == 0 ? shared : 0, Jitters[attempt], grams, scales);)
            {
                usedLeastJitter = false;
                if (++attempt == Jitters.Length)
                {
                    throw new InvalidOperationException("The form gave a Gram matrix that is not finite or not positive semidefinite.");
                }
            }
        }
    }

    /// <summary>The groups, in the order of the factor's rows.</summary>
    public int[] Groups { get; }

    /// <summary>The number of columns in one slice.</summary>
    public int Size => offsets[^1];

    /// <summary>How many numbers the factor holds.</summary>
    public long Length => (long)Size * Size * factors.Length;

    /// <summary>
    /// Whether the factor lives in borrowed memory, and so may be neither kept nor shared. A lone group's is kept, so it never does.
    /// </summary>
    public bool IsBorrowed => Groups.Length > 1 && Size * Size > MostOwnedNumbers;

    /// <summary>Gives borrowed memory back, after the last use.</summary>
    public void Release()
    {
        for (var slice = 0; IsBorrowed && slice < factors.Length; slice++)
        {
            LargeArrays.Return(factors[slice]);
            factors[slice] = [];
        }
    }

    /// <summary>How many leading groups another factor can take from this one.</summary>
    public int SharedGroups(int[] groups) => usedLeastJitter ? Groups.AsSpan().CommonPrefixLength(groups) : 0;

    /// <summary>Solves the normal equations. Both the right side and the answer have an array for each of <see cref="Groups"/>.</summary>
    public double[][] Solve(IReadOnlyList<double[]> right)
    {
        var (solution, line) = (new double[Groups.Length][], new double[Size]);
        for (var slice = 0; slice < factors.Length; slice++)
        {
            for (var i = 0; i < Groups.Length; i++)
            {
                right[i].AsSpan(slice * Width(i), Width(i)).CopyTo(line.AsSpan(offsets[i]));
            }

            Cholesky.Solve(factors[slice], Size, line);
            for (var i = 0; i < Groups.Length; i++)
            {
                line.AsSpan(offsets[i], Width(i)).CopyTo((solution[i] ??= new double[right[i].Length]).AsSpan(slice * Width(i)));
            }
        }

        return solution;
    }

    /// <summary>The quadratic form vᵀG⁻¹v of a vector that runs slice after slice.</summary>
    public double InverseForm(ReadOnlySpan<double> vector)
    {
        var half = vector.Length <= 512 ? stackalloc double[vector.Length] : new double[vector.Length];
        vector.CopyTo(half);
        for (var slice = 0; slice < factors.Length; slice++)
        {
            Cholesky.Forward(factors[slice], Size, half.Slice(slice * Size, Size));
        }

        return Vectors.Dot(half, half);
    }

    /// <summary>The diagonal block of the inverse for one of <see cref="Groups"/>, slice after slice.</summary>
    public double[] InverseBlock(int position)
    {
        var width = Width(position);
        var (blocks, half) = (new double[factors.Length * width * width], new double[Size * width]);
        for (var slice = 0; slice < factors.Length; slice++)
        {
            Array.Clear(half);
            for (var column = 0; column < width; column++)
            {
                half[((offsets[position] + column) * width) + column] = 1;
            }

            Cholesky.ForwardColumns(factors[slice], Size, half, width);
            var view = new MatrixView(half, Size, width);
            MatrixProduct.Add(view.Transposed, view, blocks.AsSpan(slice * width * width), width);
        }

        return blocks;
    }

    private int Width(int position) => offsets[position + 1] - offsets[position];

    private bool TryFactor(int slice, int known, double jitter, GramCache grams, double[][] scales)
    {
        var matrix = factors[slice];
        for (var i = known; i < Groups.Length; i++)
        {
            var left = scales[Groups[i]].AsSpan(slice * Width(i), Width(i));
            for (var j = 0; j <= i; j++)
            {
                var right = scales[Groups[j]].AsSpan(slice * Width(j), Width(j));
                WriteScaled(grams[Groups[i], Groups[j], slice], left, right, matrix.AsSpan((offsets[i] * Size) + offsets[j]), Size);
            }

            // This also gives a column of zeros a pivot, and so a weight of zero.
            for (var row = offsets[i]; row < offsets[i + 1]; row++)
            {
                matrix[(row * Size) + row] = 1 + jitter;
            }
        }

        return Cholesky.TryFactor(matrix, Size, offsets[known]);
    }

    /// <summary>Writes a block with its rows and columns scaled.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void WriteScaled(MatrixView block, ReadOnlySpan<double> left, ReadOnlySpan<double> right, Span<double> target, int stride)
    {
        var data = block.Data;
        var step = block.ColumnStride;
        for (var row = 0; row < left.Length; row++)
        {
            var line = target.Slice(row * stride, right.Length);
            var (scale, from) = (left[row], row * block.RowStride);
            for (var column = 0; column < line.Length; column++, from += step)
            {
                line[column] = data[from] * scale * right[column];
            }
        }
    }
}
