namespace GpIdent.Benchmarks;

/// <summary>The transported waves as a table with a row for each point.</summary>
internal static class LongTable
{
    public static IEnumerable<Point> Rows(int points, int times)
    {
        var data = LargeFields.Transport([points, times]);
        return Enumerable.Range(0, data.Grid.PointCount)
            .Select(point => new Point(data.Grid.Axes[0][point / times], data.Grid.Time[point % times], data.Fields[0].Values.Span[point]));
    }

    /// <summary>Writes it as CSV, and closes the stream.</summary>
    public static void WriteText(Stream stream, int points, int times)
    {
        using var table = new StreamWriter(stream);
        table.WriteLine("x,t,u");
        foreach (var (x, t, u) in Rows(points, times))
        {
            table.WriteLine($"{x:G10},{t:G10},{u:G10}");
        }
    }

    internal sealed record Point(double X, double Time, double U);
}
