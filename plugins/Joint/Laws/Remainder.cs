using System.Runtime.CompilerServices;

namespace GpIdent.Plugins.Joint;

/// <summary>A regression from which some columns have been projected out.</summary>
/// <param name="gram">The whole regression.</param>
/// <param name="half">The products of the fitted columns, made orthonormal, with all columns.</param>
internal sealed class Remainder(ColumnGram gram, double[] half)
{
    /// <summary>The cost that the fitted columns leave.</summary>
    public double Left => Product(gram.Target, gram.Target);

    /// <summary>By how much the first one, two, three and so on of some further columns would lower it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Gains(int[] columns)
    {
        var (size, gains) = (columns.Length, new double[columns.Length]);
        var factor = new double[size * size];
        for (var row = 0; row < size; row++)
        {
            gains[row] = Product(columns[row], gram.Target);
            for (var column = 0; column <= row; column++)
            {
                // A column that the fitted ones nearly hold has only rounding left.
                factor[(row * size) + column] = Product(columns[row], columns[column])
                    + (row == column ? 1e-9 * gram[columns[row], columns[row]] : 0);
            }
        }

        if (!Cholesky.TryFactor(factor, size))
        {
            return new double[size];
        }

        Cholesky.Forward(factor, size, gains);
        for (var i = 0; i < size; i++)
        {
            gains[i] = (gains[i] * gains[i]) + (i > 0 ? gains[i - 1] : 0);
        }

        return gains;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Product(int one, int other)
    {
        var product = gram[one, other];
        for (var row = 0; row < half.Length; row += gram.Size)
        {
            product -= half[row + one] * half[row + other];
        }

        return product;
    }
}
