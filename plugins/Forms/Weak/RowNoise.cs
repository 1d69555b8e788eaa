namespace GpIdent.Plugins.Forms;

/// <summary>How much of the data's noise a model, linearised, sends into each row through its right-hand side.</summary>
/// <remarks>
/// Noise in a factor reaches a row in proportion to the test function's matching derivative, times the root mean square
/// of the model's sensitivity to that factor. Two factors of one field interfere where their parities agree.
/// </remarks>
internal sealed class RowNoise
{
    // The two sides' noise never cancels wholly, since the sensitivities are not even and the rows not pure waves.
    private const double ShareOfInterference = 0.9;

    // Points per axis at which a model is linearised, by the grid's rank from 2.
    private static readonly int[] Places = [40, 12, 6];

    private readonly SampledFactors samples;
    private readonly SampledFactors? atAllTimes;
    private readonly Dictionary<string, RowVariances> noise;
    private readonly RowSymbols symbols;
    private readonly LineNoise[] lineErrors;
    private readonly double[] window;

    public RowNoise(TestFunctions[] tests, RowSet rows, SampledFactors fine, Dictionary<string, RowVariances> noise)
    {
        (samples, this.noise, symbols) = (fine.Thinned(Places[tests.Length - 2]), noise, new(tests, rows));
        var carriers = noise.SelectMany(entry => LineNoise.Carriers(entry.Value.Model), (entry, carrier) => (entry.Key, carrier)).ToArray();
        atAllTimes = carriers.Length > 0 ? fine.Thinned(Places[tests.Length - 2], keepsTimes: true) : null;
        lineErrors = Array.ConvertAll(carriers, error => new LineNoise(tests, rows, atAllTimes!, symbols, error.Key, error.carrier));

        // The tests in use cover an open axis unevenly, since they all vanish at its ends.
        window = [1];
        for (var axis = 0; axis < tests.Length; axis++)
        {
            var functions = samples.Tests(tests[axis], rows.Counts[axis]);
            var cover = new double[samples.Shape[axis]];
            foreach (var uses in rows.Indices[axis].CountBy(test => test))
            {
                Vectors.AddScaled(Array.ConvertAll(functions[uses.Key].ToArray(), value => value * value), uses.Value, cover);
            }

            var total = cover.Sum();
            window = [.. window.SelectMany(weight =>
                cover.Select(share => weight * (tests[axis].IsPeriodic ? 1.0 / cover.Length : share / total)))];
        }
    }

    /// <summary>Adds the variance of the right-hand side, and all that offsets and gains give, to each row's.</summary>
    public void AddVariance(Factor leftSide, IReadOnlyList<FittedGroup> model, Span<double> variance)
    {
        if (atAllTimes?.Sensitivities(model) is { } overTime)
        {
            foreach (var error in lineErrors)
            {
                error.AddVariance(leftSide, overTime, variance);
            }
        }

        var sensitivities = samples.Sensitivities(model);
        var (windowed, product) = (new double[window.Length], new double[variance.Length]);
        foreach (var (factor, sensitivity) in sensitivities)
        {
            Vectors.Multiply(sensitivity, window, windowed);
            foreach (var other in sensitivities.Keys.Where(other => Interfere(factor, other)))
            {
                Vectors.Multiply(symbols[factor].Values, symbols[other].Values, product);
                Vectors.Multiply(product, noise[factor.Field].OfField, product);
                Vectors.AddScaled(product, noise[factor.Field].Concentration * Vectors.Dot(windowed, sensitivities[other]), variance);
            }

            if (Echoes(leftSide, factor))
            {
                Vectors.Multiply(symbols[factor].Values, symbols[leftSide].Values, product);
                Vectors.Multiply(product, noise[factor.Field].OfField, product);
                Vectors.AddScaled(product, -2 * ShareOfInterference * noise[factor.Field].Concentration * windowed.Sum(), variance);
            }
        }
    }

    /// <summary>
    /// For each of the model's columns, half the derivative by its weight of the rows' variances, summed with some precisions.
    /// </summary>
    public double[] VarianceSlope(Factor leftSide, IReadOnlyList<FittedGroup> model, double[] precisions)
    {
        var sensitivities = samples.Sensitivities(model);
        var product = new double[precisions.Length];
        var pulls = sensitivities.Keys.ToDictionary(factor => factor, factor =>
        {
            var pull = new double[window.Length];
            Vectors.Multiply(symbols[factor].Values, precisions, product);
            Vectors.Multiply(product, noise[factor.Field].OfField, product);
            foreach (var other in sensitivities.Keys.Where(other => Interfere(factor, other)))
            {
                Vectors.AddScaled(sensitivities[other], Vectors.Dot(product, symbols[other].Values), pull);
            }

            if (Echoes(leftSide, factor))
            {
                var echo = ShareOfInterference * Vectors.Dot(product, symbols[leftSide].Values);
                pull = Array.ConvertAll(pull, each => each - echo);
            }

            Vectors.Multiply(pull, window, pull);
            return pull;
        });
        return ByWeight(samples, model, pulls);
    }

    /// <summary>The same for offsets and gains, or null if there are none.</summary>
    public double[]? LineVarianceSlope(Factor leftSide, IReadOnlyList<FittedGroup> model, double[] precisions)
    {
        if (atAllTimes?.Sensitivities(model) is not { } sensitivities)
        {
            return null;
        }

        var pulls = sensitivities.Keys.ToDictionary(factor => factor, _ => new double[atAllTimes.Count]);
        foreach (var error in lineErrors)
        {
            error.AddPulls(leftSide, sensitivities, precisions, pulls);
        }

        return ByWeight(atAllTimes, model, pulls);
    }

    // The chain rule, from derivatives by the sensitivity to each factor to those by each weight.
    private static double[] ByWeight(SampledFactors samples, IReadOnlyList<FittedGroup> model, Dictionary<Factor, double[]> pulls)
    {
        var byTerm = model.Select(part => part.Group.Term).Distinct().ToDictionary(term => term, term =>
        {
            var total = new double[samples.Count];
            for (var i = 0; i < term.Factors.Count; i++)
            {
                Vectors.AddScaled(samples.TimesPartial(term, i, pulls[term.Factors[i]]), 1, total);
            }

            return total;
        });
        return [.. model.SelectMany(part => samples.Transform(part.Group, byTerm[part.Group.Term], toWeights: true))];
    }

    // A factor such as u_xxt beside u_t has the left side's own noise, at every frequency.
    private bool Echoes(Factor leftSide, Factor factor) =>
        Interfere(leftSide, factor) && factor.OrderAlong(samples.Grid.Time) == leftSide.OrderAlong(samples.Grid.Time);

    private bool Interfere(Factor factor, Factor other) => factor.Field == other.Field && symbols[factor].Parity == symbols[other].Parity;
}
