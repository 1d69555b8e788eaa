using GpIdent.Host;

namespace GpIdent.Studies;

/// <summary>A pipeline to compare.</summary>
/// <param name="Name">Its name in the table, which also serves as a folder's.</param>
/// <param name="Flags">The flags of <c>identify</c> that choose it.</param>
internal sealed record Entrant(string Name, IReadOnlyList<string> Flags)
{
    /// <summary>
    /// The named presets and files, or else every preset. Without files, each outside solver also gets a place in the default preset.
    /// </summary>
    /// <exception cref="InputException">A preset is unknown, a file cannot be read, or a folder does not exist.</exception>
    public static (IReadOnlyList<Entrant> Entrants, IReadOnlyList<PluginFault> Faults) List(
        IReadOnlyList<string> presets, IReadOnlyList<string> files, IReadOnlyList<string> pluginFolders)
    {
        // No outside code runs here, so that whatever it does happens in its own row.
        var plugins = pluginFolders.Aggregate(PluginCatalog.BuiltIn, (catalog, folder) => catalog.WithUntriedFolder(folder));
        var entrants = (presets.Count + files.Count == 0 ? PipelineConfiguration.PresetNames : presets).Select(OfPreset)
            .Concat(files.Select(file => OfFile(file, pluginFolders)))
            .Concat(plugins.Plugins.Where(plugin => files.Count == 0 && !plugin.IsBuiltIn && plugin.Role == Role.Solver).Select(OfSolver));
        var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        string Unique(string name) => Enumerable.Range(1, int.MaxValue).Select(n => n == 1 ? name : $"{name}-{n}").First(taken.Add);
        return ([.. entrants.Select(entrant => entrant with { Name = Unique(entrant.Name) })], plugins.Faults);
    }

    private static Entrant OfPreset(string name)
    {
        new Identifier().Resolve(PipelineConfiguration.FromPreset(name));
        return new(name, ["--preset", name]);
    }

    // Its keys are checked in its own row, where its plugins are loaded.
    private static Entrant OfFile(string path, IReadOnlyList<string> pluginFolders)
    {
        PipelineConfiguration.FromFile(path);
        var name = Path.GetFileNameWithoutExtension(path).Trim('.', ' ');
        var plugins = pluginFolders.SelectMany(folder => new[] { "--plugins", folder });
        return new(name.Length > 0 ? name : "config", ["--config", path, .. plugins]);
    }

    private static Entrant OfSolver(PluginInfo solver) =>
        new($"auto+{solver.Name}", ["--plugins", Path.GetDirectoryName(solver.Source)!, "--set", $"solver.name={solver.Name}"]);
}
