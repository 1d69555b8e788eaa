using System.Text.RegularExpressions;

namespace GpIdent.Cli.Tests;

/// <summary>A fenced block of a page.</summary>
/// <param name="Place">The page and line, for a message.</param>
/// <param name="Language">The first word after the fence.</param>
/// <param name="Tags">The other words, which say how the block is tested.</param>
/// <param name="Text">Its content.</param>
internal sealed record DocBlock(string Place, string Language, IReadOnlyList<string> Tags, string Text)
{
    public bool Has(string tag) => Tags.Contains(tag);

    public string? ValueOf(string key) =>
        Tags.FirstOrDefault(tag => tag.StartsWith(key + "=", StringComparison.Ordinal))?[(key.Length + 1)..];
}

/// <summary>Reads the README and the pages under docs/.</summary>
internal static partial class DocPage
{
    public static IReadOnlyList<string> All { get; } =
        ["README.md", .. Directory.GetFiles(Repository.PathOf("docs"), "*.md").Select(path => $"docs/{Path.GetFileName(path)}").Order()];

    public static string TextOf(string page) => File.ReadAllText(Repository.PathOf(page)).ReplaceLineEndings("\n");

    public static DocBlock[] BlocksOf(string page)
    {
        var text = TextOf(page);
        return
        [
            .. Fence().Matches(text).Select(match =>
            {
                var words = match.Groups["info"].Value.Split(' ', StringSplitOptions.RemoveEmptyEntries);
                var content = Regex.Replace(match.Groups["text"].Value, $"(?m)^{match.Groups["indent"].Value}", "");
                return new DocBlock(
                    $"{page}:{text.AsSpan(0, match.Index).Count('\n') + 1}", words.FirstOrDefault() ?? "", [.. words.Skip(1)], content);
            }),
        ];
    }

    /// <summary>The targets of the page's links and images that are files of the project.</summary>
    public static IEnumerable<string> LinksOf(string page) =>
        Link().Matches(Code().Replace(Fence().Replace(TextOf(page), ""), "")).Select(match => match.Groups[1].Value)
            .Where(target => !target.Contains(':', StringComparison.Ordinal));

    [GeneratedRegex(@"^(?<indent> *)```(?<info>[^\n]*)\n(?<text>.*?)^ *```$", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Fence();

    [GeneratedRegex(@"`[^`\n]*`")]
    private static partial Regex Code();

    [GeneratedRegex(@"\]\(([^)\s]+)\)")]
    private static partial Regex Link();
}
