using System.Reflection;
using System.Runtime.Loader;

namespace GpIdent.Host;

/// <summary>Loads the assemblies that may hold plugins.</summary>
internal static class PluginFolders
{
    /// <summary>The folder of the host's own assemblies.</summary>
    public static string Install { get; } =
        Path.GetDirectoryName(typeof(PluginFolders).Assembly.Location) is { Length: > 0 } folder ? folder : AppContext.BaseDirectory;

    /// <summary>Built-in plugins were built with the host, so they share its load context and its kernels.</summary>
    public static void ScanBuiltIn(PluginScanner scanner)
    {
        var context = AssemblyLoadContext.GetLoadContext(typeof(PluginFolders).Assembly)!;
        foreach (var path in Directory.GetFiles(Install, "GpIdent.Plugins.*.dll").Order(StringComparer.Ordinal))
        {
            Try(scanner, path, () => scanner.AddBuiltIn(context.LoadFromAssemblyPath(path), path));
        }
    }

    /// <summary>Scans a folder and its direct subfolders. Files that were scanned before are passed over.</summary>
    public static void ScanOutside(PluginScanner scanner, string folder, IReadOnlyList<Assembly> shared)
    {
        if (!Directory.Exists(folder))
        {
            throw new InputException($"The plugin folder \"{folder}\" does not exist. Name the folder that plugins were published into.");
        }

        var search = new EnumerationOptions
        {
            RecurseSubdirectories = true,
            MaxRecursionDepth = 1,
            MatchCasing = MatchCasing.CaseInsensitive,
        };
        HashSet<string> known = [.. scanner.Plugins.Select(plugin => plugin.Source), .. scanner.Faults.Select(fault => fault.Source)];
        foreach (var path in Directory.GetFiles(Path.GetFullPath(folder), "*.dll", search).Order(StringComparer.Ordinal))
        {
            if (!known.Contains(path) && !IsOurs(path))
            {
                Try(scanner, path, () => ScanFile(scanner, path, shared));
            }
        }
    }

    // A plugin that references the whole library is published with copies of our assemblies beside it.
    private static bool IsOurs(string path) =>
        Path.GetFileName(path) is var name && name.StartsWith("GpIdent.", StringComparison.OrdinalIgnoreCase)
            && File.Exists(Path.Combine(Install, name));

    private static void ScanFile(PluginScanner scanner, string path, IReadOnlyList<Assembly> shared)
    {
        if (PluginManifest.ContractsOf(path) is not { } needed)
        {
            return;
        }

        var ours = PluginManifest.HostContracts;
        if (needed > ours)
        {
            scanner.Faults.Add(new PluginFault(path, $"it was built on a newer GpIdent.Contracts, {needed}, than this GpIdent's {ours}. "
                + $"Update GpIdent, or build it on {ours}."));
            return;
        }

        var context = new PluginLoadContext(path, shared);
        var assembly = context.LoadFromAssemblyPath(path);
        if (context.FindMissingDependency(assembly) is { } missing)
        {
            scanner.Faults.Add(new PluginFault(path, $"its dependency {missing} is missing or damaged. "
                + "Use 'dotnet publish', which copies a plugin with all that it needs."));
            return;
        }

        scanner.Scan(assembly, path);
    }

    private static void Try(PluginScanner scanner, string path, Action scan)
    {
        try
        {
            scan();
        }
        catch (Exception error) when (error is BadImageFormatException or OverflowException or ReflectionTypeLoadException)
        {
            scanner.Faults.Add(
                new PluginFault(path, "it is corrupt, or not a .NET assembly. Publish the plugin again, or remove the file."));
        }
        catch (Exception error) when (PluginScanner.IsLoadFailure(error))
        {
            scanner.Faults.Add(new PluginFault(path, $"it cannot be loaded. {error.Message.Trim()}"));
        }
    }
}
