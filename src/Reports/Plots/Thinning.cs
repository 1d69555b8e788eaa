namespace GpIdent.Reports;

/// <summary>Makes curves of a bounded size from series of any length, in ascending order of x.</summary>
internal static class Thinning
{
    /// <summary>A step this many times as long as the steps on both sides of it is a gap.</summary>
    private const double GapRatio = 4;

    /// <summary>Some of the points as they are.</summary>
    public static Curve Dots(string label, double[] x, double[] y, int most)
    {
        var kept = Sampling.Scatter(x.Length, most);
        return new(label, [.. kept.Select(i => x[i])], [.. kept.Select(i => y[i])]) { Marks = CurveMarks.Dots };
    }

    /// <summary>A line that breaks at gaps. A long series becomes its mean and range over short stretches, so nothing aliases.</summary>
    public static Curve Line(string label, double[] x, double[] y, int most)
    {
        if (x.Length <= 2 * most)
        {
            return Broken(label, x, y);
        }

        var stretches = Enumerable.Range(0, x.Length)
            .GroupBy(i => Math.Min(most - 1, (int)(most * (x[i] - x[0]) / (x[^1] - x[0])))).ToArray();
        double[] Each(double[] series, Func<IEnumerable<double>, double> summary) =>
            [.. stretches.Select(stretch => summary(stretch.Select(i => series[i])))];
        var middles = Each(x, Enumerable.Average);
        IReadOnlyList<double> Edge(Func<IEnumerable<double>, double> extreme) => Broken(label, middles, Each(y, extreme)).Y;
        return Broken(label, middles, Each(y, Enumerable.Average)) with { Band = (Edge(Enumerable.Min), Edge(Enumerable.Max)) };
    }

    private static Curve Broken(string label, double[] x, double[] y)
    {
        double StepTo(int i) => i > 0 && i < x.Length ? x[i] - x[i - 1] : 0;
        var points = new List<(double X, double Y)>();
        for (var i = 0; i < x.Length; i++)
        {
            // Among a few uneven sensors a wide step is no gap.
            if (x.Length > 4 * GapRatio && StepTo(i) > GapRatio * Math.Max(StepTo(i - 1), StepTo(i + 1)))
            {
                points.Add((x[i], double.NaN));
            }

            points.Add((x[i], y[i]));
        }

        return new(label, [.. points.Select(point => point.X)], [.. points.Select(point => point.Y)]);
    }
}
