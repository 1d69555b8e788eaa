namespace GpIdent.Reports;

/// <summary>What the run learnt about the noise, and each sensor's offset and drift.</summary>
internal static class NoiseSection
{
    private const int MostRows = 40;

    public static Html Render(Identification result, Detail detail) => result.Noise.Count == 0 ? Html.Empty : Page.Section(
        "The noise",
        Html.Join(result.Noise.Select((noise, index) => Html.Join(
            Page.Paragraph(Html.Of($"<strong>{noise.Field}</strong>: {NoiseText.Level(noise)}")),
            noise.Sensors.Count == 0 || index >= detail.MostFields ? Html.Empty : Sensors(noise, result.Grid)))),
        result.Noise.All(noise => noise.Sensors.Count == 0) ? Html.Empty : Page.Note(
            "An offset is what a sensor reads too much, on average. Its drift is the standard deviation of that error over time. "
            + "result.json lists every sensor."));

    public static IEnumerable<Plot> Plots(Identification result) =>
        result.Noise.Where(noise => noise.Sensors.Count > 0).Select(noise => Draw(noise, result.Grid));

    private static Html Sensors(FieldNoise noise, Grid grid)
    {
        var rows = noise.Sensors.Select((sensor, index) => new[]
        {
            Numbers.Whole(index + 1), NoiseText.Place(sensor, grid), Numbers.Short(sensor.Offset, 3), Numbers.Short(sensor.Drift, 3),
        }.Select(Page.Figures).ToArray());
        var table = noise.Sensors.Count > MostRows ? Html.Empty : Page.Table(["Sensor", "Position", "Offset", "Drift"], rows);
        return Page.Beside(table, [Draw(noise, grid)]);
    }

    private static LinePlot Draw(FieldNoise noise, Grid grid)
    {
        var (shown, isOnLine) = (Sampling.Spread(noise.Sensors.Count, Detail.CurvePoints), grid.Rank == 2);
        double[] places = [.. shown.Select(sensor => isOnLine ? noise.Sensors[sensor].Position[0] : sensor + 1)];
        Curve Of(string label, Func<SensorError, double> error) =>
            new(label, places, [.. shown.Select(sensor => error(noise.Sensors[sensor]))]) { Marks = CurveMarks.Markers };
        return new LinePlot(
            $"{noise.Field}-offsets",
            $"The errors of the sensors of {noise.Field}",
            new PlotAxis(isOnLine ? grid.Axes[0].Name : "sensor"),
            new PlotAxis(noise.Field),
            [Of("offset", sensor => sensor.Offset), Of("drift", sensor => sensor.Drift)]);
    }
}
