namespace GpIdent.Reports;

/// <summary>Shows data without time, for which there is nothing to simulate.</summary>
internal static class ProfileSection
{
    public static Html Render(ReportData data, Detail detail)
    {
        var grid = data.Recorded.Grid;
        int[] centre = [.. grid.Axes.Select(axis => axis.Count / 2)];
        Plot Draw(Field field)
        {
            if (grid.Rank > 2)
            {
                var plane = new Slice(grid, centre, detail.MapPoints, 0, 1);
                var values = new Coefficient(grid.Shape(), field.Values, field.Values).ValuesAt(plane.Points);
                return plane.Map($"data-{field.Name}", $"{field.Name}, as measured", values, ColourScale.Sequential(values));
            }

            var positions = grid.Axes[0].Coordinates();
            Curve[] smooth = data.Denoised is { } denoised ? [new("denoised", positions, denoised[field.Name].Values.ToArray())] : [];
            return new LinePlot($"data-{field.Name}", field.Name, new(grid.Axes[0].Name), new(field.Name),
                [new("data", positions, field.Values.ToArray()) { Marks = CurveMarks.Dots }, .. smooth]);
        }

        return Page.Section("The data", Page.Gallery([.. data.Recorded.Fields.Take(detail.MostFields).Select(Draw)]));
    }
}
