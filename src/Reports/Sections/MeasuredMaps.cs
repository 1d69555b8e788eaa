namespace GpIdent.Reports;

/// <summary>Maps a joint fit. The measured values and their residuals appear only where they were taken.</summary>
internal static class MeasuredMaps
{
    /// <summary>Points that share no frames are mapped by the twentieth of them that lie nearest in time.</summary>
    private const int Windows = 20;

    /// <summary>A row of maps for each plane. All rows share their colours.</summary>
    public static IReadOnlyList<IReadOnlyList<Plot>> Rows(MeasuredField field, Detail detail)
    {
        var axes = field.Fitted.Grid.Axes;
        var planes = Planes(field).Select(plane => (plane.Points, plane.Time, plane.Place, Raster: new Raster(
            (axes[0], field.Coordinates[0]), (axes[1], field.Coordinates[1]), plane.Points, detail.MapPoints))).ToArray();
        var painted = planes.Select(plane => (Values: plane.Raster.Paint(field.Values), Residuals: plane.Raster.Paint(field.Residuals)))
            .ToArray();

        // A fit is free to stray where nothing was measured, so the measured values alone set the scale.
        var scale = ColourScale.Sequential(planes.SelectMany(plane => plane.Points, (_, point) => field.Values[point]));
        var residualScale = ColourScale.Diverging(painted.SelectMany(plane => plane.Residuals));
        var rows = new List<IReadOnlyList<Plot>>();
        foreach (var (row, (_, time, place, raster)) in planes.Index())
        {
            var suffix = planes.Length > 1 ? "-" + Numbers.Whole(row + 1) : "";
            MapPlot Map(string kind, double[] values, ColourScale colours) =>
                new($"{field.Name}-{kind.ToLowerInvariant()}{suffix}", kind + place, raster.Across, raster.Up, values, colours);
            double[] Sample(FieldOnGrid model) => raster.Evaluate(
                (across, up) => model.At(time is { } held ? [across, up, held] : [across, Math.Min(up, axes[1].End)]), axes[1].Step);
            Plot[] simulated = field.Simulated is null ? [] : [Map("Simulated", Sample(field.Simulated), scale)];
            rows.Add(
            [
                Map("Measured", painted[row].Values, scale),
                Map("Fitted", Sample(field.Fitted), scale) with { Marks = raster.Marks() },
                .. simulated,
                Map("Residual", painted[row].Residuals, residualScale),
            ]);
        }

        return rows;
    }

    private static IEnumerable<(int[] Points, double? Time, string Place)> Planes(MeasuredField field) => field.Coordinates.Length switch
    {
        2 => [([.. Enumerable.Range(0, field.Values.Length)], null, "")],
        3 => Sampling.Spread(field.Frames.Length, 3).Select(frame => Moment(field, frame)),
        _ => [],
    };

    private static (int[] Points, double? Time, string Place) Moment(MeasuredField field, int frame)
    {
        // A frame that holds a fair share of all positions stands alone, as one of a camera or of a set of sensors does.
        var count = field.Frames[frame].Length * Windows >= field.Sensors.Length ? 1 : Math.Max(1, field.Frames.Length / Windows);
        var window = field.Frames.AsSpan(Math.Clamp(frame - (count / 2), 0, field.Frames.Length - count), count).ToArray();
        var middle = window[count / 2][0];
        var place = $" {(count == 1 ? "at" : "near")} {field.PlaceOf(middle, ^1..)}";
        return ([.. window.SelectMany(points => points)], field.Times[middle], place);
    }
}
