using OxyPlot;
using OxyPlot.Axes;

namespace GpIdent.Reports;

/// <summary>A function of two coordinates in colour, with a colour bar.</summary>
/// <param name="Name">See <see cref="Plot"/>.</param>
/// <param name="Title">See <see cref="Plot"/>.</param>
/// <param name="Across">The horizontal axis, with the points at which the function was sampled.</param>
/// <param name="Up">The vertical axis likewise.</param>
/// <param name="Values">The samples, with <paramref name="Up"/> varying fastest. NaN is drawn grey.</param>
/// <param name="Scale">The colours.</param>
internal sealed record MapPlot(string Name, string Title, Axis Across, Axis Up, double[] Values, ColourScale Scale) : Plot(Name, Title)
{
    private const double BarGap = 7;
    private const double BarWidth = 10;

    public static OxySize Extent => new(310, 256);

    /// <summary>Which samples are marked in white, in the order of <see cref="Values"/>.</summary>
    public bool[]? Marks { get; init; }

    protected override OxySize Size => Extent;

    protected override void Compose(PlotModel model)
    {
        var up = Cells(Up);
        var (left, right) = (Math.Max(46, 25 + WidthOf(up.LongestLabel())), Math.Max(58, 30 + WidthOf(Scale.Axis.LongestLabel())));
        model.PlotMargins = new(left, TitleHeight, right, BottomMargin);
        model.PlotAreaBorderThickness = default;
        var bar = Scale.Axis.Build(AxisPosition.Right);
        bar.AxisDistance = BarGap + BarWidth;
        model.Axes.Add(Cells(Across).Build(AxisPosition.Bottom));
        model.Axes.Add(up.Build(AxisPosition.Left));
        model.Axes.Add(bar);
    }

    protected override void Decorate(IRenderContext canvas, PlotModel model)
    {
        var pixels = new byte[Values.Length];
        for (var i = 0; i < pixels.Length; i++)
        {
            var sample = (i % Across.Count * Up.Count) + Up.Count - 1 - (i / Across.Count);
            pixels[i] = Marks?[sample] == true ? ColourScale.Mark : Scale.ShadeOf(Values[sample]);
        }

        var area = model.PlotArea;
        Paint(canvas, area, pixels, Across.Count);
        byte[] ramp = [.. Enumerable.Range(0, ColourScale.Shades).Reverse().Select(shade => (byte)shade)];
        Paint(canvas, new OxyRect(area.Right + BarGap, area.Top, BarWidth, area.Height), ramp, 1);
    }

    /// <summary>Each sample sits in the middle of its pixel.</summary>
    private static PlotAxis Cells(Axis axis) =>
        new PlotAxis(axis.Name) { Minimum = axis.Start - (axis.Step / 2), Maximum = axis.End + (axis.Step / 2) }.FittedTo([]);

    private void Paint(IRenderContext canvas, OxyRect area, byte[] pixels, int width)
    {
        var image = new OxyImage(PalettePng.Encode(pixels, width, Scale.Colours));
        canvas.DrawImage(image, 0, 0, image.Width, image.Height, area.Left, area.Top, area.Width, area.Height, 1, true);
        canvas.DrawRectangle(area, OxyColors.Undefined, Ink, 0.6, EdgeRenderingMode.PreferGeometricAccuracy);
    }
}
