using System.CommandLine;
using GpIdent.Data;
using GpIdent.Reports;

namespace GpIdent.Cli;

/// <summary><c>gpident export</c>: a saved result as LaTeX, CSV and SVG.</summary>
internal sealed class ExportCommand
{
    private static readonly string[] AllFormats = ["latex", "csv", "svg"];

    private readonly Argument<string> source = new("RESULT_DIR") { Description = "A folder that identify wrote with --out." };

    private readonly Option<string> folder = new("--out")
    {
        Description = "Write equation.tex, the tables and the plots here. Without it, the LaTeX is printed.",
        HelpName = "DIR",
    };

    private readonly Option<string[]> formats = new("--format") { Description = "Write only this format. May be repeated." };

    public static Command Create()
    {
        var export = new ExportCommand();
        export.formats.AcceptOnlyFromAmong(AllFormats);
        var command = new Command("export", "Write a result's equation as LaTeX, its coefficients as CSV and its plots as SVG.")
        {
            export.source, export.folder, export.formats,
        };
        command.SetRun(export.Run);
        return command;
    }

    private static IEnumerable<ExportedFile> Files(string format, Identification result, string source) => format switch
    {
        "latex" => [new ExportedFile("equation.tex", () => Export.Latex(result))],
        "csv" => Export.Csv(result),
        _ => Export.Svg(result).Concat(SvgFiles.InPage(ResultFolder.ReadReport(source) ?? "")).DistinctBy(file => file.Name),
    };

    private void Run(Invocation call)
    {
        var (target, chosen) = (call.Get(folder), call.Get(formats) ?? []);
        if (target is null ? chosen.Any(format => format != "latex") : string.IsNullOrWhiteSpace(target) || File.Exists(target))
        {
            throw new InputException("Tables and plots go to files. Name a folder for them with --out DIR.");
        }

        var result = ResultFolder.Load(call.Get(source));
        foreach (var warning in result.Warnings)
        {
            Terminal.Warn(warning);
        }

        if (target is null)
        {
            call.Output.Write(Export.Latex(result));
            return;
        }

        using var progress = ProgressLine.Start();
        foreach (var file in (chosen.Length == 0 ? AllFormats : chosen.Distinct())
            .SelectMany(format => Files(format, result, call.Get(source))))
        {
            var path = Path.Combine(target, file.Name);
            call.Cancellation.ThrowIfCancellationRequested();
            progress.Report($"writing {file.Name}");
            AtomicFile.Write(path, stream =>
            {
                using var writer = new StreamWriter(stream, bufferSize: 1 << 16, leaveOpen: true);
                file.WriteTo(writer, call.Cancellation);
            });
            progress.Clear();
            call.Output.WriteLine(PlainText.Safe(path));
        }
    }
}
