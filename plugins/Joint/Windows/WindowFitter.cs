using System.Collections.Concurrent;

namespace GpIdent.Plugins.Joint;

/// <summary>
/// Fits laws to smoothed fields, on means over windows that keep clear of the holes in the data. It stands in for the
/// assimilation where that would cost too much, which is where the data are dense enough to be smoothed alone.
/// </summary>
internal sealed class WindowFitter : LawFitter
{
    private const int MostWindows = 3000;

    /// <summary>The share of a window's weight that may lie away from any reading.</summary>
    private const double MostUnseen = 1e-3;

    /// <summary>The share of a left side that smoothing and quadrature get wrong even without noise. It does not average out.</summary>
    private const double LeastError = 0.0025;

    /// <summary>How many times the variance that noise accounts for a residual may have before it is a pattern.</summary>
    private const double ClearPattern = 2;

    private readonly WindowAxis[] windows;
    private readonly SplineModes[] modes;
    private readonly SmoothField[] fields;
    private readonly RunContext context;
    private readonly int[] kept;
    private readonly double[][] centres;
    private readonly double[][] factors;
    private readonly double[][] noises;
    private readonly double[][] means;
    private readonly ConcurrentDictionary<Shape, double[]> shapes = new();

    public WindowFitter(Vocabulary vocabulary, Mesh mesh, RunContext context)
    {
        var record = vocabulary.Record;
        var levels = Gridded.LevelsFor(record, mesh);
        (Vocabulary, Mesh, this.context) = (vocabulary, mesh, context);
        Modes = [.. mesh.Axes.Select((axis, at) => new Modes(record, at, axis.Period))];
        modes = context.Map(mesh.Rank, axis => new SplineModes(mesh, axis, levels[axis]));
        var data = Array.ConvertAll(
            record.Fields, series => new Gridded(new Readings(series, record.Levels, mesh, Gridded.PointsPerCell), levels));
        fields = Array.ConvertAll(data, field => new SmoothField(field, modes, context));
        var perCell = Math.Pow(MostWindows / mesh.CellCount, 1.0 / mesh.Rank);
        windows = Array.ConvertAll(mesh.Axes, axis => new WindowAxis(axis, Math.Max(2, (int)(perCell * axis.Cells))));
        var unseen = Array.ConvertAll(data, field => Unseen(field, levels));
        kept = [.. Enumerable.Range(0, unseen[0].Length).Where(window => unseen.All(field => field[window] <= MostUnseen))];
        centres = Array.ConvertAll(Lattice.Points(Array.ConvertAll(windows, axis => axis.Centres)), Kept);
        factors =
        [
            .. vocabulary.Fields.Select((field, factor) => AtNodes(fields[field].Weights, factor, vocabulary.Shifts[factor])),
            .. vocabulary.Evaluator.Coordinates.Select((_, at) =>
                vocabulary.Coordinate(vocabulary.Fields.Length + at, Lattice.Points(Array.ConvertAll(windows, axis => axis.Nodes)))),
        ];
        var draws = fields.Select((field, seed) => field.DrawError(seed)).ToArray();
        noises = [.. vocabulary.Fields.Select((field, factor) => AtNodes(draws[field], factor, 0))];
        means = [.. Enumerable.Range(0, vocabulary.Evaluator.TermCount)
            .Select(term => Kept(Mean(Product(term, factor => factors[factor]))))];
        Rates = [.. Enumerable.Range(0, vocabulary.LeftSides.Count).Select(equation => Kept(Mean(factors[equation])))];
        RowWeights = Array.ConvertAll(Rates, rates => Array.ConvertAll(rates, _ => 1 / (0.03 * Size(rates) + 1e-12)));
    }

    public override Vocabulary Vocabulary { get; }

    public Mesh Mesh { get; }

    public override Modes[] Modes { get; }

    public override int Count => Rates.Length * kept.Length;

    public override double Signal => Rates.Select((rates, equation) => Weighted(rates, equation)).Sum(rows => Vectors.Dot(rows, rows));

    /// <summary>The spline weights of each field, in the order of the mesh.</summary>
    public double[][] Fields => Array.ConvertAll(fields, own =>
        Mesh.FromGridOrder(SmoothField.Along(own.Weights, Array.ConvertAll(modes, axis => axis.Mixes), context)));

    /// <summary>For each field, how many values its smoothing uses up.</summary>
    public double[] Freedom => Array.ConvertAll(fields, own => own.Freedom);

    private double[][] Rates { get; }

    private double[][] RowWeights { get; set; }

    /// <summary>The same fitter, with each window weighted by the noise that a law sends into it.</summary>
    public WindowFitter WeighedFor(LawFit fit)
    {
        var weighed = (WindowFitter)MemberwiseClone();
        weighed.RowWeights = [.. Rates.Select((rates, equation) =>
        {
            // One draw tells a window's variance poorly, but the mean square of its noise within the window tells the trend.
            var atNodes = new double[factors[0].Length];
            var noise = NoiseOf(fit, equation, atNodes);
            var trend = Kept(Mean(atNodes));
            var scale = Math.Pow(Size(noise), 2) / (trend.Average() + double.Epsilon);
            return Array.ConvertAll(
                trend, local => 1 / Math.Sqrt((scale * (local + (0.1 * trend.Average()))) + Math.Pow(LeastError * Size(rates), 2) + 1e-24));
        })];
        return weighed;
    }

    public override LawFit Refine(LawFit start, int rounds)
    {
        var law = start.Law;
        if (Linearise(start, law.Columns).Solve(ColumnGram.Range(0, law.Columns.Length), law.Precisions) is not { } posterior)
        {
            return start with { Deviance = double.PositiveInfinity };
        }

        var fit = new LawFit(law, posterior.Weights);
        var atCentres = new LawAtPoints(Vocabulary, fit, factor => Kept(Mean(factors[factor])), ShapeAt);
        double[] left = [.. Rates.Select((rates, equation) =>
        {
            var residual = Weighted(rates, equation);
            foreach (var (at, column) in law.Columns.Index().Where(column => column.Item.Equation == equation))
            {
                Vectors.AddScaled(RowsOf(column), -fit.Weights[at], residual);
            }

            return Vectors.Dot(residual, residual);
        })];
        return fit with
        {
            Deviance = posterior.Deviance,
            Uncertainty = posterior.UncertaintyOf(law),
            Excess = Math.Max(left.Sum() > ClearPattern * Count ? left.Sum() - Count : 0, LeastError * LeastError * Signal),
            Unexplained = [.. left.Select((own, equation) => Math.Sqrt(own / Weighted(Rates[equation], equation).Sum(row => row * row)))],
            IsWellPosed = [.. Enumerable.Range(0, Rates.Length).Select(atCentres.IsWellPosed)],
        };
    }

    public override ColumnGram Linearise(LawFit at, Column[] columns)
    {
        var (size, products) = (columns.Length + 1, new double[(columns.Length + 1) * (columns.Length + 1)]);
        for (var equation = 0; equation < Rates.Length; equation++)
        {
            double[][] rows = [.. columns.Select(column => column.Equation == equation ? RowsOf(column) : new double[kept.Length]),
                Weighted(Rates[equation], equation)];
            Vectors.AddScaled(DotProducts.Of(rows, rows, kept.Length), 1, products);
        }

        return new(products, size);
    }

    private static double Size(double[] values) => Math.Sqrt(Vectors.Dot(values, values) / Math.Max(values.Length, 1));

    private double[] Weighted(double[] values, int equation)
    {
        var weighted = new double[values.Length];
        Vectors.Multiply(values, RowWeights[equation], weighted);
        return weighted;
    }

    private double[] RowsOf(Column column)
    {
        var rows = Weighted(means[column.Term], column.Equation);
        Vectors.Multiply(rows, ShapeAt(column.Shape), rows);
        foreach (var (slope, carried) in Vocabulary.SlopesOf(column))
        {
            var more = Weighted(means[carried], column.Equation);
            Vectors.Multiply(more, ShapeAt(slope), more);
            Vectors.AddScaled(more, 1, rows);
        }

        return rows;
    }

    private double[] ShapeAt(Shape? shape) =>
        shape is null ? Array.ConvertAll(kept, _ => 1.0) : shapes.GetOrAdd(shape, _ => shape.At(centres));

    private double[] Kept(double[] all) => Array.ConvertAll(kept, window => all[window]);

    private double[] Mean(double[] atNodes) => SmoothField.Along(atNodes, Array.ConvertAll(windows, axis => axis.Means), context);

    private double[] AtNodes(double[] weights, int factor, double shift) => Array.ConvertAll(
        SmoothField.Along(weights, [.. modes.Select((axis, at) => axis.Sample(windows[at].Nodes, Vocabulary.Orders[factor][at]))], context),
        value => value + shift);

    private double[] Product(int term, Func<int, double[]> values)
    {
        var product = Array.ConvertAll(factors[0], _ => 1.0);
        Vocabulary.Evaluator.Multiply(term, values, product);
        return product;
    }

    private double[] Unseen(Gridded data, double[][] levels)
    {
        var lattice = new double[data.LatticeSize];
        data.Rows.AddTransposedTimes(data.Weights, 1, lattice, 1);
        var near = SmoothField.Along(lattice, [.. windows.Select((axis, at) => axis.Near(levels[at]))], context);
        return Mean(Array.ConvertAll(near, weight => weight > 1e-6 ? 0.0 : 1));
    }

    /// <summary>One draw of the noise in an equation's windows. Adds the squares of the noise in its parts at the nodes.</summary>
    private double[] NoiseOf(LawFit fit, int equation, double[] squares)
    {
        var typical = new LawFit(new(fit.Law.Terms.Select(term => term with { Variations = [] })), fit.Weights[..fit.Law.Terms.Length]);
        var partials = new LawAtPoints(Vocabulary, typical, factor => factors[factor], _ => Array.ConvertAll(squares, _ => 1.0))
            .Partials(equation);
        double[] noise = [.. noises[equation]], part = new double[noise.Length];
        foreach (var (factor, partial) in partials.Index().Where(entry => entry.Item is not null))
        {
            Vectors.Multiply(partial, noises[factor], part);
            Vectors.AddScaled(part, -1, noise);
        }

        Vectors.Multiply(noise, noise, squares);
        return Kept(Mean(noise));
    }
}
