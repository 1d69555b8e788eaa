using System.Runtime.CompilerServices;

namespace GpIdent.Plugins.Joint;

/// <summary>The products among some columns and a target, which comes last.</summary>
internal sealed record ColumnGram(double[] Products, int Size)
{
    // Keeps columns that repeat each other from breaking a factorisation.
    private const double Ridge = 1e-11;

    public int Target => Size - 1;

    public double this[int row, int column] => Products[(row * Size) + column];

    /// <summary>The factor of some columns' products plus their prior precisions, or null if there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[]? Factor(ReadOnlySpan<int> columns, ReadOnlySpan<double> precisions)
    {
        var (size, factor) = (columns.Length, Block(columns, columns));
        for (var i = 0; i < size; i++)
        {
            factor[(i * size) + i] += precisions[i] + (Ridge * Math.Abs(factor[(i * size) + i])) + double.Epsilon;
        }

        return Cholesky.TryFactor(factor, size) ? factor : null;
    }

    /// <summary>The most probable weights of some columns, or null if the columns cannot be told apart.</summary>
    public Posterior? Solve(ReadOnlySpan<int> columns, ReadOnlySpan<double> precisions)
    {
        if (Factor(columns, precisions) is not { } factor)
        {
            return null;
        }

        var (size, weights, occam) = (columns.Length, Block(columns, [Target]), 0.0);
        Cholesky.Forward(factor, size, weights);
        var left = this[Target, Target] - Vectors.Dot(weights, weights);
        Cholesky.Backward(factor, size, weights);
        for (var i = 0; i < size; i++)
        {
            occam += precisions[i] > 0 ? Math.Log(factor[(i * size) + i] * factor[(i * size) + i] / precisions[i]) : 0;
        }

        return new(weights, left, occam, factor);
    }

    /// <summary>The regression on some columns that is left once others have been fitted, or null if those cannot be.</summary>
    public ColumnGram? Given(ReadOnlySpan<int> fitted, ReadOnlySpan<double> precisions, ReadOnlySpan<int> columns)
    {
        if (Factor(fitted, precisions) is not { } factor)
        {
            return null;
        }

        int[] kept = [.. columns, Target];
        var (rest, half) = (Block(kept, kept), Block(fitted, kept));
        Cholesky.ForwardColumns(factor, fitted.Length, half, kept.Length);
        var view = new MatrixView(half, fitted.Length, kept.Length);
        MatrixProduct.Add(view.Transposed, view, rest, kept.Length, -1);
        return new(rest, kept.Length);
    }

    /// <summary>What any other columns could add once some have been fitted, or null if those cannot be.</summary>
    public Remainder? Fitted(ReadOnlySpan<int> fitted, ReadOnlySpan<double> precisions)
    {
        if (Factor(fitted, precisions) is not { } factor)
        {
            return null;
        }

        var half = Block(fitted, Range(0, Size));
        Cholesky.ForwardColumns(factor, fitted.Length, half, Size);
        return new(this, half);
    }

    /// <summary>The regression on the later columns, with the weights of the leading ones known.</summary>
    public ColumnGram Holding(double[] weights)
    {
        var size = Size - weights.Length;
        var mix = new double[Size * size];
        for (var column = 0; column < Size; column++)
        {
            var isHeld = column < weights.Length;
            mix[(column * size) + (isHeld ? size - 1 : column - weights.Length)] = isHeld ? -weights[column] : 1;
        }

        var view = new MatrixView(mix, Size, size);
        return new(MatrixProduct.Of(view.Transposed, new(MatrixProduct.Of(new(Products, Size, Size), view), Size, size)), size);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Block(ReadOnlySpan<int> rows, ReadOnlySpan<int> columns)
    {
        var block = new double[rows.Length * columns.Length];
        for (var row = 0; row < rows.Length; row++)
        {
            var line = Products.AsSpan(rows[row] * Size, Size);
            for (var column = 0; column < columns.Length; column++)
            {
                block[(row * columns.Length) + column] = line[columns[column]];
            }
        }

        return block;
    }

    public static int[] Range(int start, int count)
    {
        var range = new int[count];
        for (var i = 0; i < count; i++)
        {
            range[i] = start + i;
        }

        return range;
    }
}
