namespace GpIdent.Plugins.Joint;

/// <summary>A law with the fields that go with it.</summary>
/// <param name="Law">The law.</param>
/// <param name="Weights">The weights of its columns.</param>
/// <param name="Fields">The spline weights of each field.</param>
/// <param name="SensorWeights">The weights of the sensors' errors.</param>
internal sealed record FieldFit(Law Law, double[] Weights, double[][] Fields, double[] SensorWeights) : LawFit(Law, Weights)
{
    /// <summary>The misfit, the equations' residuals and the priors, together.</summary>
    public double Cost { get; init; }

    /// <summary>For each field, how many readings the fit uses up: the trace of its hat matrix.</summary>
    public double[] Freedom { get; init; } = [];
}

/// <summary>
/// Weak-constraint assimilation: Gauss-Newton on the fields and the law together. The cost is the readings' misfit over the noise,
/// plus the equations' residuals over their tolerance, plus weak priors.
/// </summary>
internal sealed class Assimilation : LawFitter
{
    private const int MostHalvings = 5;

    /// <summary>A gain in cost that no choice depends on.</summary>
    private const double Settled = 1;

    /// <summary>In a long record that gain is spread over this many readings, so that the steps do not grow in number.</summary>
    private const double ReadingsPerSettled = 3000;

    /// <summary>How many standard deviations of chance the likeness of neighbouring residuals must pass to be a pattern.</summary>
    private const double ClearPattern = 4;

    private readonly RunContext alone;

    public Assimilation(Discretisation space, ErrorLevels levels, RunContext context)
    {
        (Space, Levels, Context, Prior, Sensors) = (space, levels, context, new(space, levels), new(space.Readings, levels));
        NodeWeights = Array.ConvertAll(levels.Tolerance, tolerance => Array.ConvertAll(space.NodeScales, scale => scale / tolerance));
        alone = new() { MaxThreads = 1, Cancellation = context.Cancellation };
    }

    public Discretisation Space { get; }

    public ErrorLevels Levels { get; }

    public RunContext Context { get; }

    public FieldPrior Prior { get; }

    public SensorTerms Sensors { get; }

    /// <summary>For each equation, one over its tolerance at each node.</summary>
    public double[][] NodeWeights { get; }

    /// <summary>Whether the law's weights are known, so that only the fields are fitted.</summary>
    public bool HoldsLaw { get; init; }

    public override Vocabulary Vocabulary => Space.Vocabulary;

    public override Modes[] Modes => Space.Modes;

    public override int Count => Space.Readings.Sum(readings => readings.Count);

    public override IEnumerable<int> FreeAxes =>
        Enumerable.Range(0, Space.Mesh.Rank - 1).Where(axis => Space.Mesh.Axes[axis].Period is null);

    public override double Signal => Space.Readings.Zip(Levels.Noise, (readings, noise) => readings.Count / (noise * noise)).Sum();

    public Assimilation With(ErrorLevels levels, Discretisation? space = null) =>
        new(space ?? Space, levels, Context) { HoldsLaw = HoldsLaw };

    /// <remarks>
    /// Under a strict equation the cost is a narrow, curved valley. A whole step often lands on its wall and the next one at the bottom,
    /// so whole steps are taken on trust for as long as they promise to end below the best point so far.
    /// </remarks>
    public override FieldFit Refine(LawFit start, int rounds)
    {
        var best = Priced(WithSensors((FieldFit)start));
        var (at, trusts) = (best, true);
        for (var round = 1; ; round++)
        {
            Context.Cancellation.ThrowIfCancellationRequested();
            using var elimination = new Elimination(this, at, at.Law.Columns, alone);
            var posterior = Solve(elimination, at);
            if (!ReferenceEquals(at, best) && !(posterior?.Cost < best.Cost))
            {
                (at, trusts) = (best, false);
                continue;
            }

            if (posterior is null)
            {
                return best with { Deviance = double.PositiveInfinity };
            }

            double[] weights = HoldsLaw ? [.. at.Weights, .. posterior.Weights] : posterior.Weights;
            var step = elimination.Step(weights);
            var (whole, before) = (Moved(at, weights, step, 1), at.Cost);
            var next = whole;
            for (var halving = 1; halving < MostHalvings && ReferenceEquals(at, best) && !(next.Cost < best.Cost); halving++)
            {
                next = Moved(at, weights, step, Math.Pow(0.5, halving));
            }

            best = next.Cost < best.Cost ? next : best;

            // Where a step gained just what the linearisation promised, another would gain next to nothing.
            var enough = Settled * Math.Max(Pattern.Temperature(start.Excess), Count / ReadingsPerSettled);
            var isSettled = before - posterior.Cost < enough
                || (Math.Abs(whole.Cost - posterior.Cost) < enough / 2 && before - whole.Cost < 30 * enough)
                || (!trusts && before - best.Cost < enough);
            if (isSettled || round >= rounds)
            {
                best = best with { FieldOccam = elimination.Occam() };
                var judged = Judge(best, best.FieldOccam + posterior.Occam, elimination.Draws());
                return HoldsLaw ? judged : judged with { Uncertainty = posterior.UncertaintyOf(best.Law) };
            }

            at = trusts && double.IsFinite(whole.Cost) ? whole : best;
        }
    }

    public override ColumnGram Linearise(LawFit at, Column[] columns)
    {
        using var elimination = new Elimination(this, WithSensors((FieldFit)at), columns, Context);
        return elimination.Gram?.Given(
            ColumnGram.Range(columns.Length, Sensors.Count), Sensors.Precisions, ColumnGram.Range(0, columns.Length))
            ?? new(new double[(columns.Length + 1) * (columns.Length + 1)], columns.Length + 1);
    }

    /// <remarks>
    /// Offsets look like curvature that never changes. They make a diffusivity seem far too small, and a fit from there can stay there.
    /// So each is taken as the ratio of the left side's swing in time to the curvature's.
    /// </remarks>
    public override LawFit? BlindToOffsets(LawFit seed)
    {
        var (factors, times) = (Space.FactorsOf(((FieldFit)seed).Fields), Space.Mesh.Time.Cells + 2);
        double Swing(double[] atNodes) =>
            Math.Sqrt(atNodes.Chunk(times).Sum(line => Vectors.Dot(line, line) - (Math.Pow(line.Sum(), 2) / times)));
        var unit = AtNodes((FieldFit)seed with { Weights = Array.ConvertAll(seed.Weights, _ => 1.0) });
        double Diffusivity(LawTerm term) =>
            Swing(factors(term.Equation)) / Swing(
                [.. factors(term.Equation).Zip(unit.Residual(term.Equation), (rate, rest) => rate - rest)]);
        return Sensors.Count == 0 ? null : seed with { Weights = Array.ConvertAll(seed.Law.Terms, Diffusivity) };
    }

    /// <summary>The levels of noise, offset and drift that a fit points to. What its equations fail by counts as noise too.</summary>
    public ErrorLevels Learn(FieldFit fit, bool chargesEquations = true)
    {
        fit = WithSensors(fit);
        var (count, left) = (fit.Law.Columns.Length, Left(fit, chargesEquations));
        double Noise(Readings readings, int field) => Math.Max(ErrorLevels.LeastNoise,
            Levels.Noise[field] * Math.Sqrt(left[field] / Math.Max(readings.Count - fit.Freedom[field] - count, 0.1 * readings.Count)));
        var levels = Levels;
        if (Sensors.Count > 0)
        {
            using var elimination = new Elimination(this, fit, fit.Law.Columns, Context);
            var gram = HoldsLaw ? elimination.Gram?.Holding(fit.Weights)
                : elimination.Gram?.Given(ColumnGram.Range(0, count), fit.Law.Precisions, ColumnGram.Range(count, Sensors.Count));
            levels = gram is null ? levels : Sensors.Learn(gram);
        }

        return double.IsFinite(fit.Deviance) ? levels with { Noise = [.. Space.Readings.Select(Noise)] } : Levels;
    }

    /// <summary>The χ² of some differences from a field's readings.</summary>
    public double SquaredLength(int field, double[] differences)
    {
        var weighted = new double[differences.Length];
        Vectors.Multiply(differences, Space.Readings[field].Weights, weighted);
        return Vectors.Dot(weighted, differences) / (Levels.Noise[field] * Levels.Noise[field]);
    }

    private static double Charge(double[] weights, double[] precisions) =>
        weights.Select((weight, at) => weight * weight * precisions[at]).Sum();

    private static double[] Toward(double[] from, ReadOnlySpan<double> step, double share)
    {
        double[] moved = [.. from];
        Vectors.AddScaled(step, share, moved);
        return moved;
    }

    private FieldFit WithSensors(FieldFit fit) =>
        fit.SensorWeights.Length == Sensors.Count ? fit : fit with { SensorWeights = new double[Sensors.Count] };

    private Posterior? Solve(Elimination elimination, FieldFit fit)
    {
        var count = fit.Law.Columns.Length;
        return HoldsLaw
            ? elimination.Gram?.Holding(fit.Weights).Solve(ColumnGram.Range(0, Sensors.Count), Sensors.Precisions)
            : elimination.Gram?.Solve(ColumnGram.Range(0, count + Sensors.Count), [.. fit.Law.Precisions, .. Sensors.Precisions]);
    }

    private FieldFit Moved(FieldFit fit, double[] weights, double[][] step, double share)
    {
        var change = Toward(weights, [.. fit.Weights, .. fit.SensorWeights], -1);
        return Priced(new(
            fit.Law,
            Toward(fit.Weights, change.AsSpan(0, fit.Weights.Length), share),
            [.. fit.Fields.Select((values, field) => Toward(values, step[field], share))],
            Toward(fit.SensorWeights, change.AsSpan(fit.Weights.Length), share)));
    }

    private FieldFit Priced(FieldFit fit) => fit with
    {
        Cost = Left(fit, true).Sum() + Prior.Cost(fit.Fields) + Charge(fit.Weights, fit.Law.Precisions)
            + Charge(fit.SensorWeights, Sensors.Precisions),
    };

    /// <summary>For each field, the χ² of its readings, and if asked that of its equation.</summary>
    private double[] Left(FieldFit fit, bool withEquations)
    {
        double[] left = [.. Enumerable.Range(0, Space.FieldCount).Select(field => SquaredLength(field, Residuals(fit, field)))];
        var law = AtNodes(fit);
        for (var equation = 0; withEquations && equation < NodeWeights.Length; equation++)
        {
            var residual = law.Residual(equation);
            Vectors.Multiply(residual, NodeWeights[equation], residual);
            left[Vocabulary.Fields[equation]] += Vectors.Dot(residual, residual);
        }

        return left;
    }

    private LawAtPoints AtNodes(FieldFit fit) => new(Vocabulary, fit, Space.FactorsOf(fit.Fields), Space.ValuesOf);

    private double[] Residuals(FieldFit fit, int field)
    {
        var (readings, residuals) = (Space.Readings[field], Space.Observing[field].Times(fit.Fields[field]));
        Vectors.AddScaled(readings.Values, -1, residuals);
        for (var reading = 0; reading < readings.SensorOf.Length; reading++)
        {
            residuals[reading] += Sensors.ErrorAt(fit.SensorWeights, field, readings.SensorOf[reading], readings.Points[^1][reading]);
        }

        return residuals;
    }

    /// <summary>The products of some differences from a field's readings with their neighbours', in units of χ².</summary>
    private double Likeness(int field, double[] differences)
    {
        var (readings, sum) = (Space.Readings[field], 0.0);
        for (var reading = 0; reading < readings.Count; reading++)
        {
            var other = readings.Neighbours[reading];
            sum += other < 0 ? 0
                : differences[reading] * differences[other] * Math.Sqrt(readings.Weights[reading] * readings.Weights[other]);
        }

        return sum / (Levels.Noise[field] * Levels.Noise[field]);
    }

    private FieldFit Judge(FieldFit fit, double occam, double[][][] draws)
    {
        var (left, law) = (Left(fit, true), AtNodes(fit));

        // The smooth part of the noise went into the fit, which makes neighbouring residuals unlike by a known amount.
        var pattern =
            draws.Select((own, field) => Likeness(field, Residuals(fit, field)) + own.Average(draw => Likeness(field, draw))).Sum();
        var variance = Math.Max(left.Sum() / Count, Math.Pow(ErrorLevels.LeastNoise / Levels.Noise.Max(), 2));
        var fields = Vocabulary.Fields[..NodeWeights.Length];
        return fit with
        {
            Deviance = fit.Cost + occam
                + Space.Readings.Select((readings, field) => 2 * readings.Count * Math.Log(Levels.Noise[field])).Sum(),
            Excess = pattern > ClearPattern * variance * Math.Sqrt(Count) ? pattern : 0,
            Freedom = [.. draws.Select((own, field) => own.Average(draw => SquaredLength(field, draw)))],
            Offsets = Sensors.OffsetSize(fit.SensorWeights),
            Unexplained = Array.ConvertAll(fields, field => Levels.Noise[field] * Math.Sqrt(left[field] / Space.Readings[field].Count)),
            Dipping = law.Dipping(),
            IsWellPosed = [.. Enumerable.Range(0, fields.Length).Select(law.IsWellPosed)],
        };
    }
}
