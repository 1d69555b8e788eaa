using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace GpIdent.Reports;

/// <summary>Curves with bands and a legend. They differ in dashes and markers as well as colour, so they read in grey too.</summary>
internal sealed record LinePlot(string Name, string Title, PlotAxis X, PlotAxis Y, IReadOnlyList<Curve> Curves) : Plot(Name, Title)
{
    private const double LegendLeft = 52;
    private const double LegendRow = 18;
    private const double KeyWidth = 28;
    private const double KeyGap = 6;
    private const double LineWidth = 1.8;

    // The palette of Okabe and Ito, without its yellow, which is too faint for lines.
    private static readonly string[] Colours = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000"];
    private static readonly LineStyle[] Dashes = [LineStyle.Solid, LineStyle.Dash, LineStyle.DashDot, LineStyle.Dot];
    private static readonly MarkerType[] Markers =
        [MarkerType.Circle, MarkerType.Square, MarkerType.Triangle, MarkerType.Diamond, MarkerType.Cross];

    /// <summary>Whether it has the size of a map, to stand in a row with maps.</summary>
    public bool IsSmall { get; init; }

    protected override OxySize Size => IsSmall ? MapPlot.Extent : new(Width, 260 + LegendHeight);

    private double Width => IsSmall ? MapPlot.Extent.Width : 400;

    private double LegendHeight => Legend().Select(entry => entry.At.Y + LegendRow - TitleHeight - 4).LastOrDefault();

    protected override void Compose(PlotModel model)
    {
        var x = X.FittedTo(Curves.SelectMany(curve => curve.X));
        var y = Y.FittedTo(Curves.SelectMany(curve => curve.Y.Concat(curve.Band?.Lower ?? []).Concat(curve.Band?.Upper ?? [])));
        model.PlotMargins = new(Math.Max(LegendLeft, 26 + WidthOf(y.LongestLabel())), TitleHeight + LegendHeight, 18, BottomMargin);
        (model.PlotAreaBorderThickness, model.PlotAreaBorderColor) = (new OxyThickness(1, 0, 0, 1), Ink);
        var vertical = y.Build(AxisPosition.Left);
        (vertical.MajorGridlineStyle, vertical.MajorGridlineColor) = (LineStyle.Solid, OxyColor.FromRgb(0xe4, 0xe7, 0xeb));
        model.Axes.Add(x.Build(AxisPosition.Bottom));
        model.Axes.Add(vertical);
        var indices = Enumerable.Range(0, Curves.Count);
        foreach (var series in indices.Select(Band).OfType<Series>().Concat(indices.Select(Line)))
        {
            model.Series.Add(series);
        }
    }

    protected override void Decorate(IRenderContext canvas, PlotModel model)
    {
        foreach (var (curve, at) in Legend())
        {
            var key = new OxyRect(at.X, at.Y - 5, KeyWidth, 10);
            if (Band(curve) is { } band)
            {
                canvas.FillRectangle(key, band.Fill, EdgeRenderingMode.Automatic);
            }

            var line = Line(curve);
            canvas.DrawLine([at, new(key.Right, at.Y)], line.Color, line.StrokeThickness, default, line.LineStyle.GetDashArray());
            canvas.DrawMarker(key.Center, line.MarkerType, null, line.MarkerSize, line.MarkerFill, line.MarkerStroke, 1, default);
            Write(canvas, new ScreenPoint(key.Right + KeyGap, at.Y), Curves[curve].Label, Width - key.Right - KeyGap);
        }
    }

    private IEnumerable<(int Curve, ScreenPoint At)> Legend()
    {
        var (left, middle) = (LegendLeft, TitleHeight + 4);
        foreach (var (index, curve) in Curves.Index().Where(entry => entry.Item.Label.Length > 0))
        {
            var width = KeyWidth + KeyGap + WidthOf(curve.Label);
            if (left > LegendLeft && left + width > Width)
            {
                (left, middle) = (LegendLeft, middle + LegendRow);
            }

            yield return (index, new ScreenPoint(left, middle));
            left += width + (2 * KeyGap);
        }
    }

    private OxyColor ColourOf(int curve) => OxyColor.Parse(Colours[(Curves[curve].Style ?? curve) % Colours.Length]);

    private LineSeries Line(int index)
    {
        var (curve, style) = (Curves[index], Curves[index].Style ?? index);
        var line = new LineSeries
        {
            Color = ColourOf(index),
            StrokeThickness = LineWidth,
            LineStyle = Dashes[style % Dashes.Length],
            MarkerType = curve.Marks == CurveMarks.Line ? MarkerType.None : Markers[style % Markers.Length],
            MarkerFill = ColourOf(index),
            MarkerStroke = ColourOf(index),
            MarkerSize = 3,
            MinimumSegmentLength = 1,
        };
        if (curve.Marks == CurveMarks.Markers)
        {
            (line.StrokeThickness, line.Color, line.MarkerSize) = (0, OxyColors.Undefined, 4);
        }
        else if (curve.Marks == CurveMarks.Dots)
        {
            (line.StrokeThickness, line.MarkerType, line.MarkerSize) = (0, MarkerType.Circle, 1.6);
            (line.Color, line.MarkerFill, line.MarkerStroke) =
                (OxyColors.Undefined, OxyColor.FromRgb(0x8a, 0x94, 0x9e), OxyColors.Undefined);
        }

        line.Points.AddRange(curve.X.Zip(curve.Y, (x, y) => X.CanShow(x) && Y.CanShow(y) ? new DataPoint(x, y) : DataPoint.Undefined));
        return line;
    }

    private AreaSeries? Band(int index)
    {
        if (Curves[index].Band is not var (lower, upper))
        {
            return null;
        }

        var band = new AreaSeries { Fill = OxyColor.FromAColor(56, ColourOf(index)), Color = OxyColors.Undefined, StrokeThickness = 0 };
        foreach (var (x, low, high) in Curves[index].X.Zip(lower, upper))
        {
            if (X.CanShow(x) && Y.CanShow(low) && Y.CanShow(high))
            {
                band.Points.Add(new DataPoint(x, low));
                band.Points2.Add(new DataPoint(x, high));
            }
        }

        return band;
    }
}
