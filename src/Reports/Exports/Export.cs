namespace GpIdent.Reports;

/// <summary>A result in the formats of papers and spreadsheets.</summary>
public static class Export
{
    /// <summary>The equations and their formulas as an <c>align*</c> environment, which needs the amsmath package.</summary>
    public static string Latex(Identification result)
    {
        ArgumentNullException.ThrowIfNull(result);
        return LatexDocument.Of(result);
    }

    /// <summary>
    /// <c>coefficients.csv</c>, with a row for each term, and for each coefficient that varies a table such as <c>c0.csv</c>,
    /// with a row for each of its grid points. A result with a ladder adds <c>ladder.csv</c>, and one with sensors' errors
    /// <c>sensors.csv</c>.
    /// </summary>
    public static IReadOnlyList<ExportedFile> Csv(Identification result)
    {
        ArgumentNullException.ThrowIfNull(result);
        return CsvTables.Of(ShownResult.Of(result));
    }

    /// <summary>The plots of a report, each as an SVG file.</summary>
    /// <param name="result">The result, whose varying coefficients, ladders and sensors' errors are drawn.</param>
    /// <param name="data">The fields to draw too, if any.</param>
    /// <exception cref="ArgumentException">The data are not those of the result.</exception>
    public static IReadOnlyList<ExportedFile> Svg(Identification result, ReportData? data = null)
    {
        ArgumentNullException.ThrowIfNull(result);
        return SvgFiles.Of(ShownResult.Of(result), data);
    }
}
