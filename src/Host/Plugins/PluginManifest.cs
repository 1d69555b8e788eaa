using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using System.Text.Json;

namespace GpIdent.Host;

/// <summary>What a plugin's files say about it, read without running any of its code.</summary>
internal static class PluginManifest
{
    private static readonly Assembly Contracts = typeof(ISolver).Assembly;

    /// <summary>The release of the contracts that the host has. A patch adds nothing, so only two parts count.</summary>
    public static Version HostContracts { get; } =
        Release(Version.Parse(Contracts.GetCustomAttribute<AssemblyFileVersionAttribute>()!.Version));

    /// <summary>The release of the contracts that an assembly was built on, or null if it does not use them.</summary>
    /// <exception cref="BadImageFormatException">The file is damaged.</exception>
    public static Version? ContractsOf(string path)
    {
        using var image = new PEReader(File.OpenRead(path));
        if (!image.HasMetadata)
        {
            return null;
        }

        var (metadata, name) = (image.GetMetadataReader(), Contracts.GetName().Name!);
        var referenced = metadata.AssemblyReferences.Select(metadata.GetAssemblyReference)
            .Where(reference => metadata.StringComparer.Equals(reference.Name, name))
            .Select(reference => reference.Version)
            .FirstOrDefault();

        // The assembly version is pinned within a major release, so the package's version is what shows a newer minor one.
        var packaged = Libraries(path).Where(library => library.Name == name).Select(library => library.Version).FirstOrDefault();
        return referenced is null ? null : Release(packaged > referenced ? packaged! : referenced);
    }

    /// <summary>Whether the plugin's <c>.deps.json</c> lists a library.</summary>
    public static bool Lists(string path, AssemblyName assembly) => Libraries(path).Any(library => library.Name == assembly.Name);

    private static Version Release(Version version) => new(version.Major, version.Minor);

    private static (string Name, Version? Version)[] Libraries(string path)
    {
        var manifest = Path.ChangeExtension(path, ".deps.json");
        if (!File.Exists(manifest))
        {
            return [];
        }

        try
        {
            using var document = JsonDocument.Parse(File.ReadAllText(manifest));
            return
            [
                .. document.RootElement.GetProperty("libraries").EnumerateObject()
                    .Select(library => library.Name.Split('/'))
                    .Select(parts => (parts[0], Version.TryParse(parts[^1].Split('-')[0], out var version) ? version : null)),
            ];
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or InvalidOperationException)
        {
            throw new IOException($"{Path.GetFileName(manifest)} is damaged. Publish the plugin again.", error);
        }
    }
}
