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
    public LineNoise(TestFunctions[] tests, RowSet rows, SampledFactors samples, RowSymbols symbols, string field, Func<double, double> carrier)
    {
        (this.rows, this.samples, this.symbols, this.field) = (rows, samples, symbols, field);
        this.carrier = Array.ConvertAll(samples[new Factor(field)], carrier.Invoke);
        AxisMatrix[] byOrder = [.. Enumerable.Range(0, 3).Select(order => samples.Tests(tests[^1], rows.Counts[^1], order))];
        timeTests = order => byOrder[Math.Min(order, 2)];
    }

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

    /// <summary>Adds a bound on the error's covariance to each row's variance.</summary>
    public void AddVariance(Factor leftSide, Dictionary<Factor, double[]> sensitivities, Span<double> variance)
    {
        var (times, places) = (samples.Shape[^1], samples.Count / samples.Shape[^1]);
        var sums = new List<(Factor Factor, double[] ByTest)>();
        foreach (var (factor, sensitivity) in sensitivities.Append(new(leftSide, [])).Where(entry => entry.Key.Field == field))
        {
            double[] product = [.. carrier];
            if (sensitivity.Length > 0)
            {
                Vectors.Multiply(product, sensitivity, product);
            }

            // A derivative in time moves onto the test, and the left side stands across the equals sign.
            var order = factor.OrderAlong(samples.Grid.Time);
            var byTest = MatrixProduct.Of(timeTests(order).View, new MatrixView(product, places, times).Transposed);
            Vectors.Scale(byTest, samples.Spacing(^1) * (order % 2 == 0 ? 1 : -1) * (sensitivity.Length > 0 ? 1 : -1));
            sums.Add((factor, byTest));
        }

        var own = new double[rows.Count];
        foreach (var (factor, byTest) in sums)
        {
            foreach (var (other, otherByTest) in sums.Where(other => symbols.InSpace(factor).Parity == symbols.InSpace(other.Factor).Parity))
            {
                double[] overlaps = [.. Enumerable.Range(0, rows.Counts[^1]).Select(test =>
                    Vectors.Dot(byTest.AsSpan(test * places, places), otherByTest.AsSpan(test * places, places)) / places)];
                var (first, second) = (symbols.InSpace(factor).Values, symbols.InSpace(other).Values);
                for (var row = 0; row < own.Length; row++)
                {
                    own[row] += first[row] * second[row] * overlaps[rows.Indices[^1][row]];
                }
            }
        }

        AddBound(own, variance);
    }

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
