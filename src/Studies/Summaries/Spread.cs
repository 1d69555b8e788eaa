using GpIdent.Reports;

namespace GpIdent.Studies;

/// <summary>A figure over several seeds: its middle and its range.</summary>
internal sealed record Spread(double Middle, double Low, double High)
{
    /// <summary>The median, least and greatest of the values that are known, or null if none is.</summary>
    public static Spread? Of(IEnumerable<double?> values)
    {
        double[] sorted = [.. values.OfType<double>().Order()];
        return sorted.Length == 0 ? null : new((sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2, sorted[0], sorted[^1]);
    }

    /// <summary>A rate in percent, with Wilson's interval of one standard error, which keeps a width at 0 and 100%.</summary>
    public static Spread? OfRate(int hits, int trials)
    {
        if (trials == 0)
        {
            return null;
        }

        var (centre, reach) = ((hits + 0.5) / (trials + 1), Math.Sqrt(((double)hits * (trials - hits) / trials) + 0.25) / (trials + 1));
        return new(100.0 * hits / trials, 100 * Math.Max(0, centre - reach), 100 * Math.Min(1, centre + reach));
    }

    public override string ToString()
    {
        var (middle, low, high) = (Numbers.Short(Middle, 3), Numbers.Short(Low, 3), Numbers.Short(High, 3));
        return low == high ? middle : $"{middle} ({low}–{high})";
    }
}
