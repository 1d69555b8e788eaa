namespace GpIdent.Host;

/// <summary>The files of <c>config/</c>, which are embedded so that they go wherever the library goes.</summary>
internal static class Presets
{
    public const string Default = "auto";

    private const string Prefix = "presets/";

    public static IReadOnlyList<string> Names { get; } =
    [
        .. typeof(Presets).Assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith(Prefix, StringComparison.Ordinal))
            .Select(name => name[Prefix.Length..])
            .Order(StringComparer.Ordinal),
    ];

    /// <summary>The settings of the default preset.</summary>
    public static Setting DefaultRoot => field ??= Find(Default)!.Root;

    public static SettingsLayer? Find(string name)
    {
        name = name.ToLowerInvariant();
        if (!Names.Contains(name))
        {
            return null;
        }

        using var reader = new StreamReader(typeof(Presets).Assembly.GetManifestResourceStream(Prefix + name)!);
        return SettingsLayer.FromJson(reader.ReadToEnd(), $"preset {name}");
    }
}
