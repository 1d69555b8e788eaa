using System.Text.Json;
using System.Text.RegularExpressions;

namespace GpIdent.Cli.Tests;

/// <summary>Runs or matches everything that the README and docs/ show. docs/development.md explains the tags.</summary>
[TestFixtureSource(typeof(DocPage), nameof(DocPage.All))]
public sealed partial class DocumentationTests(string page)
{
    private static readonly string[] NotRunHere = ["manual", "install", "checkout"];
    private static readonly string[] Languages = ["sh", "python", "csharp", "json", "text", "csv", "latex", "xml"];

    [Test]
    [Platform(Exclude = "Win", Reason = "The pages show a POSIX shell.")]
    public void Its_commands_run_and_print_what_it_shows()
    {
        using var scratch = new ScratchFolder();
        File.CreateSymbolicLink(Path.Combine(Directory.CreateDirectory(scratch["bin"]).FullName, "gpident"), Command.Executable);
        var reader = new Reader(scratch, new Dictionary<string, string>
        {
            ["PATH"] = $"{scratch["bin"]}:{Environment.GetEnvironmentVariable("PATH")}",
            ["PYTHONPATH"] = Repository.PathOf("python/src"),
        });
        foreach (var file in Sources("*", "config", "samples"))
        {
            var copy = Path.Combine(reader.Home, Path.GetRelativePath(Repository.Root, file));
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.Copy(file, copy);
        }

        if (DocPage.BlocksOf(page).Any(block => block.Text.Contains("python3 ", StringComparison.Ordinal) && !NotRunHere.Any(block.Has)))
        {
            File.CreateSymbolicLink(scratch["bin/python3"], Interpreter.Python);
        }

        reader.Follow(DocPage.BlocksOf(page), block => !NotRunHere.Any(block.Has));
    }

    [Test]
    public void Its_other_blocks_are_true_to_the_code() => Assert.Multiple(() =>
    {
        foreach (var block in DocPage.BlocksOf(page))
        {
            Assert.That(
                block.ValueOf("file") is not null || Languages.Contains(block.Language),
                $"{block.Place}: no test knows the language \"{block.Language}\".");
            if (block.ValueOf("from") is not null || block.Language == "csharp")
            {
                var sources = block.ValueOf("from") is { } source
                    ? [Repository.PathOf(source)]
                    : Sources("*.cs", "samples", "templates", "tests");
                Assert.That(sources.Any(file => Unindent(File.ReadAllText(file)).Contains(Unindent(block.Text), StringComparison.Ordinal)),
                    $"{block.Place} is no excerpt.");
            }
            else if (block.Language == "json")
            {
                var lenient = new JsonDocumentOptions { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true };
                Assert.That(() => JsonDocument.Parse(block.Text, lenient).Dispose(), Throws.Nothing, block.Place);
            }
            else if (block.Language == "sh" && block.Has("manual"))
            {
                var calls =
                    Call().Matches(block.Text.Replace("\\\n", " ", StringComparison.Ordinal)).Select(match => match.Groups[1].Value);
                Assert.That(calls.SelectMany(call => RootFactory.Create().Parse(call).Errors).Select(error => error.Message), Is.Empty,
                    block.Place);
            }
        }
    });

    [Test]
    public void Its_links_lead_somewhere_and_the_readme_lists_it()
    {
        Assert.That(DocPage.LinksOf(page).Where(link => !Resolves(link)), Is.Empty);
        Assert.That(DocPage.LinksOf("README.md").Append("README.md"), Does.Contain(page));
    }

    private static IEnumerable<string> Sources(string pattern, params string[] folders) => folders
        .SelectMany(folder => Directory.EnumerateFiles(Repository.PathOf(folder), pattern, SearchOption.AllDirectories))
        .Where(file => !Path.GetRelativePath(Repository.Root, file).Split(Path.DirectorySeparatorChar).Any(part => part is "bin" or "obj"));

    private static string Unindent(string text) =>
        string.Join('\n', text.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries));

    [GeneratedRegex(@"(?:^|[;&|] *)gpident ([^\n#;&|>]*)", RegexOptions.Multiline)]
    private static partial Regex Call();

    private bool Resolves(string link)
    {
        var parts = link.Split('#');
        var target = parts[0].Length == 0
            ? Repository.PathOf(page)
            : Path.Combine(Path.GetDirectoryName(Repository.PathOf(page))!, parts[0]);
        return Path.Exists(target) && (parts.Length == 1 || File.ReadLines(target).Where(line => line.StartsWith('#')).Any(heading =>
            Regex.Replace(heading.TrimStart('#').Trim().ToLowerInvariant(), @"[^\w -]", "").Replace(' ', '-') == parts[1]));
    }
}
