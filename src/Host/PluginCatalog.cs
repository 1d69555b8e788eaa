using System.Reflection;
using GpIdent.Host;

namespace GpIdent;

/// <summary>The plugins that configurations can choose from. It is immutable.</summary>
/// <remarks>Plugins are code that runs with the caller's rights. Add only folders and classes that you trust.</remarks>
public sealed class PluginCatalog
{
    private static readonly Lazy<PluginCatalog> Installed = new(() => new PluginCatalog([], []).Extend(PluginFolders.ScanBuiltIn));

    private PluginCatalog(IReadOnlyList<PluginInfo> plugins, IReadOnlyList<PluginFault> faults) => (Plugins, Faults) = (plugins, faults);

    /// <summary>The plugins that are installed with the library.</summary>
    public static PluginCatalog BuiltIn => Installed.Value;

    /// <summary>Each file or class that could not be loaded as a plugin, with the reason.</summary>
    public IReadOnlyList<PluginFault> Faults { get; }

    internal IReadOnlyList<PluginInfo> Plugins { get; }

    /// <summary>What the plugins that are made from this catalog can ask for.</summary>
    internal PluginServices Services { get; private init; } = new();

    /// <summary>The names of the plugins for a contract, such as <see cref="ISolver"/>, in alphabetical order.</summary>
    public IReadOnlyList<string> NamesOf(Type contract) =>
        [.. Plugins.Where(plugin => plugin.Role.Contract == contract).Select(plugin => plugin.Name).Order(StringComparer.Ordinal)];

    /// <summary>Adds the plugins in a folder and in its direct subfolders. One that fails to load goes to <see cref="Faults"/>.</summary>
    /// <exception cref="InputException">The folder does not exist.</exception>
    public PluginCatalog WithFolder(string folder) => WithFolder(folder, []);

    /// <summary>Like <see cref="WithFolder(string)"/>, for plugins that ask for services of the calling program.</summary>
    /// <param name="folder">The folder.</param>
    /// <param name="shared">The assemblies that declare those services. The plugins use them in place of their own copies.</param>
    /// <exception cref="InputException">The folder does not exist.</exception>
    public PluginCatalog WithFolder(string folder, IReadOnlyList<Assembly> shared) =>
        Extend(scanner => PluginFolders.ScanOutside(scanner, folder, shared));

    /// <summary>Adds classes of the calling program that are marked with <see cref="PluginAttribute"/>.</summary>
    public PluginCatalog WithClasses(params IEnumerable<Type> classes) => Extend(scanner =>
    {
        foreach (var type in classes)
        {
            var source = type.Assembly.Location is { Length: > 0 } file ? file : type.Assembly.GetName().Name!;
            if (!scanner.Scan(type, source))
            {
                scanner.ReportUnmarked(type, source);
            }
        }
    });

    /// <summary>Like <see cref="WithFolder(string)"/>, but runs none of their code, so a constructor that fails is not yet found.</summary>
    internal PluginCatalog WithUntriedFolder(string folder) =>
        Extend(scanner => PluginFolders.ScanOutside(scanner, folder, []), triesOut: false);

    internal PluginCatalog With(PluginServices services) => new(Plugins, Faults) { Services = services };

    internal PluginInfo? Find(Role role, string name) => Plugins.FirstOrDefault(plugin => plugin.Role == role && plugin.IsCalled(name));

    /// <summary>Why there is no plugin of this name, as far as loading can tell.</summary>
    internal string ExplainAbsence(string name)
    {
        var named = Faults.Where(fault => string.Equals(fault.Name, name, StringComparison.OrdinalIgnoreCase)).ToArray();
        return Plugins.Count == 0
            ? $" The built-in plugins, GpIdent.Plugins.*.dll, are missing from {PluginFolders.Install}."
            : string.Concat(
                (named.Length > 0 ? named : Faults.Where(fault => fault.Name is null)).Select(fault => $" Not loaded: {fault}"));
    }

    private PluginCatalog Extend(Action<PluginScanner> scan, bool triesOut = true)
    {
        var scanner = new PluginScanner(Plugins, Faults) { TriesOut = triesOut };
        scan(scanner);
        return new PluginCatalog([.. scanner.Plugins], [.. scanner.Faults]);
    }
}

/// <summary>Why a file or a class could not be loaded as a plugin.</summary>
public sealed class PluginFault
{
    internal PluginFault(string source, string reason) => (Source, Reason) = (source, reason);

    /// <summary>The file.</summary>
    public string Source { get; }

    /// <summary>What is wrong, and what to do.</summary>
    public string Reason { get; }

    /// <summary>The name under which the plugin would have been chosen, where it is known.</summary>
    internal string? Name { get; init; }

    /// <inheritdoc/>
    public override string ToString() => $"{Source}: {Reason}";
}
