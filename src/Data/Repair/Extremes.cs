using System.Numerics;
using System.Runtime.CompilerServices;

namespace GpIdent.Data;

/// <summary>The few lowest and highest distinct values of an array, each with the first places that hold it.</summary>
internal sealed class Extremes
{
    public const int Kept = 4, MostPlaces = 16;

    private Extremes()
    {
    }

    /// <summary>From the lowest upwards.</summary>
    public List<(double Value, List<int> Points)> Lows { get; } = [];

    /// <summary>From the highest downwards.</summary>
    public List<(double Value, List<int> Points)> Highs { get; } = [];

    /// <summary>Whether any value is NaN or infinite.</summary>
    public bool HasGaps { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Extremes Of(ReadOnlySpan<double> values)
    {
        var (found, low, high) = (new Extremes(), double.PositiveInfinity, double.NegativeInfinity);
        for (var start = 0; start < values.Length; start += Vector<double>.Count)
        {
            var end = Math.Min(values.Length, start + Vector<double>.Count);
            if (end - start == Vector<double>.Count && new Vector<double>(values[start..]) is var next
                && Vector.GreaterThanAll(next, new(low)) && Vector.LessThanAll(next, new(high)))
            {
                continue;
            }

            for (var point = start; point < end; point++)
            {
                var value = values[point];
                found.HasGaps |= !double.IsFinite(value);
                low = value <= low && double.IsFinite(value) ? Add(found.Lows, value, point, 1) : low;
                high = value >= high && double.IsFinite(value) ? Add(found.Highs, value, point, -1) : high;
            }
        }

        return found;
    }

    /// <summary>Notes a value, and returns the bound past which values no longer matter.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Add(List<(double Value, List<int> Points)> side, double value, int point, int inwards)
    {
        var at = 0;
        while (at < side.Count && inwards * side[at].Value < inwards * value)
        {
            at++;
        }

        if (at == side.Count || side[at].Value != value)
        {
            // Values that rise steadily each push out another, so its list is used again.
            var points = side.Count == Kept ? side[^1].Points : [];
            side.RemoveRange(Math.Min(side.Count, Kept - 1), side.Count / Kept);
            points.Clear();
            side.Insert(at, (value, points));
        }

        if (side[at].Points.Count < MostPlaces)
        {
            side[at].Points.Add(point);
        }

        return side.Count < Kept ? inwards * double.PositiveInfinity : side[^1].Value;
    }
}
