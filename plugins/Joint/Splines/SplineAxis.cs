namespace GpIdent.Plugins.Joint;

/// <summary>B-splines along one axis, whose observed range is 0 to 1.</summary>
internal sealed class SplineAxis
{
    private readonly double[] knots;

    /// <param name="spacing">Where the knots lie on an open axis.</param>
    /// <param name="cells">The number of polynomial pieces.</param>
    /// <param name="degree">Their degree.</param>
    /// <param name="period">The period, which is at least 1, or null for an open axis.</param>
    public SplineAxis(KnotSpacing spacing, int cells, int degree, double? period = null)
    {
        (Spacing, Cells, Degree, Period) = (spacing, period is null ? cells : Math.Max(cells, degree + 1), degree, period);
        knots = new double[Cells + (2 * degree) + 1];
        for (var i = 0; i <= Cells; i++)
        {
            knots[degree + i] = period * i / Cells ?? spacing.At((double)i / Cells);
        }

        for (var i = 1; i <= degree; i++)
        {
            knots[degree - i] = -i * Width(0);
            knots[degree + Cells + i] = Knot(Cells) + (i * Width(Cells - 1));
        }
    }

    public KnotSpacing Spacing { get; }

    public int Cells { get; }

    public int Degree { get; }

    public double? Period { get; }

    /// <summary>The number of splines.</summary>
    public int Size => Period is null ? Cells + Degree : Cells;

    public SplineAxis WithCells(int cells) => new(Spacing, cells, Degree, Period);

    public double Knot(int index) => knots[Degree + index];

    public double Width(int cell) => Knot(cell + 1) - Knot(cell);

    public int CellOf(double z)
    {
        var found = Array.BinarySearch(knots, Degree, Cells + 1, z);
        return Math.Clamp((found < 0 ? ~found - 1 : found) - Degree, 0, Cells - 1);
    }

    /// <summary>
    /// Where a spline stands among the unknowns. A ring is folded flat, so that neighbours across its seam stay close.
    /// </summary>
    public int Slot(int spline)
    {
        var at = spline % Size;
        return Period is null ? at : 2 * at < Size ? 2 * at : (2 * (Size - at)) - 1;
    }

    /// <summary>
    /// Writes a derivative of the <see cref="Degree"/> + 1 splines that are not zero at a point, and their slots, ascending.
    /// </summary>
    public void Evaluate(double z, int order, Span<int> slots, Span<double> values)
    {
        z = Period is { } period ? z - (period * Math.Floor(z / period)) : z;
        var cell = CellOf(z);
        values[..(Degree + 1)].Clear();
        values[0] = order <= Degree ? 1 : 0;
        for (var degree = 1; degree <= Degree; degree++)
        {
            // De Boor's recurrence raises the degree. Its last steps differentiate instead.
            var isDerivative = degree > Degree - order;
            for (var i = degree - 1; i >= 0; i--)
            {
                var (low, high) = (knots[cell + Degree - degree + 1 + i], knots[cell + Degree + 1 + i]);
                var share = values[i] / (high - low);
                values[i + 1] += share * (isDerivative ? degree : z - low);
                values[i] = share * (isDerivative ? -degree : high - z);
            }
        }

        for (var i = 0; i <= Degree; i++)
        {
            slots[i] = Slot(cell + i);
        }

        if (Period is not null)
        {
            slots[..(Degree + 1)].Sort(values[..(Degree + 1)]);
        }
    }

    /// <summary>Each difference of some order between neighbouring weights: its slots, ascending, and their factors.</summary>
    public IEnumerable<(int[] Slots, double[] Taps)> Differences(int order)
    {
        for (var start = 0; start < (Period is null ? Size - order : Size); start++)
        {
            var (slots, taps) = (new int[order + 1], new double[order + 1]);
            for (var i = 0; i <= order; i++)
            {
                (slots[i], taps[i]) = (Slot(start + i), i == 0 ? 1 : -taps[i - 1] * (order + 1 - i) / i);
            }

            Array.Sort(slots, taps);
            yield return (slots, taps);
        }
    }

    /// <summary>A derivative of every spline at some points, with a row for each point.</summary>
    public AxisMatrix Sample(IReadOnlyList<double> points, int order = 0)
    {
        var (matrix, slots, values) = (new double[points.Count * Size], new int[Degree + 1], new double[Degree + 1]);
        for (var point = 0; point < points.Count; point++)
        {
            Evaluate(points[point], order, slots, values);
            for (var i = 0; i <= Degree; i++)
            {
                matrix[(point * Size) + slots[i]] = values[i];
            }
        }

        return new(matrix, points.Count, Size);
    }
}
