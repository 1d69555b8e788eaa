using OxyPlot;
using OxyPlot.Axes;

namespace GpIdent.Reports;

/// <summary>An axis of a plot. An end that is not given is fitted to the data.</summary>
internal sealed record PlotAxis(string Title)
{
    private const int MostSteps = 6;
    private const int LongLabel = 5;

    public double? Minimum { get; init; }

    public double? Maximum { get; init; }

    /// <summary>Whether the scale is logarithmic. Values that are not positive are then left out.</summary>
    public bool IsLogarithmic { get; init; }

    /// <summary>Labels for the positions 0, 1, 2 and so on, in place of numbers.</summary>
    public IReadOnlyList<string>? Categories { get; init; }

    /// <summary>The extent of an axis of a grid.</summary>
    public static PlotAxis Of(Axis axis) => new(axis.Name) { Minimum = axis.Start, Maximum = axis.End };

    public bool CanShow(double value) => double.IsFinite(value) && (value > 0 || !IsLogarithmic);

    /// <summary>The same axis with both ends set, and apart.</summary>
    public PlotAxis FittedTo(IEnumerable<double> values)
    {
        if (Categories is not null)
        {
            return this with { Minimum = -0.5, Maximum = Math.Max(1, Categories.Count) - 0.5 };
        }

        var shown = values.Where(CanShow).DefaultIfEmpty(1).ToArray();
        var (low, high) = (Minimum ?? shown.Min(), Maximum ?? shown.Max());
        if (IsLogarithmic)
        {
            low = Minimum ?? Math.Pow(10, Math.Floor(Math.Log10(low)));
            high = Maximum ?? Math.Pow(10, Math.Ceiling(Math.Log10(high)));
            return this with { Minimum = low, Maximum = high > low ? high : 10 * low };
        }

        var margin = 0.05 * (high - low);
        return high - low > 1e-12 * Math.Abs(low)
            ? this with { Minimum = Minimum ?? low - margin, Maximum = Maximum ?? high + margin }
            : this with { Minimum = Minimum ?? low - Slack(low), Maximum = low + Slack(low) };
    }

    /// <summary>The longest label of a fitted axis.</summary>
    public string LongestLabel()
    {
        var step = RoundStep(MostSteps);
        var labels = Categories ?? (IsLogarithmic
            ? [Label(Minimum!.Value, step), Label(Maximum!.Value, step)]
            : [.. Enumerable.Range(0, MostSteps).Select(tick => Label((Math.Ceiling(Minimum!.Value / step) + tick) * step, step))]);
        return labels.MaxBy(label => label.Length) ?? "";
    }

    /// <summary>OxyPlot's form of a fitted axis.</summary>
    public OxyPlot.Axes.Axis Build(AxisPosition position)
    {
        var isCrowded = position == AxisPosition.Bottom && LongestLabel().Length > LongLabel;
        var step = Categories is not null ? 1 : RoundStep(isCrowded ? 4 : MostSteps);
        OxyPlot.Axes.Axis axis = IsLogarithmic ? new LogarithmicAxis() : new LinearAxis { MajorStep = step, MinorStep = step };
        (axis.Position, axis.Minimum, axis.Maximum) = (position, Minimum!.Value, Maximum!.Value);

        // OxyPlot would read ^{ and _{ in a user's text as markup.
        static string Literal(string text) => PlainText.Safe(text).Replace("{", "\u200b{", StringComparison.Ordinal);
        axis.Title = Title.Length == 0 ? null : Literal(Title);
        axis.LabelFormatter = value => Literal(Label(value, step));
        (axis.MajorTickSize, axis.MinorTickSize, axis.AxisTickToLabelDistance, axis.AxisTitleDistance) = (4, 0, 3, 5);
        (axis.TicklineColor, axis.ClipTitle, axis.IntervalLength) = (Plot.Ink, false, 30);
        return axis;
    }

    private static double Slack(double value) => value == 0 ? 1 : 0.1 * Math.Abs(value);

    private double RoundStep(int mostSteps)
    {
        var least = (Maximum!.Value - Minimum!.Value) / mostSteps;
        var power = Math.Pow(10, Math.Floor(Math.Log10(least)));
        return power * (least <= power ? 1 : least <= 2 * power ? 2 : least <= 5 * power ? 5 : 10);
    }

    private string Label(double value, double step) => Categories is not null
        ? Categories.ElementAtOrDefault((int)Math.Round(value)) ?? ""
        : Numbers.Short(!IsLogarithmic && Math.Abs(value) < 1e-6 * step ? 0 : value, Numbers.DigitsToResolve(Math.Abs(value), step, 3))
            .Replace('-', '−');
}
