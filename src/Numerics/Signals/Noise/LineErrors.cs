namespace GpIdent.Numerics;

/// <summary>
/// Finds errors that each point in space keeps for all time. A high difference across neighbouring points leaves them and the noise.
/// Regressed over time on the field's value, its level shows the offsets and its slope the gains.
/// </summary>
internal static class LineErrors
{
    private const int HighOrder = 10;
    private const int LowOrder = 6;
    private const int MostPlaces = 256;
    private const int Blocks = 8;
    private const double OutlierDeviations = 3.5;

    // Such errors are as large in a high difference as in a low one. What is left of a field falls with the order.
    private const double LeastFlatness = 0.6;

    // The median square of an estimate over its sampling variance, which is about 0.5 by chance.
    // Less will do for gains once the points are known to be miscalibrated.
    private const double Significant = 3, Likely = 1.2;

    // As a share of the field. Anything larger is a pattern of the field's own, which the grid does not resolve.
    private const double Largest = 0.25;

    // Gains leak into the offsets' estimate, by up to this share of their own error.
    private const double GainLeak = 0.3;

    public static NoiseModel AddTo(NoiseModel model, Grid grid, Field field, double spread)
    {
        var axis = Enumerable.Range(0, grid.Rank - 1).MaxBy(along => grid.Axes[along].Count);
        if (grid.Axes[axis].Count < 2 * HighOrder || grid.Time.Count < 2 * Blocks)
        {
            return model;
        }

        var high = Regress(grid, field, axis, HighOrder);
        var low = new Lazy<Line[]>(() => Regress(grid, field, axis, LowOrder));
        double Size(Func<Line, double> estimate, Func<Line, double> weight, double least, double significant = Significant)
        {
            var size = Typical(high, estimate, weight);
            var scores = high.Select(line => Math.Pow(estimate(line), 2) * weight(line) / (line.Variance + double.Epsilon)).Order()
                .ToArray();
            return size > least && scores[scores.Length / 2] > significant && size > LeastFlatness * Typical(low.Value, estimate, weight)
                ? size : 0;
        }

        var (times, faintest) = (grid.Time.Count, NoiseLearner.Negligible);
        var offsets = Size(line => line.Level, _ => times, faintest * spread);
        var gains = Size(line => line.Slope, line => line.Weight, faintest, offsets > 0 ? Likely : Significant);
        if (gains == 0)
        {
            return offsets > Largest * spread ? model : model with { Offsets = offsets };
        }

        var pivot = high.Sum(line => line.Weight * line.Slope * ((line.Slope * line.Value) - line.Level))
            / high.Sum(line => line.Weight * line.Slope * line.Slope);
        double Lever(Line line) => pivot - line.Value;
        offsets = Size(line => line.Level + (line.Slope * Lever(line)),
            line => 1 / ((1.0 / times) + (Lever(line) * Lever(line) / line.Weight)), spread * Math.Max(faintest, GainLeak * gains));

        // Without offsets the levels show the gains too, also where the field hardly changes. Too small a size does the more harm.
        double Information(Line line) => line.Weight + (times * Lever(line) * Lever(line));
        gains = offsets > 0 ? gains : Math.Max(gains,
            Typical(high, line => ((line.Weight * line.Slope) - (times * Lever(line) * line.Level)) / Information(line), Information));
        return offsets > Largest * spread || gains > Largest ? model : model with { Offsets = offsets, Gains = gains, GainPivot = pivot };
    }

    // The root mean square without the outliers, which a front leaves at a few places.
    private static double Typical(Line[] lines, Func<Line, double> estimate, Func<Line, double> weight)
    {
        var limit = OutlierDeviations * NoiseEstimate.RobustDeviation(Array.ConvertAll(lines, line => Math.Abs(estimate(line))));
        var kept = Array.FindAll(lines, line => Math.Abs(estimate(line)) <= limit);
        return Math.Sqrt(kept.Sum(line => weight(line) * Math.Pow(estimate(line), 2)) / kept.Sum(weight));
    }

    private static Line[] Regress(Grid grid, Field field, int axis, int order)
    {
        var (taps, times, stride) = (NoiseEstimate.Difference(order), grid.Time.Count, grid.Stride(axis));
        var (room, across, weight) = (grid.Axes[axis].Count - order, stride / times, taps.Sum(Math.Abs));
        var total = grid.PointCount / times / grid.Axes[axis].Count * room;
        var lines = new Line[Math.Min(total, MostPlaces)];
        for (var i = 0; i < lines.Length; i++)
        {
            var place = LineSample.Spread(i, lines.Length, total);
            var first = (place / (room * across) * grid.Axes[axis].Count * stride) + (place % (room * across) * times);
            var (difference, value) = (new double[times], new double[times]);
            for (var tap = 0; tap <= order; tap++)
            {
                var neighbour = field.Values.Span.Slice(first + (tap * stride), times);
                Vectors.AddScaled(neighbour, taps[tap], difference);
                Vectors.AddScaled(neighbour, Math.Abs(taps[tap]) / weight, value);
            }

            // The frames beside each stand in for its value, so that a spike cannot explain itself.
            lines[i] = Fit(difference[1..^1], [.. value.Zip(value.Skip(2), (before, after) => (before + after) / 2)]);
        }

        return lines;
    }

    // Sampling variances come from the means of long blocks, so they hold under noise that is correlated in time.
    private static Line Fit(double[] difference, double[] value)
    {
        var (level, mean, times) = (difference.Average(), value.Average(), value.Length);
        foreach (ref var each in value.AsSpan())
        {
            each -= mean;
        }

        var weight = Vectors.Dot(value, value) + double.Epsilon;
        var slope = Vectors.Dot(value, difference) / weight;
        Vectors.AddScaled(value, -slope, difference);
        var longRun = difference.Chunk((times + Blocks - 1) / Blocks).Sum(block => block.Length * Math.Pow(block.Average() - level, 2))
            / (Blocks - 2);
        return new(level, slope, mean, weight, longRun);
    }

    private sealed record Line(double Level, double Slope, double Value, double Weight, double Variance);
}
