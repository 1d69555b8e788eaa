namespace GpIdent.Reports;

/// <summary>Draws one field as recorded, denoised and simulated.</summary>
internal sealed class FieldPlots(FieldComparison compared, Detail detail)
{
    private readonly Grid grid = compared.Recorded.Grid;

    private int LastTime => Math.Min(grid.Time.Count, compared.Simulated?.Grid.Time.Count ?? int.MaxValue) - 1;

    private IEnumerable<int> AllAxes => Enumerable.Range(0, grid.Rank);

    /// <summary>A row of maps for each plane. All rows share their colours.</summary>
    public IReadOnlyList<IReadOnlyList<Plot>> MapRows()
    {
        var planes = Planes();
        (string Kind, FieldOnGrid? Field)[] versions =
            [("Data", compared.Recorded), ("Denoised", compared.Denoised), ("Simulated", compared.Simulated)];
        var shown = versions.Where(version => version.Field is not null)
            .Select(version => (version.Kind, Values: planes.Select(version.Field!.On).ToArray())).ToArray();
        var residuals = shown[0].Values.Zip(shown[^1].Values, (data, model) => data.Zip(model, (a, b) => a - b).ToArray()).ToArray();

        // A simulation that drifts off must not wash out the data, so the data alone set the scale.
        var scale = ColourScale.Sequential(shown[0].Values.SelectMany(values => values));
        var residualScale = ColourScale.Diverging(residuals.SelectMany(values => values));
        var rows = new List<IReadOnlyList<Plot>>();
        foreach (var (row, plane) in planes.Index())
        {
            string NameOf(string kind) =>
                $"{compared.PlotName}-{kind.ToLowerInvariant()}{(planes.Length > 1 ? "-" + Numbers.Whole(row + 1) : "")}";
            var place = plane.Place(AllAxes);
            List<Plot> maps = [.. shown.Select(map => plane.Map(NameOf(map.Kind), map.Kind + place, map.Values[row], scale))];
            if (shown.Length > 1)
            {
                var title = place.Length > 0 ? "Residual" + place : $"Residual: data − {shown[^1].Kind.ToLowerInvariant()}";
                maps.Add(plane.Map(NameOf("residual"), title, residuals[row], residualScale));
            }

            rows.Add(maps);
        }

        return rows;
    }

    /// <summary>The field along the first axis at two times, and the misfit at every time.</summary>
    public IReadOnlyList<Plot> Curves() =>
        compared.Denoised is null && compared.Simulated is null
            ? []
            : [Profile("middle", LastTime / 2), Profile("end", LastTime), Misfit()];

    private int[] Centre(int time) => [.. grid.Axes.Select(axis => axis.IsTime ? time : axis.Count / 2)];

    private Slice[] Planes()
    {
        Slice Plane(int time, int across, int up) => new(grid, Centre(time), detail.MapPoints, across, up);
        return grid.Rank switch
        {
            2 => [Plane(0, 0, 1)],
            3 => [.. new[] { 0, LastTime / 2, LastTime }.Distinct().Select(time => Plane(time, 0, 1))],
            _ => [Plane(LastTime, 0, 1), Plane(LastTime, 0, 2), Plane(LastTime, 1, 2)],
        };
    }

    private LinePlot Profile(string moment, int time)
    {
        var line = new Slice(grid, Centre(time), Detail.CurvePoints, 0);
        Curve? Along(string label, FieldOnGrid? version, int style) =>
            version is null ? null : new Curve(label, line.Coordinates, version.On(line)) { Style = style };
        Curve?[] curves =
        [
            Along("data", compared.Recorded, 0)! with { Marks = CurveMarks.Dots },
            Along("denoised", compared.Denoised, 0),
            Along("simulated", compared.Simulated, 1),
        ];
        var (name, title) = ($"{compared.PlotName}-profile-{moment}", compared.Name + line.Place(AllAxes));
        return new LinePlot(name, title, line.Along, new PlotAxis(compared.Name), [.. curves.OfType<Curve>()]);
    }

    private LinePlot Misfit()
    {
        Curve? OverTime(string label, FieldOnGrid? model, int style)
        {
            var errors = model?.MeanErrorsFrom(compared.Recorded);
            var times = Sampling.Spread(errors?.Length ?? 0, Detail.CurvePoints);
            return errors is null
                ? null
                : new Curve(label, [.. times.Select(i => grid.Time[i])], [.. times.Select(i => errors[i])]) { Style = style };
        }

        Curve?[] curves = [OverTime("denoised", compared.Denoised, 0), OverTime("simulated", compared.Simulated, 1)];
        var distance = new PlotAxis("mean absolute difference") { Minimum = 0 };
        return new LinePlot(
            $"{compared.PlotName}-misfit", "Distance from the data", PlotAxis.Of(grid.Time), distance, [.. curves.OfType<Curve>()]);
    }
}
