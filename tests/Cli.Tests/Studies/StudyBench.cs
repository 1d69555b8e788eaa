using Microsoft.VisualBasic.FileIO;

namespace GpIdent.Cli.Tests;

/// <summary>A folder with a small problem, in which tests write studies, run them and read their tables.</summary>
internal sealed class StudyBench : IDisposable
{
    public const string Heat = """
        {
          "space": { "x": { "from": 0, "to": "2*pi", "points": 48, "periodic": true } },
          "time": { "from": 0, "to": 2, "points": 40 },
          "initial": { "u": "sin(x+1) + sin(2*x+2)/2 + sin(3*x+3)/3" },
          "equations": { "u_t": { "u_xx": "0.1" } }
        }
        """;

    public const string Small = """
        "dictionary": { "maxDerivative": 2, "maxDegree": 2 }, "basis.sizes": { "x": 1, "t": 1 },
        "differentiator.degree": 4, "selector": { "name": "bic", "floor": 1e-3 }
        """;

    public StudyBench() => Folder.Write("heat.json", Heat);

    /// <summary>Where the plugin <c>unruly</c> was built, in the same configuration as the tests.</summary>
    public static string PluginFolder { get; } = Path.Combine(
        Repository.PathOf("tests/Fixtures/UnrulySolver"),
            Path.GetRelativePath(Repository.PathOf("tests/Cli.Tests"), AppContext.BaseDirectory));

    public ScratchFolder Folder { get; } = new();

    public static string Pipeline(string name, string settings = "") =>
        $$"""{ "name": "{{name}}", "preset": "gp-ident", "set": { {{Small}}, {{settings}} } }""";

    public void Write(string pipelines, string rest = "", string problems = "\"heat.json\"") =>
        Folder.Write("study.json", $$"""{ "problems": [{{problems}}], "pipelines": [{{pipelines}}], {{rest}} }""");

    /// <summary>Not run from the study's folder, so its files must be found relative to the study.</summary>
    public string[] Arguments(string output, params string[] more) => ["study", Folder["study.json"], "--out", Folder[output], .. more];

    public CommandResult Run(string output, params string[] more) => Command.Run(Arguments(output, more)).Succeeded();

    public List<Dictionary<string, string>> Rows(string output) => ReadTable(Path.Combine(Folder[output], "runs.csv"));

    public static List<Dictionary<string, string>> ReadTable(string path)
    {
        using var parser = new TextFieldParser(path) { Delimiters = [","] };
        var (header, rows) = (parser.ReadFields()!, new List<Dictionary<string, string>>());
        while (parser.ReadFields() is { } cells)
        {
            Assert.That(cells, Has.Length.EqualTo(header.Length));
            rows.Add(header.Zip(cells).ToDictionary());
        }

        return rows;
    }

    public string[] RowsButTimes(string output) =>
        [.. Rows(output).Select(row => string.Join('|', row.Where(cell => !cell.Key.EndsWith("seconds", StringComparison.Ordinal))))];

    public void Dispose() => Folder.Dispose();
}
