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
/// That counts only if the same test fails once a part of the axis is cut off. Otherwise the data cannot tell, and the axis is open.
/// </summary>
internal static class Periodicity
{
    private const int MostLines = 96;
    private const int NarrowestHalfWindow = 4;
    private const int WidestHalfWindow = 256;
    private const double Outstanding = 5;
    private const double Negligible = 2e-4;
    private const double ClearlyRepeated = 10;
    private const double ShareCutOff = 0.1;

    private static readonly int[] NeighbourShifts = [-4, -3, -2, 2, 3, 4];

    /// <summary>Settles a space axis. A boundary that the user stated is kept; only a repeated end is then looked for.</summary>
    public static Seam Detect(Trajectory trajectory, int axis)
    {
        var alone = new RunContext { MaxThreads = 1 };
        return Detect(trajectory, axis, IsSettled(trajectory.Grid.Axes[axis]) ? [] : Measure(trajectory, alone), alone);
    }

    /// <summary>Settles every space axis.</summary>
    public static Seam[] Detect(Trajectory trajectory, RunContext context)
    {
        var fields = trajectory.Grid.Axes.SkipLast(1).All(IsSettled) ? [] : Measure(trajectory, context);
        return context.Map(trajectory.Grid.Rank - 1, axis => Detect(trajectory, axis, fields, context));
    }

    private static bool IsSettled(Axis axis) => axis.Boundary == Boundary.Open || axis.Count < 3 * NarrowestHalfWindow;

    private static MeasuredField[] Measure(Trajectory trajectory, RunContext context) => context.Map(trajectory.Fields.Count, index =>
    {
        var field = trajectory.Fields[index];
        return new MeasuredField(field, NoiseEstimate.Level(trajectory.Grid, field), Negligible * NoiseEstimate.Spread(field, context));
    });

    private static Seam Detect(Trajectory trajectory, int axis, MeasuredField[] fields, RunContext context)
    {
        var (grid, boundary) = (trajectory.Grid, trajectory.Grid.Axes[axis].Boundary);
        if (IsSettled(grid.Axes[axis]))
        {
            return boundary == Boundary.Periodic ? Seam.Periodic : Seam.Open;
        }

        Misfit plain = new(), repeated = new(), cut = new();
        var (isStill, endGap) = (true, 0.0);
        foreach (var (field, noise, floor) in fields)
        {
            isStill &= HasStillEnd(grid, field, axis, noise, noise < 50 * floor);
            foreach (var span in ((int[])[1, grid.Time.Count / 32, grid.Time.Count / 6]).Where(span => span > 0).Distinct())
            {
                var lines = AveragedLines(grid, field, axis, span, context);
                Compare(lines, noise * noise / span, floor * floor, plain, repeated, cut);
                endGap += span * EndGap(lines) / Math.Max(floor * floor, 1e-200);
            }
        }

        // An offset or a gain is the same in every line, so it can bring the two ends together however many lines there are.
        var isRepeated = trajectory.Fields.All(field => EndsAreEqual(grid, field, axis))
            || (repeated.Total < plain.Total - ClearlyRepeated && endGap < 0 && !fields.Any(field => HasLineErrors(grid, field, context)));
        return boundary != Boundary.Periodic && (isStill || !cut.IsBroken || (isRepeated ? repeated : plain).IsBroken)
            ? Seam.Open
            : isRepeated ? Seam.RepeatedEnd : Seam.Periodic;
    }

    private static bool HasLineErrors(Grid grid, MeasuredField measured, RunContext context) =>
        LineErrors.AddTo(NoiseModel.White(measured.Noise), grid, measured.Field, NoiseEstimate.Spread(measured.Field, context))
            is { Offsets: > 0 } or { Gains: > 0 };

    // Weighs the seam against other places, with and without the last point. Noise alone gives a window the energy of chance.
    private static void Compare(double[][] lines, double chance, double floor, Misfit plain, Misfit repeated, Misfit cut)
    {
        var count = lines[0].Length;
        var widest = Math.Clamp(count / 5, NarrowestHalfWindow, WidestHalfWindow);
        for (var half = NarrowestHalfWindow; half <= widest; half *= 2)
        {
            var near = NeighbourShifts.Select(halves => halves * half / 2).Where(centre => Math.Abs(centre) + half <= count);
            var far = Enumerable.Range(0, 8).Select(place => half + ((count - (2 * half)) * place / 7));
            foreach (var template in Templates(half))
            {
                double At(int centre) => Energy(lines, template, count, centre);
                var elsewhere = Math.Max(near.Max(At), far.Average(At));
                var unit = (Math.Max(elsewhere, chance) + floor + double.Epsilon) / lines.Length;
                var limit = (Outstanding * (1 + (6.0 / lines.Length)) * Math.Max(elsewhere - chance, 0))
                    + (chance * (1.3 + (8 / Math.Sqrt(lines.Length)))) + floor;
                plain.Add(At(0), unit, limit);
                repeated.Add(Energy(lines, template, count - 1, 0), unit, limit);
                cut.Add(Energy(lines, template, count - (int)Math.Ceiling(ShareCutOff * count), 0), unit, limit);
            }
        }
    }

    // An end at which nothing happens is no evidence of wrapping, and may be a wall whose kink the noise hides.
    // In clean data a kink would show, so there the whole neighbourhood of the ends must be still.
    private static bool HasStillEnd(Grid grid, Field field, int axis, double noise, bool isClean)
    {
        var (count, stride, times) = (grid.Axes[axis].Count, grid.Stride(axis), grid.Time.Count);
        var (span, total) = (Math.Max(1, times / 12), grid.PointCount / count / times);
        var (places, blocks) = (Math.Min(total, 32), times / span);
        double Activity(int point) => Enumerable.Range(0, places).Average(place =>
        {
            var line = LineSample.Spread(place, places, total) * times;
            var first = (line / stride * stride * count) + (line % stride) + (point * stride);
            double[] means =
                [.. Enumerable.Range(0, blocks).Select(block => field.Values.Slice(first + (block * span), span).ToArray().Average())];
            return Math.Pow(NoiseEstimate.Spread(means), 2) - (noise * noise / span * (blocks - 1) / blocks);
        });

        var usual = Enumerable.Range(0, 16).Average(place => Activity(((2 * place) + 1) * count / 32));
        var doubt = 3 * noise * noise / span * Math.Sqrt(2.0 / (blocks * places));
        int[] nearEnds = [0, count / 24, count - 1 - (count / 24), count - 1];
        var ends = isClean ? nearEnds.Max(Activity) : Math.Min(Activity(0), Activity(count - 1));
        return usual > 10 * doubt && ends < (1e-3 * usual) + doubt;
    }

    // Positive if the last point lies nearer to a whole step before the first than to the first itself.
    private static double EndGap(double[][] lines) => lines.Sum(line =>
        (line[1] + line[2] - line[^2] - line[^3]) / 7 is var slope ? slope * (line[0] - line[^1] - (slope / 2)) : 0);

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
        var powers = Enumerable.Range(0, degree + 1).Select(power => Sample(x => Math.Pow(x, power)));
        double[][] shapes = [.. powers, Sample(x => Math.Sign(x)), Sample(Math.Abs)];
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

    private static double[][] AveragedLines(Grid grid, Field field, int axis, int span, RunContext context)
    {
        var (count, stride, times) = (grid.Axes[axis].Count, grid.Stride(axis), grid.Time.Count);

        // A simulation's first frames often have a seam, from an initial state that was not quite periodic.
        var skipped = times / 16;
        var blocks = (times - skipped) / span;
        var total = grid.PointCount / count / times * blocks;
        var lines = new double[Math.Min(total, MostLines)][];
        var shares = new double[span];
        Array.Fill(shares, 1.0 / span);
        context.For(lines.Length, i =>
        {
            var pick = LineSample.Spread(i, lines.Length, total);
            var line = (pick / blocks * times) + skipped + (pick % blocks * span);
            var first = (line / stride * stride * count) + (line % stride);
            lines[i] = new double[count];
            for (var point = 0; point < count; point++)
            {
                lines[i][point] = Vectors.Dot(shares, field.Values.Span.Slice(first + (point * stride), span));
            }
        });
        return lines;
    }

    /// <summary>A field with its noise, and the size below which a fault in it is negligible.</summary>
    private sealed record MeasuredField(Field Field, double Noise, double Floor);

    private sealed class Misfit
    {
        public double Total { get; private set; }

        public bool IsBroken { get; private set; }

        public void Add(double energy, double unit, double limit) =>
            (Total, IsBroken) = (Total + (energy / unit), IsBroken || energy > limit);
    }
}
