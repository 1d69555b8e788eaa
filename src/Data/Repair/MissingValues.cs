using System.Numerics;
using System.Runtime.CompilerServices;

namespace GpIdent.Data;

/// <summary>A value that stands for "not measured", with how often and where first it occurs.</summary>
internal readonly record struct Marker(double Value, int Count, int First);

/// <summary>Finds the values that stand for "not measured".</summary>
internal static class MissingValues
{
    public const string Code = "missing-values";

    /// <summary>Turns infinities, the stated markers and those such as -9999 into NaN.</summary>
    /// <returns>The ascending indices of all missing values, and the markers that occurred.</returns>
    public static (int[] Indices, List<Marker> Markers) Mark(double[] values, IReadOnlyList<double> stated)
    {
        var (lowest, highest) = Range(values);
        if (double.IsFinite(lowest) && double.IsFinite(highest) && !IsMarker(lowest) && !IsMarker(highest) && stated.Count == 0)
        {
            return ([], []);
        }

        // A marker that was stored in single precision is no longer the number that was typed.
        var markers = stated.SelectMany(value => new[] { value, (float)value }).Select(value => Erase(values, value)).ToList();
        markers.Add(Erase(values, FindMarker(values) ?? double.NaN));
        var indices = new List<int>();
        for (var i = 0; i < values.Length; i++)
        {
            if (!double.IsFinite(values[i]))
            {
                values[i] = double.NaN;
                indices.Add(i);
            }
        }

        return ([.. indices], markers.FindAll(marker => marker.Count > 0));
    }

    public static string Spell(List<Marker> markers) => string.Join(" or ", markers.Select(marker => Wording.Number(marker.Value)));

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

    private static Marker Erase(double[] values, double marker)
    {
        var (count, first) = (0, 0);
        for (var i = values.Length - 1; i >= 0; i--)
        {
            if (values[i] == marker)
            {
                (values[i], count, first) = (double.NaN, count + 1, i);
            }
        }

        return new(marker, count, first);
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
