namespace GpIdent.Plugins.Forms;

/// <summary>
/// The covariance that noise in the data gives to weighted sums of the rows' residuals. Unlike
/// <see cref="RowNoise"/> it keeps the correlations between rows, which standard errors depend on.
/// </summary>
/// <remarks>
/// A weighted sum of rows is the residual summed against one function ψ. Its change with the noise at a point is the
/// adjoint of the linearised equation applied to ψ, and the covariance is the Gram matrix of those influences.
/// </remarks>
internal sealed class NoiseInfluence(TestFunctions[] tests, RowSet rows, SampledFactors samples, Dictionary<string, RowVariances> noise)
{
    private static readonly double[] CentralDifference = [4 / 5.0, -1 / 5.0, 4 / 105.0, -1 / 280.0];

    /// <summary>The covariance, row-major, of sums with each of some sets of row weights.</summary>
    public double[] Covariance(Factor leftSide, IReadOnlyList<FittedGroup> model, double[][] sums, RunContext context)
    {
        var last = tests.Length - 1;
        AxisMatrix[] synthesis = [.. tests.Select((along, axis) => samples.Tests(along, rows.Counts[axis]))];
        var (rate, sensitivities) = (samples.Tests(tests[last], rows.Counts[last], leftSide.Order), samples.Sensitivities(model));
        double[] Influence(string field, double[] amplitudes)
        {
            var (inSpace, shape) = (new double[Tensors.Size(rows.Counts)], (int[])rows.Counts.Clone());
            for (var row = 0; row < rows.Count; row++)
            {
                inSpace[rows.Place(row)] = amplitudes[row];
            }

            for (var axis = 0; axis < last; axis++)
            {
                inSpace = Tensors.Along(synthesis[axis].View.Transposed, inSpace, shape, axis);
            }

            var influence = field == leftSide.Field
                ? Tensors.Along(rate.View.Transposed, inSpace, [.. shape], last) : new double[samples.Count];
            Vectors.Scale(influence, leftSide.Order % 2 == 0 ? 1 : -1);
            SubtractRightSide(field, sensitivities, Tensors.Along(synthesis[last].View.Transposed, inSpace, shape, last), influence);
            return influence;
        }

        var cell = tests.Select((along, axis) => (double)along.Steps / samples.Shape[axis])
            .Aggregate((product, spacing) => product * spacing);
        var covariance = new double[sums.Length * sums.Length];
        foreach (var field in sensitivities.Keys.Select(factor => factor.Field).Append(leftSide.Field).Distinct())
        {
            // Each row is scaled by the noise at its own frequency, which leaves white noise of a known size at each point.
            var (deviations, sizes) = (Array.ConvertAll(noise[field].OfField, Math.Sqrt), noise[field].Deviations);
            var influences = context.Map(sums.Length, index => Times(Influence(field, Times(sums[index], deviations)), sizes));
            Vectors.AddScaled(DotProducts.Of(influences, influences, samples.Count), cell, covariance);
            foreach (var carrier in LineNoise.Carriers(noise[field].Model))
            {
                var carried = Array.ConvertAll(samples[new Factor(field)], carrier.Invoke);
                var overTime = context.Map(sums.Length, index =>
                    Times(Influence(field, sums[index]), carried).Chunk(samples.Shape[last]).Select(line => line.Sum()).ToArray());
                Vectors.AddScaled(DotProducts.Of(overTime, overTime, samples.Count / samples.Shape[last]), cell * samples.Spacing(last),
                    covariance);
            }
        }

        return covariance;
    }

    // No factors stand for ones.
    private static double[] Times(double[] values, double[] factors) =>
        factors.Length == 0 ? values : [.. values.Zip(factors, (value, factor) => value * factor)];

    private void SubtractRightSide(string field, Dictionary<Factor, double[]> sensitivities, double[] function, double[] influence)
    {
        var (current, next) = (new double[function.Length], new double[function.Length]);
        foreach (var (factor, sensitivity) in sensitivities.Where(entry => entry.Key.Field == field))
        {
            Vectors.Multiply(function, sensitivity, current);
            foreach (var axis in factor.Derivative)
            {
                Differentiate(current, samples.Grid.IndexOf(axis.ToString()), next);
                (current, next) = (next, current);
            }

            Vectors.AddScaled(current, factor.Order % 2 == 0 ? -1 : 1, influence);
        }
    }

    // Past an open end the function is zero, as the tests are.
    private void Differentiate(double[] source, int axis, double[] destination)
    {
        var (length, inner) = (samples.Shape[axis], Tensors.Size(samples.Shape.AsSpan((axis + 1)..)));
        var spacing = samples.Spacing(axis) * tests[axis].Axis.Step;
        Array.Clear(destination);
        for (var block = 0; block < source.Length; block += length * inner)
        {
            for (var reach = 1; reach <= Math.Min(CentralDifference.Length, length - 1); reach++)
            {
                var (weight, near, far) = (CentralDifference[reach - 1] / spacing, reach * inner, (length - reach) * inner);
                Vectors.AddScaled(source.AsSpan(block + near, far), weight, destination.AsSpan(block));
                Vectors.AddScaled(source.AsSpan(block, far), -weight, destination.AsSpan(block + near));
                if (tests[axis].IsPeriodic)
                {
                    Vectors.AddScaled(source.AsSpan(block, near), weight, destination.AsSpan(block + far));
                    Vectors.AddScaled(source.AsSpan(block + far, near), -weight, destination.AsSpan(block));
                }
            }
        }
    }
}
