using System.Text.RegularExpressions;

namespace GpIdent.Reports;

/// <summary>Makes a file of each plot.</summary>
internal static partial class SvgFiles
{
    public static IReadOnlyList<ExportedFile> Of(Identification result, ReportData? data)
    {
        var detail = Detail.Levels[0];
        var coefficients = EquationSummary.Of(result).SelectMany(equation => equation.Terms)
            .SelectMany(term => CoefficientPlots.Of(result.Grid, term, detail.MapPoints));
        var fields = FieldComparison.Of(result, data).Concat(RunSection.Compared(result, data).SelectMany(run => run.Fields))
            .Select(field => new FieldPlots(field, detail))
            .SelectMany(plots => plots.MapRows().SelectMany(row => row).Concat(plots.Curves()));
        var measured = MeasuredField.Of(result, data).SelectMany(field => MeasuredSection.Plots(field, detail));
        Plot[] all = [.. coefficients, .. LadderSection.Plots(result), .. fields, .. measured, .. NoiseSection.Plots(result)];
        return [.. all.Select(plot => new ExportedFile(plot.Name + ".svg", () => plot.ToSvg() + "\n"))];
    }

    /// <summary>The plots of a saved page. A result folder does not hold the data, so their plots exist nowhere else.</summary>
    public static IEnumerable<ExportedFile> InPage(string page) =>
        InlinePlot().Matches(page).Select(plot => new ExportedFile(plot.Groups["name"].Value + ".svg", () => plot.Value + "\n"));

    [GeneratedRegex("""<svg [^<>]*?\bid="(?<name>[\w-]+)".*?</svg>""", RegexOptions.Singleline)]
    private static partial Regex InlinePlot();
}
