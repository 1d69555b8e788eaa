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

    public static string Render(string path, Inspection inspection, IEnumerable<string> flags)
    {
        var text = new StringBuilder($"{PlainText.Safe(path)}: {inspection.Format}\n");
        void Section(string title, IEnumerable<string[]> rows) =>
            text.Append('\n').Append(title).Append('\n').Append(PlainText.Table(rows));
        void Command(string title, IEnumerable<string> more) =>
            text.Append('\n').Append(title).Append("\n  ")
                .Append(PlainText.Safe(Shell.Quote(["gpident", "identify", path, .. flags, .. more]))).Append('\n');

        var unlisted = inspection.Variables.Count - Inspection.MostSurveyed;
        Section("Variables",
            [["name", "shape", "type", "range", "missing"], .. inspection.Variables.Take(Inspection.MostSurveyed).Select(VariableRow)]);
        text.Append(unlisted > 0 ? $"  and {Wording.Count(unlisted)} more\n" : "");
        if (inspection.Recording is { Trajectory.Grid: var grid } recording)
        {
            Section($"Read as {grid}", grid.Axes.Select((axis, i) => AxisRow(axis, axis.IsTime ? null : inspection.Seams[i])));
            Section("Fields", inspection.Fields.Select(FieldRow));
            if (recording.Choices.Count > 0)
            {
                Section("Worked out from the file", recording.Choices.Select(choice => new[] { choice.Key, choice.Value }));
            }

            Section(
                "Gaps and repairs", recording.Warnings.Select(warning => new[] { warning.Code, warning.Message }).DefaultIfEmpty(["none"]));
            Command("To identify its equation", []);
        }
        else if (Ambiguity.FlagsOf(inspection.Fault!) is { } settling)
        {
            Section("It cannot be read without more flags", [[inspection.Fault!.InnerException!.Message]]);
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

    private static string[] AxisRow(Axis axis, Seam? seam) =>
    [
        axis.Name, $"{Wording.Number(axis.Start)} to {Wording.Number(axis.End)}", $"step {Wording.Number(axis.Step)}",
        seam is null ? "" : $"{Describe(seam.Value)} ({(axis.Boundary == Boundary.Unknown ? "from the data" : "as stated")})",
    ];

    private static string Describe(Seam seam) =>
        seam switch { Seam.Open => "open", Seam.Periodic => "periodic", _ => "periodic, with the last point repeating the first" };

    private static string[] FieldRow(FieldSurvey survey) =>
    [
        survey.Field.Name + (survey.Field.IsInput ? " (input)" : ""),
        survey.Spread == 0 ? "constant" : $"standard deviation {Numbers.Short(survey.Spread, 3)}",
        survey.Noise <= LeastNoise * survey.Spread
            ? "noise under 0.001%"
            : $"noise about {Wording.Percent(survey.Noise / survey.Spread)} ({Numbers.Short(survey.Noise, 2)})",
        survey.Field.Filled.IsEmpty ? "" : $"{Wording.Count(survey.Field.Filled.Length, "value")} filled in",
    ];
}
