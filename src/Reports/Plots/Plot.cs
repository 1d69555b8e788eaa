using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Axes;

namespace GpIdent.Reports;

/// <summary>A picture that stands alone as an SVG file or goes inline into a page.</summary>
/// <param name="Name">Letters, digits and hyphens, unique on its page. It is the SVG's id and the name of its file.</param>
/// <param name="Title">Drawn above it, and read out by screen readers.</param>
internal abstract record Plot(string Name, string Title)
{
    /// <summary>Fonts with the metrics that OxyPlot assumes when it places text.</summary>
    protected const string Font = "Helvetica, Arial, 'Liberation Sans', sans-serif";
    protected const double FontSize = 12;
    protected const double TitleHeight = 26;
    protected const double BottomMargin = 40;

    public static OxyColor Ink => OxyColor.FromRgb(0x1f, 0x29, 0x33);

    protected abstract OxySize Size { get; }

    /// <summary>The picture as an <c>svg</c> element.</summary>
    public string ToSvg()
    {
        using var stream = new MemoryStream();
        var (model, size) = (new PlotModel { DefaultFont = Font, DefaultFontSize = FontSize, TextColor = Ink, Padding = default }, Size);
        Compose(model);

        // OxyPlot cannot measure a true minus sign, and would set this title on top of the labels.
        var vertical = model.Axes.First(axis => axis.Position == AxisPosition.Left);
        (var verticalTitle, vertical.Title) = (vertical.Title, null);
        var measurer = new PdfRenderContext(size.Width, size.Height, OxyColors.White);
        using (var canvas = new SvgRenderContext(stream, size.Width, size.Height, false, measurer, OxyColors.White, true))
        {
            ((IPlotModel)model).Update(true);
            ((IPlotModel)model).Render(canvas, new OxyRect(0, 0, size.Width, size.Height));
            if (model.GetLastPlotException() is { } failure)
            {
                throw new InvalidOperationException($"The plot {Name} could not be drawn.", failure);
            }

            Write(canvas, new ScreenPoint(model.PlotArea.Left, TitleHeight / 2), Title, size.Width - model.PlotArea.Left, FontWeights.Bold);
            var baseline = new ScreenPoint(FontSize + 2, model.PlotArea.Center.Y);
            canvas.DrawText(
                baseline, verticalTitle, Ink, Font, FontSize, FontWeights.Normal, -90,
                HorizontalAlignment.Center, VerticalAlignment.Bottom, maxSize: null);
            Decorate(canvas, model);
            canvas.Complete();
            canvas.Flush();
        }

        return Tidy(XElement.Load(new MemoryStream(stream.ToArray())), size);
    }

    /// <summary>A generous guess at a text's width, since the reader's font is unknown.</summary>
    protected static double WidthOf(string text) => 0.56 * FontSize * text.Length;

    /// <summary>Draws a line of text as it is, cut short if it is wider than its room.</summary>
    protected static void Write(IRenderContext canvas, ScreenPoint left, string text, double room, double weight = FontWeights.Normal)
    {
        var (safe, most) = (PlainText.Safe(text), (int)Math.Round(room / WidthOf("0")));
        var shown = safe.Length <= most ? safe : string.Concat(safe.EnumerateRunes().Take(most - 1)) + "…";
        canvas.DrawText(left, shown, Ink, Font, FontSize, weight, 0, HorizontalAlignment.Left, VerticalAlignment.Middle);
    }

    /// <summary>Adds the margins, axes and series.</summary>
    protected abstract void Compose(PlotModel model);

    /// <summary>Draws what OxyPlot does not, once the axes are laid out.</summary>
    protected abstract void Decorate(IRenderContext canvas, PlotModel model);

    /// <summary>Joins the dots of one style into one path, in which each takes a tenth of the bytes.</summary>
    private static void JoinDots(XElement svg)
    {
        const string Fill = "fill:", NoOutline = "stroke:none;";
        var dots = svg.Descendants(svg.Name.Namespace + "ellipse")
            .GroupBy(dot => (dot.Parent, Style: (string)dot.Attribute("style")!, Radius: (double)dot.Attribute("rx")!))
            .Where(alike => alike.Key.Style.EndsWith(NoOutline, StringComparison.Ordinal)).ToArray();
        foreach (var alike in dots)
        {
            var steps = alike.Select(dot =>
                FormattableString.Invariant($"M{(double)dot.Attribute("cx")!:0.#} {(double)dot.Attribute("cy")!:0.#}h0"));
            var style = FormattableString.Invariant(
                $"stroke:{alike.Key.Style[Fill.Length..^NoOutline.Length]}stroke-width:{2 * alike.Key.Radius};stroke-linecap:round");
            alike.First().AddBeforeSelf(
                new XElement(svg.Name.Namespace + "path", new XAttribute("d", string.Concat(steps)), new XAttribute("style", style)));
            alike.Remove();
        }
    }

    /// <summary>Makes the picture scale with its box, and gives its clip paths ids that no other plot on the page has.</summary>
    private string Tidy(XElement svg, OxySize size)
    {
        JoinDots(svg);
        svg.SetAttributeValue("id", Name);
        svg.SetAttributeValue("viewBox", FormattableString.Invariant($"0 0 {size.Width} {size.Height}"));
        svg.SetAttributeValue("role", "img");
        svg.SetAttributeValue("font-family", Font);
        svg.AddFirst(new XElement(svg.Name.Namespace + "title", PlainText.Safe(Title)));
        foreach (var element in svg.Descendants())
        {
            element.Attribute("font-family")?.Remove();
            element.SetAttributeValue("id", element.Attribute("id") is { } id ? $"{Name}-{id.Value}" : null);
            var clip = element.Attribute("clip-path");
            clip?.SetValue(clip.Value.Replace("#", $"#{Name}-", StringComparison.Ordinal));
        }

        // An HTML parser knows the link attribute of an image by the prefix xlink alone.
        svg.Descendants().Attributes().Where(attribute => attribute.IsNamespaceDeclaration).Remove();
        svg.SetAttributeValue(XNamespace.Xmlns + "xlink", "http://www.w3.org/1999/xlink");
        return svg.ToString(SaveOptions.DisableFormatting);
    }
}
