namespace GpIdent.Plugins.Joint;

/// <summary>Chooses a first mesh: as fine as the data show to be needed, and finer than the data where they are sparse.</summary>
internal static class Resolution
{
    /// <summary>Detail below this share of a field's spread is not worth resolving.</summary>
    private const double Negligible = 0.004;

    private const int ShortestLine = 24;
    private const int MostLines = 32;
    private const int MostCells = 2000;

    /// <summary>The lead in the information criterion at which knots in time are graded more steeply.</summary>
    private const double ClearlyGraded = 20;

    private static readonly double[] Growths = [1.5, 3, 4.5];

    /// <param name="record">The data.</param>
    /// <param name="spaceOrder">The highest derivative in space that a term has.</param>
    /// <param name="timeOrder">The order of the left sides.</param>
    public static Mesh FirstMesh(Record record, int spaceOrder, int timeOrder)
    {
        var isLine = record.Rank == 2;
        return new([.. record.Axes.Select((axis, at) =>
        {
            // An odd degree is the most accurate at the knots, where the equation is imposed in space.
            var degree = axis.IsTime ? timeOrder + 2 : Math.Max(isLine ? 7 : 5, (spaceOrder + 2) | 1);
            var levels = record.Levels[at];
            var splines = new SplineAxis(KnotSpacing.Following(levels), 1, degree);
            splines = axis.IsTime && splines.Spacing.Growth == 0 ? Graded(record, splines) : splines;
            var shown = record.Fields.Max(field => CellsShown(field, at, splines));
            var scattered = Math.Pow(record.Fields.Max(field => field.Values.Length), 1.0 / record.Rank);
            var cells = (isLine, axis.IsTime, shown) switch
            {
                (true, false, > 0) => Math.Max(24, 1.3 * shown),
                (true, true, > 0) => Math.Max(16, Math.Min(1.3 * shown, 0.7 * levels.Length)),
                (true, false, _) => Math.Clamp(Math.Min(2.5 * levels.Length, scattered), 16, 48),
                (true, true, _) =>
                    Math.Clamp(Math.Min(4 * (levels.Length - 1), Math.Max(scattered / 2, levels.Length < ShortestLine ? 32 : 0)), 12, 32),
                (false, _, > 0) => Math.Max(6, 1.2 * shown),
                (false, _, _) => Math.Clamp(Math.Min(2 * (levels.Length - 1), scattered / 2), 5, 24),
            };
            return splines.WithCells((int)Math.Min(cells, MostCells));
        })]);
    }

    /// <summary>The step that an even ring would have from its last point to its first.</summary>
    public static double Gap(double[] levels) => 1.0 / (levels.Length - 1);

    /// <summary>Knots in time that crowd at the start, if the field is clearly quickest there, as after a quench.</summary>
    private static SplineAxis Graded(Record record, SplineAxis even)
    {
        var lines = Array.ConvertAll(record.Fields, field => SampleOfLines(field, record.Rank - 1));
        double Criterion(SplineAxis splines) =>
            record.Fields.Zip(lines, (field, own) => own.Sum(line => CellsNeeded(field, record.Rank - 1, line, splines).Criterion)).Sum();
        var (best, least) = (even, Criterion(even) - ClearlyGraded);
        foreach (var graded in Growths.Select(growth => new SplineAxis(new(growth), 1, even.Degree)))
        {
            if (Criterion(graded) is var criterion && !(criterion < least))
            {
                break;
            }

            (best, least) = (graded, criterion - ClearlyGraded);
        }

        return best;
    }

    /// <summary>The number of cells that the lines along an axis need, or 0 if no line is long enough to tell.</summary>
    private static int CellsShown(Series field, int axis, SplineAxis splines)
    {
        int[] needs = [.. SampleOfLines(field, axis).Select(line => CellsNeeded(field, axis, line, splines).Cells).Order()];

        // A law is decided where the field is sharpest, so nearly every line must be resolved.
        return needs.Length == 0 ? 0 : needs[^(1 + (needs.Length / 12))];
    }

    /// <summary>Some of the longest lines along an axis, or none if they are too short to tell what they need.</summary>
    private static int[][] SampleOfLines(Series field, int axis)
    {
        var lines = field.Lines(axis);
        var longest = lines.Max(line => line.Length);
        lines = longest < (field.Places.Length == 2 ? ShortestLine : ShortestLine / 2) ? []
            : Array.FindAll(lines, line => 2 * line.Length > longest);
        var count = Math.Min(lines.Length, MostLines);
        return [.. Enumerable.Range(0, count).Select(i => lines[LineSample.Spread(i, count, lines.Length)])];
    }

    /// <summary>The number of cells with the least Bayesian information criterion on one line.</summary>
    private static (int Cells, double Criterion) CellsNeeded(Series field, int axis, int[] line, SplineAxis splines)
    {
        var (best, least, floor) = (0, double.PositiveInfinity, Negligible * Negligible);
        var most = Math.Min((0.8 * line.Length) - splines.Degree, MostCells);
        for (var cells = 4; cells <= most || best == 0; cells = (int)Math.Ceiling(1.3 * cells))
        {
            var trial = splines.WithCells(cells);
            var variance = SquaredResidual(field, axis, line, trial) / Math.Max(1, line.Length - trial.Size);
            var criterion = (line.Length * Math.Log(variance + floor)) + (Math.Log(line.Length) * trial.Size);
            (best, least) = criterion < least ? (cells, criterion) : (best, least);
            if (variance < 0.1 * floor)
            {
                break;
            }
        }

        return (best, least);
    }

    private static double SquaredResidual(Series field, int axis, int[] line, SplineAxis splines)
    {
        var (matrix, slots, values) =
            (new BandMatrix(splines.Size, splines.Degree), new int[splines.Degree + 1], new double[splines.Degree + 1]);
        var (moments, energy) = (new double[matrix.PaddedSize * BandMatrix.ColumnMultiple], 0.0);
        foreach (var at in line)
        {
            splines.Evaluate(field.Points[axis][at], 0, slots, values);
            matrix.AddSquare(slots, values, 1);
            energy += field.Values[at] * field.Values[at];
            for (var i = 0; i < slots.Length; i++)
            {
                moments[slots[i] * BandMatrix.ColumnMultiple] += values[i] * field.Values[at];
            }
        }

        for (var i = 0; i < splines.Size; i++)
        {
            matrix[i, i] += 1e-9;
        }

        matrix.TryFactor();
        matrix.ForwardColumns(moments, BandMatrix.ColumnMultiple, new(0, BandMatrix.ColumnMultiple));
        return Math.Max(0, energy - Vectors.Dot(moments, moments));
    }
}
