using MathNet.Numerics.LinearAlgebra;

namespace GpIdent.Plugins.Solvers;

/// <summary>Splits a matrix into L + E with the least ‖L‖* + weight·‖E‖₁, by inexact augmented Lagrange multipliers.</summary>
internal static class RobustPca
{
    private const double Tolerance = 1e-6;
    private const double Growth = 1.5;
    private const int MostIterations = 100;

    /// <summary>The sparse part E of a row-major matrix.</summary>
    public static double[] SparsePart(double[] matrix, int rows, int columns, double weight, RunContext context)
    {
        var sparse = new double[matrix.Length];
        var energy = Vectors.Dot(matrix, matrix);
        if (energy == 0)
        {
            return sparse;
        }

        var largest = Math.Sqrt(Spectrum(matrix, rows, columns).Squares.Max());
        var dualScale = Math.Max(largest, matrix.Max(Math.Abs) / weight);
        var multipliers = Array.ConvertAll(matrix, value => value / dualScale);
        var lowRank = new double[matrix.Length];
        var threshold = largest / 1.25;
        for (var iteration = 0; iteration < MostIterations; iteration++, threshold /= Growth)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            for (var i = 0; i < matrix.Length; i++)
            {
                var target = matrix[i] + (threshold * multipliers[i]);
                var excess = target - lowRank[i];
                sparse[i] = Math.CopySign(Math.Max(0, Math.Abs(excess) - (weight * threshold)), excess);
                lowRank[i] = target - sparse[i];
            }

            lowRank = ShrinkSingularValues(lowRank, rows, columns, threshold);
            double unexplained = 0;
            for (var i = 0; i < matrix.Length; i++)
            {
                var gap = matrix[i] - lowRank[i] - sparse[i];
                multipliers[i] += gap / threshold;
                unexplained += gap * gap;
            }

            if (unexplained <= Tolerance * Tolerance * energy)
            {
                break;
            }
        }

        return sparse;
    }

    private static double[] ShrinkSingularValues(double[] matrix, int rows, int columns, double threshold)
    {
        var (squares, vectors) = Spectrum(matrix, rows, columns);
        var (side, rank) = (squares.Length, 0);
        var kept = new double[side * side];
        for (var i = 0; i < side; i++)
        {
            if (squares[i] > threshold * threshold)
            {
                Vectors.AddScaled(
                    vectors.AsSpan(i * side, side), Math.Sqrt(1 - (threshold / Math.Sqrt(squares[i]))), kept.AsSpan(rank++ * side));
            }
        }

        if (rank == 0)
        {
            return new double[matrix.Length];
        }

        var half = new MatrixView(kept, rank, side);
        var filter = new MatrixView(MatrixProduct.Of(half.Transposed, half), side, side);
        var whole = new MatrixView(matrix, rows, columns);
        return rows <= columns ? MatrixProduct.Of(filter, whole) : MatrixProduct.Of(whole, filter);
    }

    /// <summary>
    /// The squared singular values, and the singular vectors of the shorter side one after another. Going through the
    /// Gram matrix is several times faster than an SVD, and loses only values below the tolerance.
    /// </summary>
    private static (double[] Squares, double[] Vectors) Spectrum(double[] matrix, int rows, int columns)
    {
        var wide = rows <= columns ? new MatrixView(matrix, rows, columns) : new MatrixView(matrix, rows, columns).Transposed;
        var gram = Matrix<double>.Build.Dense(wide.Rows, wide.Rows, MatrixProduct.Of(wide, wide.Transposed));
        var decomposition = gram.Evd(Symmetricity.Symmetric);
        return ([.. decomposition.EigenValues.Select(value => value.Real)], decomposition.EigenVectors.ToColumnMajorArray());
    }
}
