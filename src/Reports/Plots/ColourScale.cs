using OxyPlot;

namespace GpIdent.Reports;

/// <summary>Maps values to colours that stay apart for colour-blind readers.</summary>
internal sealed class ColourScale
{
    /// <summary>More shades than this cannot be told apart, and only make the picture's file larger.</summary>
    public const int Shades = 127;

    /// <summary>The position in <see cref="Colours"/> of the white that marks a point.</summary>
    public const byte Mark = Shades + 1;

    private static readonly OxyColor Missing = OxyColor.FromRgb(0xd0, 0xd3, 0xd8);

    private readonly double low;
    private readonly double high;

    private ColourScale(PlotAxis axis, OxyPalette palette) =>
        (Axis, low, high, Colours) = (axis, axis.Minimum!.Value, axis.Maximum!.Value, [.. palette.Colors, Missing, OxyColors.White]);

    /// <summary>The axis of the colour bar.</summary>
    public PlotAxis Axis { get; }

    /// <summary>The shades in ascending order, then the colours of a missing value and of a mark.</summary>
    public IReadOnlyList<OxyColor> Colours { get; }

    /// <summary>From dark to light over the range of some values.</summary>
    public static ColourScale Sequential(IEnumerable<double> values)
    {
        var finite = values.Where(double.IsFinite).DefaultIfEmpty().ToArray();
        return new(new PlotAxis("") { Minimum = finite.Min(), Maximum = finite.Max() }.FittedTo([]), OxyPalettes.Viridis(Shades));
    }

    /// <summary>Blue for negative values, white for zero and red for positive ones.</summary>
    public static ColourScale Diverging(IEnumerable<double> values)
    {
        var reach = values.Where(double.IsFinite).Select(Math.Abs).DefaultIfEmpty().Max() is > 0 and var largest ? largest : 1;
        string[] stops = ["#17457c", "#5da3cc", "#fafafa", "#e58463", "#8c1127"];
        return new(
            new PlotAxis("") { Minimum = -reach, Maximum = reach }, OxyPalette.Interpolate(Shades, [.. stops.Select(OxyColor.Parse)]));
    }

    /// <summary>A value's position in <see cref="Colours"/>.</summary>
    public byte ShadeOf(double value) =>
        (byte)(double.IsFinite(value) ? Math.Clamp((value - low) / (high - low) * Shades, 0, Shades - 1) : Shades);
}
