using System.Text;

namespace GpIdent.Reports;

/// <summary>A result as one page that needs no other file, no script and no network.</summary>
public static class HtmlReport
{
    private const int MostBytes = 2_900_000;

    /// <summary>The page. Large grids are sampled, and the plots coarsened until the page is under 3 MB.</summary>
    /// <param name="result">The result.</param>
    /// <param name="data">The fields to compare with it, or null to leave that section out.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="ArgumentException">The data are not those of the result.</exception>
    public static string Render(Identification result, ReportData? data = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(result);
        result = ShownResult.Of(result);
        var equations = EquationSummary.Of(result);
        var (fields, measured) = (FieldComparison.Of(result, data), MeasuredField.Of(result, data));
        var isJoint = result.Route == Route.Joint;
        var outcome = isJoint ? MeasuredSection.Outcome(measured, data)
            : result.Runs.Count > 0 ? RunSection.Outcome(result, data)
            : FieldSection.Outcome(fields, data);
        var page = "";
        foreach (var detail in Detail.Levels)
        {
            cancellation.ThrowIfCancellationRequested();
            page = Page.Render(
                data?.Name is { } name ? $"The equation behind {name}" : "The identified equation",
                (isJoint ? "A joint fit, on a grid of its own: " : result.Runs.Count > 0 ? "Several runs, which together cover " : "")
                    + string.Join(" · ", result.Grid.Axes.Where(axis => axis.Count > 1).Select(Describe)),
                EquationSection.Render(result, equations, outcome),
                CoefficientSection.Render(result.Grid, equations, detail),
                LadderSection.Render(result),
                result.Runs.Count > 0 ? RunSection.Render(result, data, detail)
                    : data is null ? Html.Empty
                    : result.Grid.Time.Count == 1 ? ProfileSection.Render(data, detail)
                    : isJoint ? MeasuredSection.Render(measured, data, detail)
                    : FieldSection.Render(fields, data, detail),
                NoiseSection.Render(result, detail),
                RivalSection.Render(equations),
                SettingsSection.Render(result));
            if (Encoding.UTF8.GetByteCount(page) <= MostBytes)
            {
                break;
            }
        }

        return page;
    }

    private static string Describe(Axis axis)
    {
        var (first, last) = Numbers.Ends(axis.Start, axis.End);
        var kind = axis.IsTime ? "" : axis.IsPeriodic ? ", periodic" : ", open";
        return $"{axis.Name}\u00a0from {first} to {last}, {Numbers.Whole(axis.Count)} points{kind}".Replace('-', '−');
    }
}
