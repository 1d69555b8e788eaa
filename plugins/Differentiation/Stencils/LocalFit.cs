namespace GpIdent.Plugins.Differentiation;

/// <summary>Least-squares polynomials through evenly spaced points. At full degree they give the finite differences.</summary>
internal static class LocalFit
{
    /// <summary>The weights that give a derivative of the fitted polynomial at one of the points, for a step of 1.</summary>
    public static double[] Weights(int points, int degree, int position, int order)
    {
        // Polynomials orthonormal on the points need no system solved, and their recurrence can be differentiated.
        var centre = (points - 1) / 2.0;
        var weights = new double[points];
        var (values, lastValues) = (new double[points], new double[points]);
        var (slopes, lastSlopes) = (new double[order + 1], new double[order + 1]);
        Array.Fill(values, slopes[0] = 1 / Math.Sqrt(points));
        for (var k = 0; ; k++)
        {
            for (var i = 0; i < points; i++)
            {
                weights[i] += slopes[order] * values[i];
            }

            if (k == degree)
            {
                return weights;
            }

            var (below, above) = (Link(k, points), Link(k + 1, points));
            for (var i = 0; i < points; i++)
            {
                lastValues[i] = (((i - centre) * values[i]) - (below * lastValues[i])) / above;
            }

            for (var m = 0; m <= order; m++)
            {
                lastSlopes[m] = (((position - centre) * slopes[m]) + (m > 0 ? m * slopes[m - 1] : 0) - (below * lastSlopes[m])) / above;
            }

            (values, lastValues, slopes, lastSlopes) = (lastValues, values, lastSlopes, slopes);
        }
    }

    private static double Link(double k, double points) =>
        k == 0 ? 0 : k / 2 * Math.Sqrt(((points * points) - (k * k)) / ((4 * k * k) - 1));
}
