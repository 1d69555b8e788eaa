namespace GpIdent.Simulation;

/// <summary>Solves (I − hW)·x = b, where W couples all variables along the grid lines of one axis and so is a band matrix.</summary>
internal sealed class LineSolver
{
    private readonly AxisStencils stencils;
    private readonly int points;
    private readonly int band;
    private readonly int width;
    private readonly int lineLength;
    private readonly int[] rowOf;
    private readonly double[] ordered;
    private readonly double[] matrix;
    private readonly double[] factors;

    public LineSolver(AxisStencils stencils, int points, int variables)
    {
        var (count, stride, wraps) = (stencils.Axis.Count, stencils.Stride, stencils.Axis.IsPeriodic);
        (this.stencils, this.points, lineLength) = (stencils, points, count * variables);
        band = ((wraps ? 2 : 1) * stencils.Reach * variables) + variables - 1;
        width = (2 * band) + 1;
        (rowOf, ordered) = (new int[points * variables], new double[points * variables]);
        (matrix, factors) = (new double[checked(rowOf.Length * width)], new double[rowOf.Length * width]);
        for (var entry = 0; entry < rowOf.Length; entry++)
        {
            var (variable, point) = Math.DivRem(entry, points);
            var (line, index) = ((point / (stride * count) * stride) + (point % stride), point / stride % count);

            // A ring is numbered from both ends inwards, which keeps its seam inside the band.
            var place = !wraps ? index : 2 * index < count ? 2 * index : (2 * (count - index)) - 1;
            rowOf[entry] = (line * lineLength) + (place * variables) + variable;
        }
    }

    public void Clear() => Array.Clear(matrix);

    /// <summary>Adds to W a stencil on one variable, weighted at each point, in the rows of another.</summary>
    public void Add(int target, int variable, double[] stencil, ReadOnlySpan<double> weights, bool[] isFree)
    {
        var (count, stride) = (stencils.Axis.Count, stencils.Stride);
        for (var point = 0; point < points; point++)
        {
            var (row, index, weight) = (rowOf[(target * points) + point], point / stride % count, weights[weights.Length > 1 ? point : 0]);
            for (var tap = 0; tap < stencil.Length && isFree[point]; tap++)
            {
                var neighbour = index + tap - stencils.Reach;
                neighbour += neighbour < 0 ? count : neighbour >= count ? -count : 0;
                var column = rowOf[(variable * points) + point + ((neighbour - index) * stride)];
                matrix[(row * width) + band + column - row] += weight * stencil[tap];
            }
        }
    }

    /// <summary>Factors without pivoting. A vanishing pivot spoils the step, which is then repeated shorter.</summary>
    public void Factor(double step)
    {
        for (var row = 0; row < rowOf.Length; row++)
        {
            var entries = factors.AsSpan(row * width, width);
            for (var i = 0; i < width; i++)
            {
                entries[i] = -step * matrix[(row * width) + i];
            }

            entries[band] += 1;
            for (var back = Math.Min(band, row % lineLength); back > 0; back--)
            {
                var pivotRow = factors.AsSpan(((row - back) * width) + band, band + 1);
                var rest = entries[(band - back)..];
                var multiple = rest[0] *= pivotRow[0];
                for (var i = 1; i < pivotRow.Length; i++)
                {
                    rest[i] -= multiple * pivotRow[i];
                }
            }

            entries[band] = 1 / entries[band];
        }
    }

    public void Solve(double[] values)
    {
        for (var entry = 0; entry < values.Length; entry++)
        {
            ordered[rowOf[entry]] = values[entry];
        }

        // Lines follow each other with zeros between them, so they are solved as one.
        for (var row = 0; row < ordered.Length; row++)
        {
            var (sum, diagonal) = (ordered[row], (row * width) + band);
            for (var back = Math.Min(band, row); back > 0; back--)
            {
                sum -= factors[diagonal - back] * ordered[row - back];
            }

            ordered[row] = sum;
        }

        for (var row = ordered.Length - 1; row >= 0; row--)
        {
            var (sum, diagonal) = (ordered[row], (row * width) + band);
            for (var ahead = Math.Min(band, ordered.Length - 1 - row); ahead > 0; ahead--)
            {
                sum -= factors[diagonal + ahead] * ordered[row + ahead];
            }

            ordered[row] = sum * factors[diagonal];
        }

        for (var entry = 0; entry < values.Length; entry++)
        {
            values[entry] = ordered[rowOf[entry]];
        }
    }
}
