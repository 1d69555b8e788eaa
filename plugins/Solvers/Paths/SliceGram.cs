namespace GpIdent.Plugins.Solvers;

/// <summary>
/// The whole Gram matrix G of every slice, for solvers that start from the whole dictionary. An unsliced system is one slice.
/// A vector holds, column after column, that column's value in each slice, padded with zeros to <see cref="Stride"/>.
/// </summary>
internal abstract class SliceGram(int columns, int stride)
{
    /// <summary>The number of columns in one slice.</summary>
    public int Columns { get; } = columns;

    /// <summary>The length of one column's part of a vector.</summary>
    public int Stride { get; } = stride;

    /// <exception cref="InputException">The matrix would not fit in memory.</exception>
    public static SliceGram Allocate(int columns, int slices, RunContext context)
    {
        // Slices keep one triangle each. A single slice keeps the square, and a factor of it.
        var bytes = (double)columns * columns * sizeof(double) * (slices == 1 ? 2 : slices / 2.0);
        if (bytes > GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2.0 || (double)columns * columns > Array.MaxLength)
        {
            throw new InputException(FormattableString.Invariant(
                $"The solver starts from all terms at once, which takes {bytes / 1e9:F1} GB here. ")
                + "Use fewer terms, a smaller basis, or gpsp.");
        }

        return slices == 1 ? new DenseGram(columns) : new InterleavedGram(columns, slices, context);
    }

    /// <summary>Sets one entry and its mirror image in every slice.</summary>
    public abstract void Set(int row, int column, ReadOnlySpan<double> values);

    /// <summary>Writes G[rows, columns]·vector.</summary>
    public abstract void Multiply(int[] rows, ReadOnlySpan<int> columns, ReadOnlySpan<double> vector, Span<double> product);

    /// <summary>The Cholesky factor of S·G·S + shift·I on some ascending columns, where S is the diagonal matrix of scales.</summary>
    public abstract SliceFactor Factor(int[] columns, double[] scales, double shift);
}

/// <summary>The factor L of a matrix L·Lᵀ in every slice.</summary>
internal abstract class SliceFactor
{
    /// <summary>The share by which the diagonal is raised, so that dependent columns do not break the factorisation.</summary>
    public const double Jitter = 1e-13;

    /// <summary>Replaces b by (L·Lᵀ)⁻¹b.</summary>
    public abstract void Solve(double[] vector);

    /// <summary>Replaces each of some vectors b, stored one after another, by L⁻¹b.</summary>
    public abstract void Whiten(double[] vectors, int count);
}
