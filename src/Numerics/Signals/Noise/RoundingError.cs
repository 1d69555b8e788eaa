namespace GpIdent.Numerics;

/// <summary>Finds values that were rounded to a step which is not small beside their noise.</summary>
internal static class RoundingError
{
    private const int Samples = 4000;
    private const int FewestLevels = 4;
    private const int Lines = 64;

    // Half the error is taken to be independent, and half to stay alike over this share of a run of equal values.
    private const double AlikeShare = 0.6;

    // As a share of the axis. A longer run is a place where nothing happens, which no term draws on.
    private const double LongestRun = 0.25;

    // In steps. Single precision and printed decimals move a value a little off its level.
    private const double OffLevel = 0.02;
    private const double LeastShareOnLevels = 0.98;

    // In steps. Other noise of this size makes the rounding errors independent, so that they need no model of their own.
    private const double Dither = 0.4;

    /// <summary>The error of the rounding, or null if there is none to speak of.</summary>
    /// <param name="grid">The field's grid.</param>
    /// <param name="field">The field.</param>
    /// <param name="level">The noise that high differences show.</param>
    public static NoiseModel? Of(Grid grid, Field field, double level)
    {
        var count = Math.Min(Samples, grid.PointCount);
        var values = new double[count];
        for (var sample = 0; sample < count; sample++)
        {
            values[sample] = field.Values.Span[LineSample.Spread(sample, count, grid.PointCount)];
        }

        Array.Sort(values);
        double[] gaps = [.. values.Zip(values.Skip(1), (low, high) => high - low).Where(gap => gap > 0).Order()];
        if (gaps.Length < FewestLevels - 1 || gaps.Length > count / 4)
        {
            return null;
        }

        var (step, origin) = (gaps[gaps.Length / 2], values[count / 2]);
        var onLevels = values.Count(value => Math.Abs(Math.IEEERemainder(value - origin, step)) < OffLevel * step);
        if (onLevels < LeastShareOnLevels * count || level > Dither * step)
        {
            return null;
        }

        var variance = step * step / 12;
        ReadOnlyMemory<double>[] correlations = [.. Enumerable.Range(0, grid.Rank).Select(axis => Correlation(grid, field, axis))];
        return new([new(Math.Max(level * level, variance) - (variance / 2), []), new(variance / 2, correlations)]) { Step = step };
    }

    // The error stays alike over a part of each run of equal values, which gives it a correlation that falls straight to zero.
    private static double[] Correlation(Grid grid, Field field, int axis)
    {
        var reaches = new List<(int Points, double Reach)>();
        foreach (var line in LineSample.Take(field.Values.Span, grid.Shape(), axis, Lines))
        {
            for (int first = 0, end = 1; first < line.Length; first = end++)
            {
                while (end < line.Length && line[end] == line[first])
                {
                    end++;
                }

                reaches.Add((end - first, AlikeShare * Math.Min(end - first, LongestRun * line.Length)));
            }
        }

        double points = reaches.Sum(run => run.Points);
        return [.. Enumerable.Range(1, (int)reaches.Max(run => run.Reach))
            .Select(distance => reaches.Sum(run => run.Points * Math.Max(1 - (distance / run.Reach), 0)) / points)];
    }
}
