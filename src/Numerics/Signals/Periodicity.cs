namespace GpIdent.Numerics;

/// <summary>How the two ends of an axis meet.</summary>
internal enum Seam
{
    Open,
    Periodic,

    /// <summary>Periodic, with the first point stored again as the last.</summary>
    RepeatedEnd,
}

/// <summary>
/// Tells from the data whether an axis wraps around: it does if the joined ends show no more of a step or a kink
/// than the places beside them. Windows of several widths are tried, on lines averaged over several spans of time,
/// because narrow ones see a small fault in clean data and wide ones see a large fault under noise.
/// </summary>
internal static class Periodicity
{
    private const int MostLines = 96;
    private const int NarrowestHalfWindow = 4;
    private const int WidestHalfWindow = 256;
    private const double Outstanding = 5;
    private const double Negligible = 2e-4;

    /// <summary>Settles a space axis. A boundary that the user stated is kept; only a repeated end is then looked for.</summary>
    public static Seam Detect(Trajectory trajectory, int axis)
    {
        var (grid, boundary) = (trajectory.Grid, trajectory.Grid.Axes[axis].Boundary);
        var count = grid.Axes[axis].Count;
        if (boundary == Boundary.Open || count < 3 * NarrowestHalfWindow)
        {
            return boundary == Boundary.Periodic ? Seam.Periodic : Seam.Open;
        }

        Misfit plain = new(), repeated = new();
        foreach (var field in trajectory.Fields)
        {
            var (noise, floor) = (NoiseEstimate.Level(grid, field), Negligible * NoiseEstimate.Spread(field.Values.Span));
            foreach (var span in ((int[])[1, grid.Time.Count / 32, grid.Time.Count / 6]).Where(span => span > 0).Distinct())
            {
                var lines = AveragedLines(grid, field, axis, span);
                for (var half = NarrowestHalfWindow; half == NarrowestHalfWindow || (5 * half <= count && half <= WidestHalfWindow); half *= 2)
                {
                    foreach (var template in Templates(half))
                    {
                        var beside = ((int[])[-4, -3, -2, 2, 3, 4]).Select(halves => halves * half / 2).Where(shift => Math.Abs(shift) + half <= count)
                            .Max(shift => Energy(lines, template, count, shift));
                        var chance = noise * noise / span;
                        var usual = Math.Max(beside, chance) + (floor * floor) + double.Epsilon;
                        var limit = (Outstanding * Math.Max(beside - chance, 0)) + (chance * (1.3 + (8 / Math.Sqrt(lines.Length)))) + (floor * floor);
                        plain.Add(Energy(lines, template, count, 0), usual / lines.Length, limit);
                        repeated.Add(Energy(lines, template, count - 1, 0), usual / lines.Length, limit);
                    }
                }
            }
        }

        var isRepeated = trajectory.Fields.All(field => EndsAreEqual(grid, field, axis)) || repeated.Total < plain.Total - 25;
        return boundary != Boundary.Periodic && (isRepeated ? repeated : plain).IsBroken ? Seam.Open : isRepeated ? Seam.RepeatedEnd : Seam.Periodic;
    }

    // Ends that never change, such as walls held at zero, are equal without being one point.
    private static bool EndsAreEqual(Grid grid, Field field, int axis)
    {
        var lines = LineSample.Take(field.Values.Span, grid.Shape(), axis, MostLines);
        return lines.Sum(line => Math.Abs(line[0] - line[^1])) < 1e-3 * lines.Sum(line => Math.Abs(line[0] - line[1]));
    }

    private static double Energy(double[][] lines, double[] template, int period, int centre) => lines.Average(line =>
    {
        double sum = 0;
        for (var i = 0; i < template.Length; i++)
        {
            sum += template[i] * line[(centre + i - (template.Length / 2) + (2 * period)) % period];
        }

        return sum * sum;
    });

    // A unit step and a unit kink at the window's centre, less whatever a smooth polynomial can imitate.
    private static double[][] Templates(int half)
    {
        var degree = half == NarrowestHalfWindow ? 5 : 4;
        double[] Sample(Func<double, double> shape) => [.. Enumerable.Range(0, 2 * half).Select(i => shape((i + 0.5 - half) / half))];
        double[][] shapes = [.. Enumerable.Range(0, degree + 1).Select(power => Sample(x => Math.Pow(x, power))), Sample(x => Math.Sign(x)), Sample(Math.Abs)];
        for (var i = 0; i < shapes.Length; i++)
        {
            foreach (var earlier in shapes[..i])
            {
                Vectors.AddScaled(earlier, -Vectors.Dot(earlier, shapes[i]), shapes[i]);
            }

            Vectors.Scale(shapes[i], 1 / Math.Sqrt(Vectors.Dot(shapes[i], shapes[i])));
        }

        return shapes[^2..];
    }

    private static double[][] AveragedLines(Grid grid, Field field, int axis, int span)
    {
        var (count, stride, times) = (grid.Axes[axis].Count, grid.Stride(axis), grid.Time.Count);
        var blocks = times / span;
        var total = grid.PointCount / count / times * blocks;
        var lines = new double[Math.Min(total, MostLines)][];
        for (var i = 0; i < lines.Length; i++)
        {
            var pick = LineSample.Spread(i, lines.Length, total);
            var line = (pick / blocks * times) + (pick % blocks * span);
            var first = (line / stride * stride * count) + (line % stride);
            lines[i] = new double[count];
            for (var point = 0; point < count; point++)
            {
                foreach (var value in field.Values.Span.Slice(first + (point * stride), span))
                {
                    lines[i][point] += value / span;
                }
            }
        }

        return lines;
    }

    private sealed class Misfit
    {
        public double Total { get; private set; }

        public bool IsBroken { get; private set; }

        public void Add(double energy, double unit, double limit) => (Total, IsBroken) = (Total + (energy / unit), IsBroken || energy > limit);
    }
}
