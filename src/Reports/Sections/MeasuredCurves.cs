namespace GpIdent.Reports;

/// <summary>Draws a joint fit's measured values against its law. Every dot is a value that was measured.</summary>
internal sealed class MeasuredCurves(MeasuredField measured, Detail detail)
{
    /// <summary>The fewest values, on average, that make a sensor's trace or a frame's profile worth a plot.</summary>
    private const int FewestInTrace = 8;
    private const int FewestInProfile = 4;

    /// <summary>How many sensors or frames stand for them all where there are too many to draw.</summary>
    private const int Examples = 4;

    private int Time => measured.Coordinates.Length - 1;

    private bool HasTraces => measured.Values.Length >= FewestInTrace * measured.Sensors.Length;

    private bool DrawsEverySensor => HasTraces && measured.Sensors.Length <= detail.MostTraces;

    /// <summary>For each sensor that is drawn, its trace and then its distance from the law.</summary>
    public IReadOnlyList<Plot> Traces() => HasTraces ? Pairs(measured.Sensors, "sensor", Time, ..^1) : [];

    /// <summary>The same for frames, unless the traces have shown every value.</summary>
    public IReadOnlyList<Plot> Profiles() =>
        Time == 1 && !DrawsEverySensor && measured.Values.Length >= FewestInProfile * measured.Frames.Length
            ? Pairs(measured.Frames, "frame", 0, ^1..)
            : [];

    /// <summary>The middle of some traces, value by value, where they are so long that thinning hides their shape.</summary>
    public IReadOnlyList<Plot> CloseUps() =>
    [
        .. Sampling.Spread(measured.Sensors.Length, Examples).Select(sensor => (Number: sensor + 1, Points: measured.Sensors[sensor]))
            .Where(sensor => sensor.Points.Length > 8 * detail.MapPoints)
            .Select(sensor => AgainstLaw(
                $"{measured.Name}-sensor-{Numbers.Whole(sensor.Number)}-close",
                measured.PlaceOf(sensor.Points[0], ..^1),
                [.. sensor.Points.Skip(sensor.Points.Length / 2).Take(detail.MapPoints)],
                Time)),
    ];

    /// <summary>The values against the law, and the residuals along each axis, for a sample of all points.</summary>
    public IReadOnlyList<Plot> Overview()
    {
        var sample = Sampling.Scatter(measured.Values.Length, 4 * detail.MapPoints);
        Curve Dots(double[] x, double[] y) => new("", Pick(x, sample), Pick(y, sample)) { Marks = CurveMarks.Dots };
        double[] ends = [measured.Law.Min(), measured.Law.Max()];
        return
        [
            Small(
                $"{measured.Name}-parity", $"Measured against the {measured.ModelName}", measured.ModelName, "measured",
                Dots(measured.Law, measured.Values), new Curve("", ends, ends) { Style = 0 }),
            .. measured.Fitted.Grid.Axes.Select((axis, at) => Small(
                $"{measured.Name}-residual-{axis.Name}", $"Residuals along {axis.Name}", axis.Name, "residual",
                Dots(measured.Coordinates[at], measured.Residuals))),
        ];
    }

    private static double[] Pick(double[] all, int[] points) => Array.ConvertAll(points, point => all[point]);

    private static LinePlot Small(string name, string title, string across, string up, params Curve[] curves) =>
        new(name, title, new PlotAxis(across), new PlotAxis(up), curves) { IsSmall = true };

    private Plot[] Pairs(int[][] groups, string kind, int along, Range held) =>
    [
        .. Sampling.Spread(groups.Length, groups.Length <= detail.MostTraces ? groups.Length : Examples).SelectMany(group =>
        {
            var (name, place) = ($"{measured.Name}-{kind}-{Numbers.Whole(group + 1)}", measured.PlaceOf(groups[group][0], held));
            return new[] { AgainstLaw(name, place, groups[group], along), Departure(name + "-residual", place, groups[group], along) };
        }),
    ];

    private LinePlot AgainstLaw(string name, string place, int[] points, int along)
    {
        var x = Pick(measured.Coordinates[along], points);
        return Small(
            name, $"{measured.Name} at {place}", measured.Fitted.Grid.Axes[along].Name, measured.Name,
            Thinning.Dots("measured", x, Pick(measured.Values, points), detail.MapPoints),
            Thinning.Line(measured.ModelName, x, Pick(measured.Law, points), detail.MapPoints) with { Style = 0 });
    }

    private LinePlot Departure(string name, string place, int[] points, int along)
    {
        var (x, errors) = (Pick(measured.Coordinates[along], points), Pick(measured.SensorErrors, points));
        var dots = Thinning.Dots("", x, Array.ConvertAll(points, point => measured.Values[point] - measured.Law[point]), detail.MapPoints);
        var line = Thinning.Line(errors.Any(error => error != 0) ? "sensor's error" : "", x, errors, detail.MapPoints) with { Style = 1 };
        return Small(
            name, $"Difference at {place}", measured.Fitted.Grid.Axes[along].Name, $"measured − {measured.ModelName}", dots, line);
    }
}
