namespace GpIdent.Reports;

/// <summary>How the points of a curve are drawn.</summary>
internal enum CurveMarks
{
    Line,
    LineAndMarkers,
    Markers,

    /// <summary>Small grey dots, for measurements behind a model.</summary>
    Dots,
}

/// <summary>One series of a <see cref="LinePlot"/>. A value that is not finite leaves a gap.</summary>
/// <param name="Label">Its entry in the legend. Empty for none.</param>
/// <param name="X">The horizontal coordinates.</param>
/// <param name="Y">The vertical coordinates.</param>
internal sealed record Curve(string Label, IReadOnlyList<double> X, IReadOnlyList<double> Y)
{
    public CurveMarks Marks { get; init; }

    /// <summary>The edges of a shaded band around the curve.</summary>
    public (IReadOnlyList<double> Lower, IReadOnlyList<double> Upper)? Band { get; init; }

    /// <summary>Picks the colour, dashes and marker, so that a series looks the same in several plots. By default its position.</summary>
    public int? Style { get; init; }
}
