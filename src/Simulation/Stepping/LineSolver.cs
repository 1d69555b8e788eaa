using GpIdent.Numerics;

namespace GpIdent.Simulation;

/// <summary>
/// Solves (I − B − hW)·x = b, where W couples all variables along the grid lines of one axis and so is a band matrix.
/// B does the same for rates that stand on the right.
/// </summary>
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
    private double[]? ofRates;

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

    public void Clear()
    {
        Array.Clear(matrix);
        ofRates.AsSpan().Clear();
    }

    /// <summary>Adds a stencil on one variable or its rate, weighted at each point, to the rows of another where that is free.</summary>
    public void Add(int target, int variable, bool ofRate, double[] stencil, ReadOnlySpan<double> weights, Ends ends, bool[] isFree)
    {
        var (count, stride, entries) = (stencils.Axis.Count, stencils.Stride, ofRate ? ofRates ??= new double[matrix.Length] : matrix);
        for (var point = 0; point < points; point++)
        {
            var (row, index, weight) = (rowOf[(target * points) + point], point / stride % count, weights[weights.Length > 1 ? point : 0]);
            var line = (variable * points) + point - (index * stride);
            for (var tap = 0; tap < stencil.Length && isFree[point]; tap++)
            {
                var (neighbour, entry) = (index + tap - stencils.Reach, weight * stencil[tap]);
                if (stencils.Axis.IsPeriodic)
                {
                    neighbour += neighbour < 0 ? count : neighbour >= count ? -count : 0;
                }
                else if (neighbour < 0 || neighbour >= count)
                {
                    // The opposite angle of a pole is on another line, so this line's own values stand in for it.
                    var (end, edge) = neighbour < 0 ? (ends.Low, 0) : (ends.High, count - 1);
                    neighbour = Math.Abs(edge - end.Mirror(Math.Abs(neighbour - edge)));
                    if (end.Kind == EndKind.Fixed)
                    {
                        entries[(row * width) + band + rowOf[line + (edge * stride)] - row] += 2 * entry;
                        entry = -entry;
                    }
                }

                entries[(row * width) + band + rowOf[line + (neighbour * stride)] - row] += entry;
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

            if (ofRates is not null)
            {
                Vectors.AddScaled(ofRates.AsSpan(row * width, width), -1, entries);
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
