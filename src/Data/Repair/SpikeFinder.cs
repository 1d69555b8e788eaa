using System.Runtime.CompilerServices;
using GpIdent.Numerics;

namespace GpIdent.Data;

/// <summary>
/// Finds isolated wrong values. A spike stands far above the noise, continues none of the lines that lead to it, has few others like it
/// nearby, and dwarfs the roughness around it. A front fails the second test, a thin ridge the third, and a rough patch the fourth.
/// </summary>
internal sealed class SpikeFinder
{
    /// <summary>Gaussian noise passes this many standard deviations at fewer than one point in a billion.</summary>
    private const double NoiseMultiple = 7;
    private const double LeastShareOfSpread = 0.05;
    private const double RoughnessMultiple = 3;
    private const int MostOthersNearby = 3;
    private const double LargestShare = 0.1;
    private const int PointsPerTask = 1 << 18;

    private readonly double[] values;
    private readonly int[] counts, strides;
    private readonly double threshold;
    private readonly HashSet<int> suspects = [];

    private SpikeFinder(double[] values, Grid grid, RobustScales scales)
    {
        (this.values, counts, strides) = (values, grid.Shape(), [.. Enumerable.Range(0, grid.Rank).Select(grid.Stride)]);
        threshold = Math.Max(NoiseMultiple * scales.Noise, LeastShareOfSpread * scales.Spread);
    }

    /// <summary>Turns the spikes into NaN, like the values that are missing already, and returns them in ascending order.</summary>
    public static List<(int Point, double Value)> Remove(double[] values, Grid grid, RobustScales scales, RunContext context)
    {
        var finder = new SpikeFinder(values, grid, scales);
        if (!(finder.threshold > 0 && finder.FindsFewSuspects(context)))
        {
            return [];
        }

        // A spike makes its neighbours look out of place, so the tallest go first and the rest are judged without them.
        var spikes = new List<(int Point, double Value)>();
        foreach (var point in finder.suspects.OrderByDescending(finder.Height).ThenBy(point => point).ToList())
        {
            if (finder.Height(point) > finder.threshold && finder.IsIsolated(point))
            {
                spikes.Add((point, values[point]));
                values[point] = double.NaN;
            }
        }

        spikes.Sort();
        return spikes;
    }

    /// <summary>Screens all lines along time, and gives up once the suspects are too many to be spikes.</summary>
    private bool FindsFewSuspects(RunContext context)
    {
        var (length, lines) = (counts[^1], values.Length / counts[^1]);
        var (linesPerTask, most, found) = (Math.Max(1, PointsPerTask / length), (LargestShare * values.Length) + 1, 0);
        var parts = context.Map(((lines - 1) / linesPerTask) + 1, task =>
        {
            var (part, first) = (new List<int>(), task * linesPerTask);
            for (var line = first; line < Math.Min(lines, first + linesPerTask) && found <= most; line++)
            {
                Screen(line * length, length, part);
            }

            Interlocked.Add(ref found, part.Count);
            return part;
        });
        if (found > most)
        {
            return false;
        }

        Array.ForEach(parts, suspects.UnionWith);
        return true;
    }

    /// <summary>One second difference along time clears almost every point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Screen(int start, int length, List<int> found)
    {
        var limit = 1.2 * threshold;
        var span = values.AsSpan(start, length);
        for (var i = 0; i < span.Length; i++)
        {
            if ((i == 0 || i == span.Length - 1 || !(Math.Abs((2 * span[i]) - span[i - 1] - span[i + 1]) <= limit))
                && Height(start + i) > threshold && !ContinuesALine(start + i))
            {
                found.Add(start + i);
            }
        }
    }

    /// <summary>The value some steps away along an axis, or NaN past its end.</summary>
    private double At(int point, int axis, int steps) =>
        (uint)((point / strides[axis] % counts[axis]) + steps) < (uint)counts[axis] ? values[point + (steps * strides[axis])] : double.NaN;

    /// <summary>Half the second difference around the point that lies some steps away.</summary>
    private double Bend(int point, int axis, int steps) =>
        At(point, axis, steps) - ((At(point, axis, steps - 1) + At(point, axis, steps + 1)) / 2);

    /// <summary>How far a point stands from its neighbours, averaged over the axes. Where one side is missing, the other is used.</summary>
    private double Height(int point)
    {
        var (sum, used) = (0.0, 0);
        for (var axis = 0; axis < counts.Length; axis++)
        {
            var bend = Bend(point, axis, 0);
            bend = double.IsNaN(bend) ? -Bend(point, axis, 1) : bend;
            bend = double.IsNaN(bend) ? -Bend(point, axis, -1) : bend;
            (sum, used) = double.IsNaN(bend) ? (sum, used) : (sum + bend, used + 1);
        }

        return Math.Abs(sum) / used;
    }

    private bool ContinuesALine(int point)
    {
        var straight = 0.3 * threshold;
        for (var axis = 0; axis < counts.Length; axis++)
        {
            for (var side = -1; side <= 1; side += 2)
            {
                if (Math.Abs(Bend(point, axis, side)) <= straight && Math.Abs(Bend(point, axis, 2 * side)) <= straight)
                {
                    return true;
                }
            }
        }

        return false;
    }

    private bool IsIsolated(int point)
    {
        // Windows in more dimensions hold more spikes by chance, so they are narrower.
        if (Window(point, counts.Length == 2 ? 3 : counts.Length == 3 ? 2 : 1).Count(suspects.Contains) > 1 + MostOthersNearby)
        {
            return false;
        }

        var (limit, compared) = (Height(point) / RoughnessMultiple, 0);
        foreach (var other in Window(point, counts.Length == 2 ? 2 : 1).Where(other => !suspects.Contains(other)))
        {
            for (var axis = 0; axis < counts.Length; axis++)
            {
                var bend = Math.Abs(Bend(other, axis, 0));
                if (!double.IsNaN(bend) && !suspects.Contains(other - strides[axis]) && !suspects.Contains(other + strides[axis]))
                {
                    compared++;
                    if (bend > limit)
                    {
                        return false;
                    }
                }
            }
        }

        return compared >= 6;
    }

    /// <summary>The box around a point, moved inwards where it would cross an edge.</summary>
    private int[] Window(int point, int radius) => Scatter.Sums([.. counts.Select((count, axis) =>
    {
        var width = Math.Min(count, (2 * radius) + 1);
        var first = Math.Clamp((point / strides[axis] % count) - radius, 0, count - width);
        return Enumerable.Range(first, width).Select(index => index * strides[axis]).ToArray();
    })]);
}
