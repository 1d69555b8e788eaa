namespace GpIdent.Data;

/// <summary>
/// Polynomials that are orthonormal on a few nodes. A least-squares fit of any degree is then a partial sum,
/// and the sum of their squares at a point is the factor by which that fit multiplies the variance of white noise.
/// </summary>
internal sealed class LocalPolynomials
{
    public const int HighestDegree = 7;
    public const int MostNodes = 32;

    private readonly double[] scaled = new double[MostNodes], atNodes = new double[(HighestDegree + 1) * MostNodes];
    private readonly double[] shifts = new double[HighestDegree + 1], norms = new double[HighestDegree + 1];
    private double centre, reach;
    private int count;

    /// <summary>The highest degree that the nodes determine.</summary>
    public int Degree { get; private set; }

    /// <summary>Runs the three-term recurrence on distinct, ascending nodes.</summary>
    public void Build(ReadOnlySpan<double> nodes)
    {
        (count, Degree) = (nodes.Length, Math.Min(HighestDegree, nodes.Length - 1));
        (centre, reach) = ((nodes[0] + nodes[^1]) / 2, count == 1 ? 1 : (nodes[^1] - nodes[0]) / 2);
        for (var i = 0; i < count; i++)
        {
            scaled[i] = (nodes[i] - centre) / reach;
        }

        atNodes.AsSpan(0, count).Fill(1 / Math.Sqrt(count));
        for (var degree = 1; degree <= Degree; degree++)
        {
            ReadOnlySpan<double> last = AtNodes(degree - 1), beforeLast = AtNodes(Math.Max(0, degree - 2));
            var next = atNodes.AsSpan(degree * MostNodes, count);
            double shift = 0, squares = 0;
            for (var i = 0; i < count; i++)
            {
                shift += scaled[i] * last[i] * last[i];
            }

            for (var i = 0; i < count; i++)
            {
                next[i] = ((scaled[i] - shift) * last[i]) - (norms[degree - 1] * beforeLast[i]);
                squares += next[i] * next[i];
            }

            (shifts[degree], norms[degree]) = (shift, Math.Sqrt(squares));
            if (!(norms[degree] > 1e-6))
            {
                Degree = degree - 1;
                return;
            }

            foreach (ref var value in next)
            {
                value /= norms[degree];
            }
        }
    }

    public ReadOnlySpan<double> AtNodes(int degree) => atNodes.AsSpan(degree * MostNodes, count);

    /// <summary>The value of each polynomial at a point.</summary>
    public void At(double point, Span<double> values)
    {
        var x = (point - centre) / reach;
        values[0] = atNodes[0];
        for (var degree = 1; degree <= Degree; degree++)
        {
            values[degree] =
                (((x - shifts[degree]) * values[degree - 1]) - (norms[degree - 1] * values[Math.Max(0, degree - 2)])) / norms[degree];
        }
    }
}
