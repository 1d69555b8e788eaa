namespace GpIdent.Plugins.Forms;

/// <summary>
/// How much of an error that each point in space keeps for all time, an offset or a gain, a linearised model sends into each row.
/// </summary>
/// <remarks>
/// The error is a white function of space times a known one of space and time, its carrier. So the sums over time are taken first,
/// and what is left is a function of space for each test in time, which <see cref="RowNoise"/>'s reasoning then applies to.
/// </remarks>
internal sealed class LineNoise
{
    private const int SampledLines = 192;

    private readonly RowSet rows;
    private readonly SampledFactors samples;
    private readonly RowSymbols symbols;
    private readonly Func<int, AxisMatrix> timeTests;
    private readonly double[] carrier;
    private readonly string field;

    /// <param name="tests">The test functions.</param>
    /// <param name="rows">Those in use.</param>
    /// <param name="samples">The factors, at enough times to be summed against the tests.</param>
    /// <param name="symbols">What each derivative does to each row.</param>
    /// <param name="field">The field that has the error.</param>
    /// <param name="carrier">The error's standard deviation, with its sign, given the field's value.</param>
    public LineNoise(
        TestFunctions[] tests, RowSet rows, SampledFactors samples, RowSymbols symbols, string field, Func<double, double> carrier)
    {
        (this.rows, this.samples, this.symbols, this.field) = (rows, samples, symbols, field);
        this.carrier = Array.ConvertAll(samples[new Factor(field)], carrier.Invoke);
        AxisMatrix[] byOrder = [.. Enumerable.Range(0, 3).Select(order => samples.Tests(tests[^1], rows.Counts[^1], order))];
        timeTests = order => byOrder[Math.Min(order, 2)];
    }

    private int Places => samples.Count / samples.Shape[^1];

    /// <summary>The errors of a field's noise model that are of this kind, as their carriers.</summary>
    public static IEnumerable<Func<double, double>> Carriers(NoiseModel model)
    {
        if (model.Offsets > 0)
        {
            yield return _ => model.Offsets;
        }

        if (model.Gains > 0)
        {
            yield return value => model.Gains * (value - model.GainPivot);
        }
    }

    /// <summary>
    /// For each test in time, the variance that such errors give to the field's projection on any row that has this test.
    /// </summary>
    public static double[] InRows(NoiseModel model, Field field, AxisMatrix tests)
    {
        var variances = new double[tests.Rows];
        foreach (var carrier in Carriers(model))
        {
            var lines = LineSample.Take(field.Values.Span, [field.Values.Length / tests.Columns, tests.Columns], 1, SampledLines);
            foreach (var carried in lines.Select(line => Array.ConvertAll(line, carrier.Invoke)))
            {
                for (var test = 0; test < tests.Rows; test++)
                {
                    variances[test] += Math.Pow(Vectors.Dot(tests[test], carried), 2) / lines.Length;
                }
            }
        }

        return variances;
    }

    /// <summary>Adds a bound on the error's covariance to each row's variance.</summary>
    public void AddVariance(Factor leftSide, Dictionary<Factor, double[]> sensitivities, Span<double> variance)
    {
        var (sums, own) = (SumsOverTime(leftSide, sensitivities), new double[rows.Count]);
        foreach (var (factor, byTest) in sums)
        {
            foreach (var (other, otherByTest) in sums.Where(other => Interfere(factor, other.Key)))
            {
                double[] overlaps = [.. Enumerable.Range(0, rows.Counts[^1]).Select(test =>
                    Vectors.Dot(byTest.AsSpan(test * Places, Places), otherByTest.AsSpan(test * Places, Places)) / Places)];
                var (first, second) = (symbols.InSpace(factor).Values, symbols.InSpace(other).Values);
                for (var row = 0; row < own.Length; row++)
                {
                    own[row] += first[row] * second[row] * overlaps[rows.Indices[^1][row]];
                }
            }
        }

        AddBound(own, variance);
    }

    /// <summary>
    /// Adds to each factor's pull half the derivative, by the sensitivity to it, of the rows' variances summed with some precisions.
    /// </summary>
    public void AddPulls(
        Factor leftSide, Dictionary<Factor, double[]> sensitivities, double[] precisions, Dictionary<Factor, double[]> pulls)
    {
        var sums = SumsOverTime(leftSide, sensitivities);
        foreach (var factor in sensitivities.Keys.Where(sums.ContainsKey))
        {
            var total = new double[rows.Counts[^1] * Places];
            foreach (var (other, byTest) in sums.Where(other => Interfere(factor, other.Key)))
            {
                var (first, second, shares) = (symbols.InSpace(factor).Values, symbols.InSpace(other).Values, new double[rows.Counts[^1]]);
                for (var row = 0; row < rows.Count; row++)
                {
                    shares[rows.Indices[^1][row]] += precisions[row] * first[row] * second[row];
                }

                for (var test = 0; test < shares.Length; test++)
                {
                    Vectors.AddScaled(byTest.AsSpan(test * Places, Places), shares[test], total.AsSpan(test * Places));
                }
            }

            var (tests, scale) = InTime(factor);
            var pull = MatrixProduct.Of(new MatrixView(total, tests.Rows, Places).Transposed, tests.View);
            Vectors.Multiply(pull, carrier, pull);
            Vectors.AddScaled(pull, scale / Places, pulls[factor]);
        }
    }

    // For each factor of the field, what the error adds at each place to the residual's sum against each test in time.
    private Dictionary<Factor, double[]> SumsOverTime(Factor leftSide, Dictionary<Factor, double[]> sensitivities) => sensitivities
        .Append(new(leftSide, [.. Enumerable.Repeat(-1.0, carrier.Length)])).Where(entry => entry.Key.Field == field)
        .ToDictionary(entry => entry.Key, entry =>
        {
            var (product, (tests, scale)) = (new double[carrier.Length], InTime(entry.Key));
            Vectors.Multiply(carrier, entry.Value, product);
            var byTest = MatrixProduct.Of(tests.View, new MatrixView(product, Places, samples.Shape[^1]).Transposed);
            Vectors.Scale(byTest, scale);
            return byTest;
        });

    // A derivative in time moves onto the test.
    private (AxisMatrix Tests, double Scale) InTime(Factor factor)
    {
        var order = factor.OrderAlong(samples.Grid.Time);
        return (timeTests(order), samples.Spacing(^1) * (order % 2 == 0 ? 1 : -1));
    }

    private bool Interfere(Factor factor, Factor other) => symbols.InSpace(factor).Parity == symbols.InSpace(other).Parity;

    // Rows that share their test in space may share one random number. Errors v of rank one have a covariance below diag(|v|·Σ|v|).
    private void AddBound(double[] own, Span<double> variance)
    {
        var deviations = Array.ConvertAll(own, each => Math.Sqrt(Math.Max(each, 0)));
        for (int first = 0, end = 0; first < own.Length; first = end)
        {
            double sum = 0;
            for (; end < own.Length && (end == first || rows.Indices[^1][end] > rows.Indices[^1][end - 1]); end++)
            {
                sum += deviations[end];
            }

            Vectors.AddScaled(deviations.AsSpan(first, end - first), sum, variance[first..]);
        }
    }
}
