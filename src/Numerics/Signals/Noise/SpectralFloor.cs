namespace GpIdent.Numerics;

/// <summary>
/// Finds correlated noise as the floor of a field's spectrum. The signal fills only some cells, and can only add to them. The others
/// show the noise's spectrum along each axis, which carries it under the signal, where the rows will meet it.
/// </summary>
/// <remarks>
/// The floor is white noise plus one part that was blurred by a Gaussian and passed through a first-order lag along each axis.
/// Its parameters are the logarithms of the two powers at frequency zero, then each axis' blur and the logarithm of 1 + its lag.
/// </remarks>
internal sealed class SpectralFloor
{
    // In cells, and as a share of the axis. Anything smoother could as well be signal.
    private const double WidestBlur = 3, LongestLag = 30, WidestShare = 0.1;

    // How far, in its logarithm, a cell may miss the floor because the floor's shape is only approximate.
    private const double Tolerance = 0.15;

    // The taper makes about this many neighbouring frequencies of an axis share their noise.
    private const double SharedFrequencies = 2.3;

    // A cell within this many standard errors lies on the floor.
    private const double OnFloor = 2.5;

    // Correlation is believed where it explains this share of the spectrum that white noise does not, and as much of the whole.
    private const double LeastExplained = 0.6, LeastArea = 0.1;

    private const double FaintCorrelation = 1e-4;
    private const int SamplesPerBand = 3;

    private readonly BandPowers spectrum;
    private readonly double[] areas, logPowers, errors;
    private readonly double least;

    private SpectralFloor(BandPowers spectrum, double spread)
    {
        (this.spectrum, least) = (spectrum, Math.Pow(NoiseLearner.Negligible * spread, 2));
        areas = spectrum.Outer((axis, band) => (double)band.Count / spectrum.Bands[axis].Sum(each => each.Count));
        var counts = spectrum.Outer((_, band) => Math.Max(band.Count / SharedFrequencies, 1));

        // The logarithm of a mean of n squares falls short by 1/n, and has the variance 2/n.
        logPowers = [.. spectrum.Powers.Zip(counts, (power, count) => Math.Log((power * Math.Exp(1 / count)) + least))];
        errors = Array.ConvertAll(counts, count => Math.Sqrt((2 / count) + (Tolerance * Tolerance)));
    }

    private int Rank => spectrum.Lengths.Length;

    /// <summary>The white and the correlated part, or null if white noise is as good an account.</summary>
    public static NoisePart[]? Fit(BandPowers spectrum, double spread)
    {
        var floor = new SpectralFloor(spectrum, spread);
        var (lowest, none) = (floor.logPowers[^1], new double[2 * floor.Rank]);
        var white = floor.Descend([lowest, double.NegativeInfinity, .. none], 1);

        // Correlation shows at the slow end of an axis while the others are fast, or else only near the slow corner.
        double[] Start(Func<int, bool> isAlong, double blur, double lag, double power) =>
            [lowest - 1, power, .. Enumerable.Range(0, floor.Rank).SelectMany(axis => isAlong(axis) ? (double[])[blur, lag] : [0, 0])];
        var typical = floor.logPowers.Order().ElementAt(floor.logPowers.Length * 2 / 3);
        double[][] starts = [Start(axis => axis == floor.Rank - 1, 0.3, 1, typical),
            Start(axis => axis < floor.Rank - 1, 0.5, 0.5, typical),
            Start(_ => true, 1.2, 0, typical)];
        var best = starts.Select(start => floor.Descend(start, start.Length)).MinBy(floor.Loss)!;
        return floor.IsBelieved(white, best) && floor.Parts(best) is var parts && parts[1].Variance < spread * spread ? parts : null;
    }

    private static double Shape(double angle, double blur, double logLag) =>
        Math.Exp(-Math.Pow(blur * angle, 2)) / (1 + Math.Pow(2 * (Math.Exp(logLag) - 1) * Math.Sin(angle / 2), 2));

    private bool IsBelieved(double[] white, double[] coloured)
    {
        var (before, after) = (Misses(white), Misses(coloured));
        double unexplained = 0, explained = 0;
        for (var cell = 0; cell < areas.Length; cell++)
        {
            unexplained += Math.Abs(before[cell]) > OnFloor ? areas[cell] : 0;
            explained += Math.Abs(before[cell]) > OnFloor && Math.Abs(after[cell]) <= OnFloor ? areas[cell] : 0;
        }

        return explained > Math.Max(LeastExplained * unexplained, LeastArea);
    }

    // By how many standard errors each cell stands above a floor.
    private double[] Misses(double[] floor)
    {
        var (white, coloured) = (Math.Exp(floor[0]) + least, Math.Exp(floor[1]));
        var cells = spectrum.Outer((axis, band) =>
        {
            double sum = 0;
            for (var sample = 0.5; sample < SamplesPerBand; sample++)
            {
                var frequency = band.Start - 0.5 + (band.Count * sample / SamplesPerBand);
                sum += Shape(Math.PI * frequency / spectrum.Lengths[axis], floor[2 + (2 * axis)], floor[3 + (2 * axis)]);
            }

            return sum / SamplesPerBand;
        });
        for (var cell = 0; cell < cells.Length; cell++)
        {
            cells[cell] = (logPowers[cell] - Math.Log(white + (coloured * cells[cell]))) / errors[cell];
        }

        return cells;
    }

    // Nothing can lie far below the floor. Whatever lies far above it is signal, and costs the same however far.
    private double Loss(double[] floor)
    {
        double loss = 0;
        foreach (var miss in Misses(floor))
        {
            loss += miss < 0 ? miss * miss : miss * miss / (1 + (miss * miss / (OnFloor * OnFloor)));
        }

        return loss;
    }

    // A compass search over the first parameters, which repeats each sweep's whole move to follow a valley.
    private double[] Descend(double[] start, int free)
    {
        var (best, leastLoss) = (start, Loss(start));
        bool Try(Func<int, double> change)
        {
            double[] trial = [.. best.Select((value, index) => index < free ? Limit(index, value + change(index)) : value)];
            var loss = Loss(trial);
            var isBetter = loss < leastLoss - 0.05;
            (best, leastLoss) = isBetter ? (trial, loss) : (best, leastLoss);
            return isBetter;
        }

        for (var step = 1.0; step > 0.05;)
        {
            var before = best;
            foreach (var moved in Enumerable.Range(0, free))
            {
                var size = moved < 2 ? step : step / 4;
                _ = Try(index => index == moved ? size : 0) || Try(index => index == moved ? -size : 0);
            }

            var after = best;
            step /= after == before ? 2 : 1;
            while (after != before && Try(index => after[index] - before[index]))
            {
            }
        }

        return best;
    }

    private double Limit(int index, double value) => index < 2 ? value : Math.Clamp(value, 0, index % 2 == 0
        ? Math.Min(WidestBlur, WidestShare * spectrum.Lengths[(index / 2) - 1])
        : Math.Log(1 + Math.Min(LongestLag, WidestShare * spectrum.Lengths[(index / 2) - 1])));

    private NoisePart[] Parts(double[] floor)
    {
        var (variance, correlations) = (Math.Exp(floor[1]), new ReadOnlyMemory<double>[Rank]);
        for (var axis = 0; axis < Rank; axis++)
        {
            var samples = 2 * spectrum.Lengths[axis];
            double[] shape =
                [.. Enumerable.Range(0, samples)
                    .Select(i => Shape(Math.PI * (i + 0.5) / samples, floor[2 + (2 * axis)], floor[3 + (2 * axis)]))];
            var total = shape.Sum();
            variance *= total / samples;
            correlations[axis] = Enumerable.Range(1, samples / 2)
                .Select(distance => shape.Select((power, i) => power * double.CosPi(distance * (i + 0.5) / samples)).Sum() / total)
                .TakeWhile(correlation => correlation > FaintCorrelation).ToArray();
        }

        return [new(Math.Exp(floor[0]), []), new(variance, correlations)];
    }
}
