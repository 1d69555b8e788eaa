using System.ComponentModel.Composition;
using System.Reflection;
using System.Runtime.Loader;

namespace GpIdent.Host;

/// <summary>Gives one outside plugin its own versions of its dependencies. Only the contracts and the services are the host's.</summary>
internal sealed class PluginLoadContext(string path, IReadOnlyList<Assembly> services)
    : AssemblyLoadContext(Path.GetFileNameWithoutExtension(path))
{
    private readonly Assembly[] sharedAssemblies = [typeof(ISolver).Assembly, typeof(ExportAttribute).Assembly, .. services];

    private readonly AssemblyDependencyResolver resolver = new(path);

    /// <summary>Whether a type is a plugin's own copy, which no service of the application can have.</summary>
    public static bool Holds(Type type) => GetLoadContext(type.Assembly) is PluginLoadContext;

    /// <summary>
    /// The first dependency, direct or not, that cannot be loaded. The runtime would find it only in the middle of a run.
    /// </summary>
    public string? FindMissingDependency(Assembly plugin)
    {
        var (pending, seen) = (new Queue<Assembly>([plugin]), new HashSet<string?>());
        while (pending.TryDequeue(out var assembly))
        {
            foreach (var name in assembly.GetReferencedAssemblies().Where(name => seen.Add(name.Name)))
            {
                var dependency = TryLoad(name);
                if (dependency is not null && GetLoadContext(dependency) == this)
                {
                    pending.Enqueue(dependency);
                }
                else if ((dependency is null || dependency.GetName().Version < name.Version)
                    && (assembly == plugin || PluginManifest.Lists(path, name)))
                {
                    // A library may refer to assemblies that it never needs here, but then the plugin's manifest does not list them.
                    return $"{name.Name} {name.Version}";
                }
            }
        }

        return null;
    }

    protected override Assembly? Load(AssemblyName assemblyName)
    {
        if (Array.Find(sharedAssemblies, assembly => assembly.GetName().Name == assemblyName.Name) is { } shared)
        {
            return shared;
        }

        if (assemblyName.Name == PluginLoggers.AssemblyName && !(assemblyName.Version > PluginLoggers.Assembly.GetName().Version))
        {
            return PluginLoggers.Assembly;
        }

        var file = resolver.ResolveAssemblyToPath(assemblyName) ?? Path.Combine(Path.GetDirectoryName(path)!, assemblyName.Name + ".dll");
        return File.Exists(file) ? LoadFromAssemblyPath(file) : null;
    }

    protected override nint LoadUnmanagedDll(string unmanagedDllName) =>
        resolver.ResolveUnmanagedDllToPath(unmanagedDllName) is { } file ? LoadUnmanagedDllFromPath(file) : 0;

    private Assembly? TryLoad(AssemblyName name)
    {
        try
        {
            return LoadFromAssemblyName(name);
        }
        catch (Exception error) when (PluginScanner.IsLoadFailure(error))
        {
            return null;
        }
    }
}
