using System.Globalization;

namespace GpIdent.Reports;

/// <summary>Writes coefficients, ladders and sensors' errors as tables, with every digit.</summary>
internal static class CsvTables
{
    public static IReadOnlyList<ExportedFile> Of(Identification result)
    {
        var equations = EquationSummary.Expanded(result);
        var varying = equations.SelectMany(equation => equation.Terms).Where(term => !term.IsConstant);
        var space = result.Grid.Axes.SkipLast(1).Select(axis => axis.Name);
        return
        [
            new ExportedFile("coefficients.csv", () => Index(equations)),
            .. varying.Select(term =>
                new ExportedFile(term.Name + ".csv", (writer, cancel) => WriteValues(writer, result.Grid, term, cancel))),
            .. Table("constants.csv", ["lhs", "name", "value", "standardError"], result.Equations.SelectMany(equation => equation.Constants,
                (equation, known) =>
                    (string[])[$"{equation.LeftSide}", TextCell(known.Name), Exact(known.Value), Exact(known.StandardError)])),
            .. Table("ladder.csv", ["lhs", "size", "unexplained", "chosen", "wellPosed", "term", "typical", "varies"], Rungs(result)),
            .. Table("sensors.csv", ["field", .. space, "offset", "drift"], Sensors(result)),
        ];
    }

    /// <summary>No file where there are no rows.</summary>
    private static ExportedFile[] Table(string name, string[] headings, IEnumerable<string[]> rows) =>
        rows.Any() ? [new(name, () => string.Concat(rows.Prepend(headings).Select(row => string.Join(',', row) + "\n")))] : [];

    private static IEnumerable<string[]> Rungs(Identification result) =>
        from equation in result.Equations
        from rung in equation.Ladder
        from term in rung.Terms.Select(term => new[] { TermCell(term.Term), Exact(term.Typical), Flag(term.Varies) })
            .DefaultIfEmpty(["", "", ""])
        select (string[])
        [
            equation.LeftSide.ToString(), Numbers.Whole(rung.Terms.Count), Exact(rung.Unexplained), Flag(rung.IsChosen),
            Flag(rung.IsWellPosed), .. term,
        ];

    private static IEnumerable<string[]> Sensors(Identification result) =>
        from noise in result.Noise
        from sensor in noise.Sensors
        select (string[])[TextCell(noise.Field), .. sensor.Position.Select(Exact), Exact(sensor.Offset), Exact(sensor.Drift)];

    private static string TermCell(Term term) => term.IsMonomial ? $"{term}" : TextCell($"{term}");

    private static string Flag(bool isSet) => isSet ? "true" : "false";

    private static string Index(IReadOnlyList<EquationSummary> equations) =>
        "lhs,term,array,variesIn,value,standardError,formula\n" + string.Concat(equations.SelectMany(
            equation => equation.Terms,
            (equation, term) => string.Join(
                ',',
                equation.Source.LeftSide.ToString(),
                TermCell(term.Source.Term),
                term.Name,
                string.Join(' ', term.Arguments),
                term.IsConstant ? Exact(term.Lowest) : "",
                term.IsConstant ? Exact(term.TypicalError) : "",
                term.Formula is { } formula ? TextCell(formula) : "") + "\n"));

    private static void WriteValues(TextWriter writer, Grid grid, TermSummary term, CancellationToken cancellation)
    {
        writer.Write($"{string.Join(',', term.Arguments)},{term.Name},{term.Name}_sd\n");
        var coordinates = term.VaryingAxes.Select(axis => Array.ConvertAll(grid.Axes[axis].Coordinates(), Exact)).ToArray();
        var values = term.Source.Coefficient.Values.Span;
        var errors = term.Source.Coefficient.StandardErrors.Span;
        for (var point = 0; point < values.Length; point++)
        {
            cancellation.ThrowIfCancellationRequested();
            var stride = values.Length;
            foreach (var labels in coordinates)
            {
                stride /= labels.Length;
                writer.Write(labels[point / stride % labels.Length]);
                writer.Write(',');
            }

            writer.Write($"{Exact(values[point])},{Exact(errors[point])}\n");
        }
    }

    private static string Exact(double value) => double.IsFinite(value) ? value.ToString("R", CultureInfo.InvariantCulture) : "";

    /// <summary>A spreadsheet would run a cell that starts with a sign, so such a formula gets a pair of brackets.</summary>
    private static string TextCell(string formula)
    {
        var text = PlainText.Safe(formula).Trim();
        text = text.Length > 0 && "=+-@".Contains(text[0]) ? $"({text})" : text;
        return $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
    }
}
