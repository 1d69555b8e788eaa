using System.Text;
using GpIdent.Data;
using GpIdent.Numerics;
using GpIdent.Reports;

namespace GpIdent.Cli;

/// <summary>Lays out what <c>gpident inspect</c> found.</summary>
internal static class InspectionText
{
    /// <summary>Below this share of a field's spread, the estimate is only rounding and what the differences leave of the signal.</summary>
    private const double LeastNoise = 1e-5;

    private const int MostListed = 12;

    public static string Render(IReadOnlyList<string> paths, Inspection inspection, IEnumerable<string> flags)
    {
        var text = new StringBuilder(inspection.Variables.Count > 0 ? $"{PlainText.Safe(inspection.Name)}: {inspection.Format}\n" : "");
        void Section(string title, IEnumerable<string[]> rows) =>
            text.Append('\n').Append(title).Append('\n').Append(PlainText.Table(rows));
        void Command(string title, IEnumerable<string> more) =>
            text.Append('\n').Append(title).Append("\n  ")
                .Append(PlainText.Safe(Shell.Quote(["gpident", "identify", .. paths, .. flags, .. more]))).Append('\n');

        if (inspection.Variables.Count > 0)
        {
            var unlisted = inspection.Variables.Count - Inspection.MostSurveyed;
            Section("Variables",
                [["name", "shape", "type", "range", "missing"], .. inspection.Variables.Take(Inspection.MostSurveyed).Select(VariableRow)]);
            text.Append(unlisted > 0 ? $"  and {Wording.Count(unlisted)} more\n" : "");
        }

        if (inspection.Measurement is { Observations: var data } measurement)
        {
            if (measurement.Columns.Count > 0)
            {
                Section("Columns", measurement.Columns.GroupBy(column => (column.Role, column.Reason)).Select(ColumnRow));
            }

            var names = string.Join(", ", data.Axes.Select(axis => axis.Name));
            var extent = !inspection.IsGridded && data.Coverage < 1
                ? $"{Wording.Count(inspection.Fields.Max(field => field.Measured))} points"
                : string.Join('×', data.Axes.Select(axis => axis.Levels.Length));
            Seam? SeamOf(int axis) => inspection.IsGridded ? inspection.Seams[axis] : null;
            Section($"Read as {extent} ({names})", data.Axes.Select((axis, i) => AxisRow(axis, axis.IsTime ? null : SeamOf(i))));
            Section("Fields", inspection.Fields.Select(FieldRow));
            if (measurement.Choices.Count > 0)
            {
                Section("Worked out from the file", measurement.Choices.Select(choice => new[] { choice.Key, choice.Value }));
            }

            var warnings = measurement.Warnings.Select(warning => new[] { warning.Code, warning.Message });
            Section("Gaps and repairs", warnings.DefaultIfEmpty(["none"]));
            if (inspection.Runs.Count > 0)
            {
                Section($"{inspection.Runs.Count} runs of one equation, of which the first is shown above", inspection.Runs.Select(RunRow));
            }

            Command(inspection.Runs.Count > 0 ? "To identify their equation" : "To identify its equation", []);
        }
        else if (Ambiguity.FlagsOf(inspection.Fault!) is { } settling)
        {
            Section("It cannot be read without more flags", [[(inspection.Fault!.InnerException ?? inspection.Fault).Message]]);
            Command("To identify its equation, adapt this command", settling);
        }

        return text.ToString();
    }

    private static string[] VariableRow((Variable Variable, ValueRange? Range) entry)
    {
        var (variable, range) = entry;
        var dimensions = variable.Dimensions is [_, ..] names ? $" ({string.Join(", ", names)})" : "";
        var span = range switch
        {
            { Lowest: var low, Highest: var high } when low < high => $"{Wording.Number(low)} to {Wording.Number(high)}",
            { Lowest: var low, Highest: var high } when low == high => Wording.Number(low),
            _ => "",
        };
        return
        [
            variable.Name, Wording.Shape(variable.Shape) + dimensions, variable.Type,
            $"{span} {variable.Unit}".Trim() + (variable.IsComplex ? " (real part)" : ""),
            range is { Missing: var missing } ? Wording.Count(missing) : "",
        ];
    }

    private static string[] RunRow(Inspection run)
    {
        var (measurement, axes) = (run.Measurement!, run.Measurement!.Observations.Axes);
        return
        [
            measurement.Name,
            string.Join('×', axes.Select(axis => axis.Levels.Length)),
            string.Join(", ", axes.Select(axis => $"{axis.Name} {Wording.Number(axis.Start)} to {Wording.Number(axis.End)}")),
            string.Join("; ", run.Fields.Select(FieldRow).Select(row => $"{row[0]}: {row[2]}")),
            string.Join(", ", measurement.Warnings.Select(warning => warning.Code).Concat(run.IsGridded ? [] : ["too sparse to pool"])),
        ];
    }

    private static string[] ColumnRow(IGrouping<(ColumnRole Role, string Reason), ColumnUse> alike)
    {
        var names = alike.Select(column => column.Name).ToList();
        return
        [
            $"{alike.Key.Role}".ToLowerInvariant(),
            names.Count <= MostListed ? string.Join(", ", names) : $"{names[0]}, {names[1]}, ..., {names[^1]} ({names.Count} columns)",
            alike.Key.Reason,
        ];
    }

    private static string[] AxisRow(ObservedAxis axis, Seam? seam)
    {
        var levels = axis.Levels.ToArray();
        var steps = levels.Zip(levels.Skip(1), (one, next) => next - one).DefaultIfEmpty().ToArray();
        var isEven = steps.Max() - steps.Min() <= 1e-4 * steps.Min();
        return
        [
            axis.Name, $"{Wording.Number(axis.Start)} to {Wording.Number(axis.End)}",
            isEven ? $"step {Wording.Number(steps.Average())}"
            : levels.Length <= MostListed ? $"at {Wording.List(levels.Select(Wording.Number))}"
            : $"{Wording.Count(levels.Length)} values, in steps of {Wording.Number(steps.Min())} to {Wording.Number(steps.Max())}",
            seam is null || !isEven
                ? ""
                : $"{Describe(seam.Value)} ({(axis.Boundary == Boundary.Unknown ? "from the data" : "as stated")})",
        ];
    }

    private static string Describe(Seam seam) =>
        seam switch { Seam.Open => "open", Seam.Periodic => "periodic", _ => "periodic, with the last point repeating the first" };

    private static string[] FieldRow(FieldSurvey survey) =>
    [
        survey.Name + (survey.IsInput ? " (input)" : ""),
        survey.Spread == 0 ? "constant" : $"standard deviation {Numbers.Short(survey.Spread, 3)}",
        survey.Noise is not { } noise ? $"{Wording.Count(survey.Measured, "value")} measured"
            : noise <= LeastNoise * survey.Spread ? "noise under 0.001%"
            : $"noise about {Wording.Percent(noise / survey.Spread)} ({Numbers.Short(noise, 2)})",
        survey.Filled == 0 ? "" : $"{Wording.Count(survey.Filled, "value")} filled in",
    ];
}
