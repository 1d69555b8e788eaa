using System.Numerics;
using System.Runtime.CompilerServices;

namespace GpIdent.Data;

/// <summary>Finds the values that stand for "not measured".</summary>
internal static class MissingValues
{
    /// <summary>Turns infinities and markers such as -9999 into NaN.</summary>
    /// <returns>The ascending indices of all missing values, and the marker if there was one.</returns>
    public static (int[] Indices, double? Marker) Mark(double[] values)
    {
        var (lowest, highest) = Range(values);
        if (double.IsFinite(lowest) && double.IsFinite(highest) && !IsMarker(lowest) && !IsMarker(highest))
        {
            return ([], null);
        }

        var marker = FindMarker(values);
        var indices = new List<int>();
        for (var i = 0; i < values.Length; i++)
        {
            if (!double.IsFinite(values[i]) || values[i] == marker)
            {
                values[i] = double.NaN;
                indices.Add(i);
            }
        }

        return ([.. indices], marker);
    }

    /// <summary>The least and the greatest value. Both are NaN if any value is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (double Lowest, double Highest) Range(ReadOnlySpan<double> values)
    {
        var (lows, highs, i) = (new Vector<double>(double.PositiveInfinity), new Vector<double>(double.NegativeInfinity), 0);
        for (; i + Vector<double>.Count <= values.Length; i += Vector<double>.Count)
        {
            var next = new Vector<double>(values[i..]);
            (lows, highs) = (Vector.Min(lows, next), Vector.Max(highs, next));
        }

        var (lowest, highest) = (lows[0], highs[0]);
        for (var lane = 1; lane < Vector<double>.Count; lane++)
        {
            (lowest, highest) = (Math.Min(lowest, lows[lane]), Math.Max(highest, highs[lane]));
        }

        for (; i < values.Length; i++)
        {
            (lowest, highest) = (Math.Min(lowest, values[i]), Math.Max(highest, values[i]));
        }

        return (lowest, highest);
    }

    private static bool IsMarker(double value) =>
        Math.Abs(value) is 999 or 9999 or 99_999 or 999_999 or 999.9 or 9999.9 or 999.25 or 32_767 or 32_768 or 65_535
            or (>= 1e20 and <= double.MaxValue);

    /// <summary>A customary marker counts only if it is the extreme value and lies ten ranges from all others.</summary>
    private static double? FindMarker(double[] values)
    {
        var (lowest, highest) = RangeWithout(values, double.NaN);
        foreach (var extreme in new[] { lowest, highest }.Where(IsMarker))
        {
            var (low, high) = RangeWithout(values, extreme);
            if (high > low && Math.Min(Math.Abs(extreme - low), Math.Abs(extreme - high)) > 10 * (high - low))
            {
                return extreme;
            }
        }

        return null;
    }

    private static (double Lowest, double Highest) RangeWithout(double[] values, double excluded)
    {
        var (lowest, highest) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (var value in values)
        {
            if (double.IsFinite(value) && value != excluded)
            {
                (lowest, highest) = (Math.Min(lowest, value), Math.Max(highest, value));
            }
        }

        return (lowest, highest);
    }
}
