namespace GpIdent.Numerics;

/// <summary>How the two ends of an axis meet.</summary>
internal enum Seam
{
    Open,
    Periodic,

    /// <summary>Periodic, with the first point stored again as the last.</summary>
    RepeatedEnd,
}

/// <summary>Tells from the data whether an axis wraps around: it does if the joined ends are as smooth as the rest.</summary>
internal static class Periodicity
{
    private const int MostLines = 512;
    private const int DifferenceOrder = 6;

    /// <summary>Settles a space axis. A boundary that the user stated is kept; only a repeated end is then looked for.</summary>
    public static Seam Detect(Trajectory trajectory, int axis)
    {
        var (boundary, count) = (trajectory.Grid.Axes[axis].Boundary, trajectory.Grid.Axes[axis].Count);
        if (boundary == Boundary.Open || count < 2 * DifferenceOrder)
        {
            return boundary == Boundary.Periodic ? Seam.Periodic : Seam.Open;
        }

        var lines = trajectory.Fields.Select(field => SampleLines(trajectory.Grid, field, axis)).ToArray();
        var (plain, repeated) = (Roughness(lines, count), Roughness(lines, count - 1));
        var seam = repeated.Total < plain.Total ? Seam.RepeatedEnd : Seam.Periodic;
        return boundary == Boundary.Periodic || (seam == Seam.Periodic ? plain : repeated).Worst <= 1 ? seam : Seam.Open;
    }

    private static (double Worst, double Total) Roughness(double[][][] fields, int period)
    {
        var taps = NoiseEstimate.Difference(DifferenceOrder);
        double worst = 0, total = 0;
        foreach (var lines in fields)
        {
            for (var spacing = 1; spacing == 1 || spacing * DifferenceOrder * 3 <= period; spacing *= 2)
            {
                var energy = new double[period];
                foreach (var line in lines)
                {
                    for (var start = 0; start < period; start++)
                    {
                        double sum = 0;
                        for (var tap = 0; tap < taps.Length; tap++)
                        {
                            sum += taps[tap] * line[(start + (tap * spacing)) % period];
                        }

                        energy[start] += sum * sum;
                    }
                }

                var inside = period - (spacing * DifferenceOrder);
                var ratio = energy[inside..].Average() / (energy[..inside].Max() + double.Epsilon);
                (worst, total) = (Math.Max(worst, ratio / 2), total + ratio);
            }
        }

        return (worst, total);
    }

    private static double[][] SampleLines(Grid grid, Field field, int axis)
    {
        var (count, stride) = (grid.Axes[axis].Count, grid.Stride(axis));
        var total = grid.PointCount / count;
        var lines = new double[Math.Min(total, MostLines)][];
        for (var i = 0; i < lines.Length; i++)
        {
            var line = (int)((long)i * total / lines.Length);
            var first = (line / stride * stride * count) + (line % stride);
            lines[i] = [.. Enumerable.Range(0, count).Select(point => field.Values.Span[first + (point * stride)])];
        }

        return lines;
    }
}
