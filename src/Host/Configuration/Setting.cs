namespace GpIdent.Host;

internal enum SettingKind
{
    Text,
    Null,
    List,
    Section,
}

/// <summary>A node of a configuration before it is bound. It remembers its source, so that a fault can say where it is.</summary>
/// <param name="Key">The key within its parent.</param>
/// <param name="Source">The file or preset that it came from. Empty for a single assignment.</param>
/// <param name="Kind">What it holds.</param>
internal sealed record Setting(string Key, string Source, SettingKind Kind)
{
    public static Setting Empty { get; } = new("", "", SettingKind.Section);

    public string Text { get; init; } = "";

    public IReadOnlyList<Setting> Children { get; init; } = [];

    public Setting? this[string key] => Children.FirstOrDefault(child => child.Is(key));

    /// <summary>What it holds, for a message.</summary>
    public string Shown => Kind switch
    {
        SettingKind.Text => $"\"{(Text.Length > 60 ? Text[..60] + "..." : Text)}\"",
        SettingKind.Null => "null",
        SettingKind.List => "a list",
        _ => "an object",
    };

    public bool Is(string key) => string.Equals(Key, key, StringComparison.OrdinalIgnoreCase);

    public Setting Where(Func<Setting, bool> keep) => this with { Children = [.. Children.Where(keep)] };

    /// <summary>Sections merge key by key. Anything else, a list too, is replaced whole.</summary>
    public Setting OverlaidWith(Setting later) => Kind == SettingKind.Section && later.Kind == SettingKind.Section
        ? later with
        {
            Children =
            [
                .. Children.Where(child => later[child.Key] is null),
                .. later.Children.Select(child => this[child.Key]?.OverlaidWith(child) ?? child),
            ],
        }
        : later;

    public string Fault(string path, string problem) => Source.Length == 0 ? $"{path}: {problem}" : $"{Source}: {path}: {problem}";
}
