using GpIdent.Data;
using GpIdent.Reports;

namespace GpIdent.Cli;

/// <summary>Where the result of <c>identify</c> goes: to the terminal, and with <c>--out</c> to a folder.</summary>
internal sealed class ResultOutput
{
    private readonly string? folder;

    private ResultOutput(string? folder) => this.folder = folder;

    /// <summary>Checks the folder, so that an unusable one is refused before the work starts.</summary>
    public static ResultOutput Open(string? folder, string dataFile, CancellationToken cancellation)
    {
        if (folder is not null)
        {
            ResultFolder.RequireWritable(folder, cancellation);
            if (File.Exists(dataFile)
                && ResultFolder.Files.Any(name => Path.GetFullPath(Path.Combine(folder, name)) == Path.GetFullPath(dataFile)))
            {
                throw new InputException($"The result would replace the data, \"{dataFile}\". Choose another folder for --out.");
            }
        }

        return new ResultOutput(folder);
    }

    /// <summary>Prints a result at once, then draws and saves it.</summary>
    /// <param name="result">The result.</param>
    /// <param name="gather">Denoises and simulates for the report. Called only if there is a folder. Null for no report.</param>
    /// <param name="progress">The line to keep informed.</param>
    /// <param name="cancellation">Stops the work and leaves the folder as it was.</param>
    public void Deliver(Identification result, Func<ReportData>? gather, ProgressLine progress, CancellationToken cancellation)
    {
        progress.Clear();
        Console.Out.Write(TextReport.Render(result));
        foreach (var warning in result.Warnings)
        {
            Terminal.Warn(warning);
        }

        if (folder is null)
        {
            return;
        }

        result = result with { Command = WithoutIncidentals(result.Command) };
        if (gather is null)
        {
            ResultFolder.Save(result, folder, reportHtml: null, cancellation);
            return;
        }

        var data = gather();
        progress.Report("drawing the report");
        var page = HtmlReport.Render(result, data, cancellation);
        progress.Report("saving the result");
        ResultFolder.Save(result, folder, page, cancellation);
        progress.Clear();
        if (data.SimulationProblem is { } problem && result.Equations.Any(equation => equation.Terms.Count > 0))
        {
            Terminal.Note($"The report's simulation did not finish. {problem}");
        }

        Terminal.Note($"Saved the result. Open {PlainText.Safe(Path.Combine(folder, ResultFolder.ReportFile))} to see it.");
    }

    /// <summary>Drops the options that cannot change the result, so that the same run always saves the same bytes.</summary>
    internal static IReadOnlyList<string> WithoutIncidentals(IReadOnlyList<string> words)
    {
        var kept = new List<string>();
        for (var i = 0; i < words.Count; i++)
        {
            if (words[i] == "--")
            {
                return [.. kept, .. words.Skip(i)];
            }

            var name = words[i].Split('=', ':')[0];
            if (name is "--out" or "--threads")
            {
                i += name == words[i] ? 1 : 0;
            }
            else if (name is not ("--verbose" or "--no-report"))
            {
                kept.Add(words[i]);
            }
        }

        return kept;
    }
}
