namespace GpIdent.Plugins.Forms;

/// <summary>How much of the data's noise a model, linearised, sends into each row through its right-hand side.</summary>
/// <remarks>
/// Noise in a factor reaches a row in proportion to the test function's matching derivative, times the root mean square
/// of the model's sensitivity to that factor. Two factors of one field interfere where their parities agree.
/// </remarks>
internal sealed class RowNoise
{
    private readonly SampledFactors samples;
    private readonly Dictionary<string, double> noise;
    private readonly Dictionary<Factor, Symbol> symbols;
    private readonly double[] window;

    public RowNoise(TestFunctions[] tests, RowSet rows, SampledFactors samples, Dictionary<string, double> noise)
    {
        (this.samples, this.noise) = (samples, noise);
        var gains = new Dictionary<(int Axis, int Order), double[]>();
        symbols = samples.Factors.ToDictionary(factor => factor, factor =>
        {
            var (values, parity) = (Enumerable.Repeat(1.0, rows.Count).ToArray(), 0);
            for (var axis = 0; axis < tests.Length; axis++)
            {
                var order = factor.OrderAlong(tests[axis].Axis);
                if (!gains.TryGetValue((axis, order), out var along))
                {
                    gains[(axis, order)] = along = tests[axis].Gains(rows.Counts[axis], order);
                }

                Vectors.Multiply(values, Array.ConvertAll(rows.Indices[axis], test => order % 4 < 2 ? along[test] : -along[test]), values);
                parity = (2 * parity) + (order % 2);
            }

            return new Symbol(values, parity);
        });

        // The tests in use cover an open axis unevenly, since they all vanish at its ends.
        window = [1];
        for (var axis = 0; axis < tests.Length; axis++)
        {
            var functions = tests[axis].At(rows.Counts[axis], [.. samples.Points[axis].Select(point => (double)point)]);
            var cover = new double[samples.Shape[axis]];
            foreach (var uses in rows.Indices[axis].CountBy(test => test))
            {
                Vectors.AddScaled(Array.ConvertAll(functions[uses.Key], value => value * value), uses.Value, cover);
            }

            var total = cover.Sum();
            window = [.. window.SelectMany(weight =>
                cover.Select(share => weight * (tests[axis].IsPeriodic ? 1.0 / cover.Length : share / total)))];
        }
    }

    /// <summary>Adds the variance of the right-hand side to each row's.</summary>
    public void AddVariance(IReadOnlyList<FittedGroup> model, Span<double> variance)
    {
        var sensitivities = samples.Sensitivities(model);
        var (windowed, product) = (new double[window.Length], new double[variance.Length]);
        foreach (var (factor, sensitivity) in sensitivities)
        {
            Vectors.Multiply(sensitivity, window, windowed);
            foreach (var other in sensitivities.Keys.Where(other => Interfere(factor, other)))
            {
                Vectors.Multiply(symbols[factor].Values, symbols[other].Values, product);
                var overlap = Vectors.Dot(windowed, sensitivities[other]);
                Vectors.AddScaled(product, noise[factor.Field] * noise[factor.Field] * overlap, variance);
            }
        }
    }

    /// <summary>
    /// For each of the model's columns, half the derivative by its weight of the rows' variances, summed with some precisions.
    /// </summary>
    public double[] VarianceSlope(IReadOnlyList<FittedGroup> model, double[] precisions)
    {
        var sensitivities = samples.Sensitivities(model);
        var product = new double[precisions.Length];
        var pulls = sensitivities.Keys.ToDictionary(factor => factor, factor =>
        {
            var pull = new double[window.Length];
            Vectors.Multiply(symbols[factor].Values, precisions, product);
            foreach (var other in sensitivities.Keys.Where(other => Interfere(factor, other)))
            {
                Vectors.AddScaled(
                    sensitivities[other], noise[factor.Field] * noise[factor.Field] * Vectors.Dot(product, symbols[other].Values), pull);
            }

            Vectors.Multiply(pull, window, pull);
            return pull;
        });
        var byTerm = model.Select(part => part.Group.Term).Distinct().ToDictionary(term => term, term =>
        {
            var total = new double[window.Length];
            for (var i = 0; i < term.Degree; i++)
            {
                Vectors.AddScaled(samples.TimesOthers(term, i, pulls[term.Factors[i]]), 1, total);
            }

            return total;
        });
        return [.. model.SelectMany(part => samples.Transform(part.Group, byTerm[part.Group.Term], toWeights: true))];
    }

    private bool Interfere(Factor factor, Factor other) => factor.Field == other.Field && symbols[factor].Parity == symbols[other].Parity;

    private sealed record Symbol(double[] Values, int Parity);
}
