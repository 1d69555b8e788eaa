namespace GpIdent.Reports;

/// <summary>Puts values at any points onto the pixels of a map. A pixel far from every point stays empty.</summary>
internal sealed class Raster
{
    /// <summary>The radius in pixels of a point's spot, which would be too small to see as one pixel.</summary>
    private const int Spot = 2;

    /// <summary>More pixels than a map has on the screen would make the marks, which are one pixel wide, drop out.</summary>
    private const int MostPixels = 176;

    private const int MostSamples = 32;

    private readonly int size;
    private readonly int[] points;
    private readonly int[] pixels;
    private readonly int[] counts;
    private readonly int[] sources;

    /// <param name="across">The horizontal range, and every point's coordinate along it.</param>
    /// <param name="up">The vertical ones.</param>
    /// <param name="points">The points to draw.</param>
    /// <param name="mostPixels">The most pixels along a side.</param>
    public Raster((Axis Range, double[] Coordinates) across, (Axis Range, double[] Coordinates) up, int[] points, int mostPixels)
    {
        (size, this.points) = (Math.Min(mostPixels, MostPixels), points);
        (Across, Up) = (Covering(across.Range, across.Coordinates), Covering(up.Range, up.Coordinates));
        static int Nearest(Axis axis, double coordinate) => (int)Math.Round((coordinate - axis.Start) / axis.Step);
        pixels = Array.ConvertAll(
            points, point => (Nearest(Across, across.Coordinates[point]) * size) + Nearest(Up, up.Coordinates[point]));
        counts = new int[size * size];
        foreach (var pixel in pixels)
        {
            counts[pixel]++;
        }

        var spot = Disc(Spot);
        sources = [.. counts.Select((_, pixel) => Around(pixel, spot).FirstOrDefault(near => counts[near] > 0, -1))];
    }

    public Axis Across { get; }

    public Axis Up { get; }

    /// <summary>Each pixel's mean of the values in it, or in the nearest pixel whose spot covers it. NaN elsewhere.</summary>
    public double[] Paint(double[] values)
    {
        var sums = new double[counts.Length];
        foreach (var (point, pixel) in points.Zip(pixels))
        {
            sums[pixel] += values[point];
        }

        return Array.ConvertAll(sources, source => source < 0 ? double.NaN : sums[source] / counts[source]);
    }

    /// <summary>A function at every pixel. Like the values, it is averaged over the pixel's height, which may span many cycles.</summary>
    /// <param name="function">Takes the two coordinates.</param>
    /// <param name="resolution">The vertical distance over which the function changes little.</param>
    public double[] Evaluate(Func<double, double, double> function, double resolution)
    {
        var count = (int)Math.Clamp(Up.Step / resolution, 1, MostSamples);
        double[] shifts = [.. Enumerable.Range(0, count).Select(sample => Up.Step * (((sample + 0.5) / count) - 0.5))];
        return [.. counts.Select((_, pixel) => shifts.Average(shift => function(Across[pixel / size], Up[pixel % size] + shift)))];
    }

    /// <summary>The pixels that hold a point and lie beside a gap. Marking those within a crowd too would hide the map.</summary>
    public bool[] Marks()
    {
        var beyondSpot = Disc(Spot + 1);
        return [.. counts.Select((count, pixel) => count > 0 && Around(pixel, beyondSpot).Any(near => sources[near] < 0))];
    }

    /// <summary>The steps to the pixels within a radius, nearest first.</summary>
    private static (int Across, int Up)[] Disc(int radius)
    {
        var side = Enumerable.Range(-radius, (2 * radius) + 1);
        static int Square((int Across, int Up) step) => (step.Across * step.Across) + (step.Up * step.Up);
        var square = side.SelectMany(_ => side, (across, up) => (across, up));
        return [.. square.Where(step => Square(step) <= (radius * radius) + 1).OrderBy(Square)];
    }

    private IEnumerable<int> Around(int pixel, (int Across, int Up)[] steps) => steps
        .Select(step => (Across: (pixel / size) + step.Across, Up: (pixel % size) + step.Up))
        .Where(near => near.Across >= 0 && near.Across < size && near.Up >= 0 && near.Up < size)
        .Select(near => (near.Across * size) + near.Up);

    /// <summary>The pixels' centres, with room for the spots of the outermost points.</summary>
    private Axis Covering(Axis range, double[] coordinates)
    {
        var (low, high) = (Math.Min(range.Start, coordinates.Min()), Math.Max(range.End, coordinates.Max()));
        var step = (high > low ? high - low : range.Step) / (size - 1 - (2 * Spot));
        return new Axis(range.Name, low - (Spot * step), step, size);
    }
}
