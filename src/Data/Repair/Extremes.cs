using System.Numerics;
using System.Runtime.CompilerServices;

namespace GpIdent.Data;

/// <summary>One exact value of an array, and some of the places that hold it.</summary>
internal sealed class Occurrences(double value)
{
    public const int MostPoints = 16;

    public double Value { get; set; } = value;

    public List<int> Points { get; } = [];
}

/// <summary>The few lowest and highest distinct values of an array, found in one pass.</summary>
internal sealed class Extremes
{
    private const int Kept = 4;

    /// <summary>From the lowest upwards.</summary>
    public List<Occurrences> Lows { get; } = [];

    /// <summary>From the highest downwards.</summary>
    public List<Occurrences> Highs { get; } = [];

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
    private static double Add(List<Occurrences> side, double value, int point, int inwards)
    {
        var at = 0;
        while (at < side.Count && inwards * side[at].Value < inwards * value)
        {
            at++;
        }

        if (at == side.Count || side[at].Value != value)
        {
            // Values that rise steadily each push out another, which is then used again.
            var entry = side.Count == Kept ? side[^1] : new(value);
            side.Remove(entry);
            side.Insert(at, entry);
            entry.Value = value;
            entry.Points.Clear();
        }

        if (side[at].Points.Count < Occurrences.MostPoints)
        {
            side[at].Points.Add(point);
        }

        return side.Count < Kept ? inwards * double.PositiveInfinity : side[^1].Value;
    }
}
