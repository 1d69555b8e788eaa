namespace GpIdent.Plugins.Forms;

/// <summary>What a field's noise gives to its projection on each row, which is where the form meets the noise model.</summary>
internal sealed class RowVariances
{
    private readonly TestFunctions[] tests;
    private readonly RowSet rows;

    /// <param name="tests">The test functions.</param>
    /// <param name="rows">Those in use.</param>
    /// <param name="field">The field's name.</param>
    /// <param name="model">Its noise.</param>
    /// <param name="samples">Holds the smoothed field, unless the noise is even.</param>
    public RowVariances(TestFunctions[] tests, RowSet rows, string field, NoiseModel model, SampledFactors samples)
    {
        (this.tests, this.rows, Model) = (tests, rows, model);
        var values = model.IsEven ? [] : samples[new Factor(field)];
        OfField = Of(tests[^1].Integrals(rows.Counts[^1]), isRelative: true);
        Deviations = model.IsEven ? [] : [.. samples.Indices().Select((point, at) => Math.Sqrt(model.Size(values[at], point)))];
        Concentration = model.IsEven ? 1 : Math.Max(1, WhereItChanges(values, samples.Shape[^1]));
    }

    public NoiseModel Model { get; }

    /// <summary>The variance in each row, were the noise of one size.</summary>
    public double[] OfField { get; }

    /// <summary>The noise's size at each sample, over its mean. Empty if it is even.</summary>
    public double[] Deviations { get; }

    /// <summary>
    /// How much larger the variance is where the field changes than on average. All terms draw on those places,
    /// so rows that were weighted by the average would make too much of every term's gain.
    /// </summary>
    public double Concentration { get; }

    /// <summary>The variance in each row of the field summed against other functions of time, one for each test.</summary>
    public double[] Against(AxisMatrix inTime) => Array.ConvertAll(Of(inTime, isRelative: false), variance => variance * Concentration);

    /// <summary>The variance that a part gives to sums against some functions along an axis, over what white noise would.</summary>
    public static double[] Shares(NoisePart part, int axis, AxisMatrix functions, bool isPeriodic) =>
        [.. Enumerable.Range(0, functions.Rows).Select(test => part.Along(axis).IsEmpty
            ? 1 : part.Passed(axis, functions[test], isPeriodic) / Vectors.Dot(functions[test], functions[test]))];

    private double[] Of(AxisMatrix inTime, bool isRelative)
    {
        var variances = new double[rows.Count];
        foreach (var part in Model.Parts)
        {
            var product = Array.ConvertAll(rows.Indices[^1], test => isRelative ? 1 : Vectors.Dot(inTime[test], inTime[test]));
            for (var axis = 0; axis < tests.Length && !part.IsWhite; axis++)
            {
                var functions = axis == tests.Length - 1 ? inTime : tests[axis].Integrals(rows.Counts[axis]);
                var shares = Shares(part, axis, functions, tests[axis].IsPeriodic);
                Vectors.Multiply(product, Array.ConvertAll(rows.Indices[axis], test => shares[test]), product);
            }

            Vectors.AddScaled(product, part.Variance, variances);
        }

        return variances;
    }

    private double WhereItChanges(double[] values, int times)
    {
        double sum = 0, total = double.Epsilon;
        for (var point = 1; point < values.Length; point++)
        {
            var change = point % times == 0 ? 0 : Math.Pow(values[point] - values[point - 1], 2);
            (sum, total) = (sum + (change * Deviations[point] * Deviations[point]), total + change);
        }

        return sum / total;
    }
}
