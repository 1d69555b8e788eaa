namespace GpIdent.Reports;

/// <summary>Draws a varying coefficient: a curve with its band along one axis, maps along more.</summary>
internal static class CoefficientPlots
{
    private const double BandErrors = 2;

    public static IReadOnlyList<Plot> Of(Grid grid, TermSummary term, int mapPoints)
    {
        var (coefficient, axes) = (term.Source.Coefficient, term.VaryingAxes);
        int[] centre = [.. coefficient.Shape.Select(length => length / 2)];
        var title = term.Source.Term.Degree == 0 ? $"{term.Function}, the source" : $"{term.Function}, coefficient of {term.Source.Term}";
        Plot Section(string name, int axis)
        {
            var line = new Slice(grid, centre, Detail.CurvePoints, axis);
            return Curve(name, axes.Length == 1 ? title : term.Name + line.Place(axes), term, line) with { IsSmall = axes.Length > 1 };
        }

        var cuts = axes.Select(axis => Section($"{term.Name}-{grid.Axes[axis].Name}", axis));
        switch (axes.Length)
        {
            case 0:
                return [];
            case 1:
                return [Section(term.Name, axes[0])];
            case 2:
                var plane = new Slice(grid, centre, mapPoints, axes);
                var (values, errors) = (coefficient.ValuesAt(plane.Points), coefficient.StandardErrorsAt(plane.Points));
                Plot[] errorMap = term.Error is null
                    ? []
                    : [plane.Map(term.Name + "-sd", $"Standard error of {term.Name}", errors, ColourScale.Sequential(errors.Append(0)))];
                return
                [
                    plane.Map(term.Name, title, values, ColourScale.Sequential(values)),
                    .. errorMap,
                    .. cuts,
                ];
            default:
                return [.. Planes(grid, term, centre, mapPoints), .. cuts];
        }
    }

    private static LinePlot Curve(string name, string title, TermSummary term, Slice line)
    {
        var (values, errors) = (term.Source.Coefficient.ValuesAt(line.Points), term.Source.Coefficient.StandardErrorsAt(line.Points));
        double[] Edge(double side) => [.. values.Zip(errors, (value, error) => value + (side * BandErrors * error))];
        var curve = term.Error is null
            ? new Curve("", line.Coordinates, values)
            : new Curve("estimate ± 2 standard errors", line.Coordinates, values) { Band = (Edge(-1), Edge(1)) };
        return new LinePlot(name, title, line.Along, new PlotAxis(term.Name), [curve]);
    }

    /// <summary>Maps over the first two axes at four places along the last.</summary>
    private static IEnumerable<Plot> Planes(Grid grid, TermSummary term, int[] centre, int mapPoints)
    {
        var axes = term.VaryingAxes;
        var planes = Sampling.Spread(grid.Axes[axes[^1]].Count, 4)
            .Select(place => new Slice(grid, [.. centre.Select((index, axis) => axis == axes[^1] ? place : index)], mapPoints, axes[..2]))
            .Select(plane => (Plane: plane, Values: term.Source.Coefficient.ValuesAt(plane.Points))).ToArray();
        var scale = ColourScale.Sequential(planes.SelectMany(map => map.Values));
        return planes.Select((map, i) =>
            map.Plane.Map($"{term.Name}-{Numbers.Whole(i + 1)}", term.Name + map.Plane.Place(axes), map.Values, scale));
    }
}
