namespace GpIdent.Plugins.Joint;

/// <summary>Turns a fit into the results that the contracts speak of, in the data's units.</summary>
internal static class Summary
{
    private const int SamplesPerAxis = 15;

    public static FittedLaw Describe(LawFitter fitter, LawFit fit)
    {
        var (vocabulary, law) = (fitter.Vocabulary, fit.Law);
        var points = Lattice.Points([.. vocabulary.Record.Axes.Select(_ => Lattice.Even(SamplesPerAxis))]);
        RungTerm Typical(LawTerm term)
        {
            var values = term.Axes == 0 ? [fit.Weights[law.ColumnsOf(term)[0]]] : ValuesOf(fit, term, points);
            Array.Sort(values);
            return new(vocabulary.Terms[term.Term], UnitOf(vocabulary, term) * values[values.Length / 2], term.Axes != 0);
        }

        Rung[] rungs = [.. vocabulary.LeftSides.Select((_, equation) =>
            new Rung([.. law.Terms.Where(term => term.Equation == equation).Select(Typical)], fit.Unexplained[equation])
            {
                IsWellPosed = fit.IsWellPosed[equation],
            })];
        return new(rungs, fit.Deviance + LawPricing.OccamOfMeans(law, fitter.Count), Math.Sqrt(fit.Excess / fitter.Signal), fitter.Signal)
        {
            Variations = law.VariationCount,
            Sensors = vocabulary.Record.Fields.Sum(series => series.Sensors.Length),
            ExtraBoundaryValues = fitter.FreeAxes.Sum(axis => law.Terms.GroupBy(term => term.Equation).Sum(terms => Math.Max(
                terms.SelectMany(term => vocabulary.Terms[term.Term].Factors).Select(vocabulary.Record.OrdersOf)
                    .Select(orders => orders[axis]).DefaultIfEmpty().Max() - 2,
                0))),
            Offsets = fit.Offsets,
            Uncertainty = fit.Uncertainty,
        };
    }

    /// <summary>A fit's equations on a grid.</summary>
    /// <param name="vocabulary">The terms and the units.</param>
    /// <param name="fit">The fit.</param>
    /// <param name="covariance">The covariance of its weights.</param>
    /// <param name="grid">The grid.</param>
    public static Equation[] Equations(Vocabulary vocabulary, LawFit fit, double[] covariance, Grid grid)
    {
        var levels = ResultGrid.LevelsOf(grid, vocabulary.Record);
        double[][] PointsAt(IReadOnlyList<int[]> indices) =>
            Lattice.Points([.. indices.Select((along, axis) => Array.ConvertAll(along, index => levels[axis][index]))]);
        EquationTerm Coefficient(LawTerm term)
        {
            var unit = UnitOf(vocabulary, term);
            return new(vocabulary.Terms[term.Term], new(
                [.. grid.Axes.Select((along, axis) => ((term.Axes >> axis) & 1) == 1 ? along.Count : 1)],
                indices => Array.ConvertAll(ValuesOf(fit, term, PointsAt(indices)), value => unit * value),
                indices => Array.ConvertAll(
                    VariancesOf(fit.Law, term, covariance, PointsAt(indices)), value => unit * Math.Sqrt(Math.Max(value, 0)))));
        }

        return [.. vocabulary.LeftSides.Select((side, equation) =>
            new Equation(side, [.. fit.Law.Terms.Where(term => term.Equation == equation).Select(Coefficient)]))];
    }

    /// <summary>The covariance of a fit's weights, widened by what its residuals hold beyond noise.</summary>
    public static double[] Covariance(LawFitter fitter, LawFit fit)
    {
        var count = fit.Law.Columns.Length;
        var widening = Pattern.Temperature(fit.Excess);
        var covariance = fitter.Linearise(fit, fit.Law.Columns).Solve(ColumnGram.Range(0, count), fit.Law.Precisions)?.Covariance()
            ?? Undetermined(fit.Weights);
        Vectors.Scale(covariance, widening);
        return covariance;
    }

    public static string Spell(Record record, Mesh mesh) =>
        $"{mesh} cells along {string.Join(", ", record.Axes.Select(axis => axis.Name))}";

    // Where columns cannot be told apart, each weight is as uncertain as it is large.
    private static double[] Undetermined(double[] weights) =>
        [.. weights.SelectMany((weight, row) => weights.Select((_, column) => row == column ? weight * weight : 0))];

    private static double UnitOf(Vocabulary vocabulary, LawTerm term) =>
        vocabulary.Record.UnitOf(vocabulary.LeftSides[term.Equation], vocabulary.Terms[term.Term]);

    private static double[] ShapeAt(Column column, double[][] points) => column.Shape?.At(points) ?? Array.ConvertAll(points[0], _ => 1.0);

    private static double[] ValuesOf(LawFit fit, LawTerm term, double[][] points)
    {
        var values = new double[points[0].Length];
        Array.ForEach(
            fit.Law.ColumnsOf(term), column => Vectors.AddScaled(ShapeAt(fit.Law.Columns[column], points), fit.Weights[column], values));
        return values;
    }

    private static double[] VariancesOf(Law law, LawTerm term, double[] covariance, double[][] points)
    {
        var (columns, variances, product) = (law.ColumnsOf(term), new double[points[0].Length], new double[points[0].Length]);
        var shapes = Array.ConvertAll(columns, column => ShapeAt(law.Columns[column], points));
        for (var i = 0; i < columns.Length; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                Vectors.Multiply(shapes[i], shapes[j], product);
                Vectors.AddScaled(product, (i == j ? 1 : 2) * covariance[(columns[i] * law.Columns.Length) + columns[j]], variances);
            }
        }

        return variances;
    }
}
