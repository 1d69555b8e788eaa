namespace GpIdent.Host;

/// <summary>Merges layers into one tree of settings.</summary>
internal static class Layering
{
    public const string PresetKey = "preset";

    /// <summary>The merged settings, and whether the preset under them was found.</summary>
    public static (Setting Root, bool HasBase) Merge(IReadOnlyList<SettingsLayer> layers, List<string> faults)
    {
        faults.AddRange(layers.SelectMany(layer => layer.Faults));
        var preset = FindPreset(layers, faults);
        var root = preset ?? Setting.Empty;
        foreach (var layer in layers)
        {
            root = Overlay(root, layer.Root);
        }

        return (root, preset is not null);
    }

    private static Setting? FindPreset(IReadOnlyList<SettingsLayer> layers, List<string> faults)
    {
        Setting[] named = [.. layers.Select(layer => layer.Root[PresetKey]).OfType<Setting>()];
        if (named.Length == 0 && layers.Any(IsComplete))
        {
            return Setting.Empty;
        }

        var first = named.FirstOrDefault() ?? new Setting(PresetKey, "", SettingKind.Text) { Text = Presets.Default };
        foreach (var other in named.Where(other => !string.Equals(other.Text, first.Text, StringComparison.OrdinalIgnoreCase)))
        {
            faults.Add(other.Fault(PresetKey, $"{other.Shown} conflicts with the preset {first.Shown}, chosen before. Name one preset."));
        }

        if (Presets.Find(first.Text) is not { } preset)
        {
            faults.Add(first.Fault(PresetKey, $"no preset is called {first.Shown}. Available: {string.Join(", ", Presets.Names)}."));
            return null;
        }

        return preset.Root[PresetKey] is null ? preset.Root : Merge([preset], faults).Root;
    }

    private static bool IsComplete(SettingsLayer layer) =>
        Role.All.All(role => role.IsOptional || layer.Root[role.Key]?[Role.NameKey] is not null);

    private static Setting Overlay(Setting earlier, Setting later)
    {
        return (earlier with { Children = [.. earlier.Children.Select(Surviving)] }).OverlaidWith(later);

        // Options belong to the plugin that they were written for, but basis sizes are the host's.
        Setting Surviving(Setting section) =>
            Role.All.Any(role => section.Is(role.Key))
            && (section[Role.NameKey], later[section.Key]?[Role.NameKey]) is ({ } before, { } after)
            && !string.Equals(before.Text, after.Text, StringComparison.OrdinalIgnoreCase)
                ? section.Where(child => section.Is(Role.Basis.Key) && child.Is(BasisSizes.Key))
                : section;
    }
}
