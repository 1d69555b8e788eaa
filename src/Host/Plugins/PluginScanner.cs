using System.ComponentModel.Composition;
using System.ComponentModel.Composition.Hosting;
using System.ComponentModel.Composition.Primitives;
using System.ComponentModel.Composition.ReflectionModel;
using System.Reflection;

namespace GpIdent.Host;

/// <summary>Collects the plugins that classes export, and the reason for each export that cannot be one.</summary>
/// <remarks>
/// It reads the catalog's parts itself and never asks a container for exports,
/// because a container drops a part with an unmet import or missing metadata without a word.
/// </remarks>
internal sealed class PluginScanner(IEnumerable<PluginInfo> plugins, IEnumerable<PluginFault> faults)
{
    public List<PluginInfo> Plugins { get; } = [.. plugins];

    public List<PluginFault> Faults { get; } = [.. faults];

    /// <summary>Whether each plugin is made once, to see that its constructor works.</summary>
    public bool TriesOut { get; init; } = true;

    /// <summary>Whether a failure comes from a damaged or mismatched assembly.</summary>
    public static bool IsLoadFailure(Exception error) =>
        error is IOException or BadImageFormatException or TypeLoadException or MissingMemberException or UnauthorizedAccessException
            or CustomAttributeFormatException or InvalidOperationException or ArgumentException;

    /// <summary>Takes the attributes at their word. The tests put built-in plugins through the catalog and its checks.</summary>
    public void AddBuiltIn(Assembly assembly, string source)
    {
        foreach (var type in assembly.GetTypes())
        {
            if (type.IsDefined(typeof(PluginAttribute), inherit: false) && type.GetCustomAttribute<PluginAttribute>() is { } mark)
            {
                var role = Role.All.First(known => known.Contract == mark.Contract);
                Plugins.Add(new PluginInfo(role, mark.Name, mark.Description, type, OptionsOf(type), source) { IsBuiltIn = true });
            }
        }
    }

    public void Scan(Assembly assembly, string source)
    {
        Type[] types;
        try
        {
            types = assembly.GetTypes();
        }
        catch (ReflectionTypeLoadException partial)
        {
            types = [.. partial.Types.OfType<Type>()];
            Faults.Add(new PluginFault(source, $"some of its classes cannot be loaded. {partial.LoaderExceptions[0]?.Message.Trim()}"));
        }

        var before = Plugins.Count + Faults.Count;
        foreach (var type in types.Where(type => type.IsClass && !type.IsAbstract))
        {
            Scan(type, source);
        }

        if (Plugins.Count + Faults.Count == before && types.FirstOrDefault(IsUnmarkedPlugin) is { } unmarked)
        {
            ReportUnmarked(unmarked, source);
        }
    }

    /// <returns>Whether the class exports anything, usable or not.</returns>
    public bool Scan(Type type, string source)
    {
        try
        {
            if (!type.IsDefined(typeof(ExportAttribute), inherit: false))
            {
                return false;
            }

            using var catalog = new TypeCatalog(type);
            foreach (var part in catalog)
            {
                foreach (var export in part.ExportDefinitions)
                {
                    Add(ReflectionModelServices.GetPartType(part).Value, part, export, source);
                }
            }
        }
        catch (Exception error) when (IsLoadFailure(error))
        {
            Faults.Add(new PluginFault(source, $"{type.Name} cannot be loaded. {error.Message.Trim()}"));
        }

        return true;
    }

    public void ReportUnmarked(Type type, string source) =>
        Faults.Add(
            new PluginFault(source, $"{type.Name} is not marked as a plugin. Put [Plugin(typeof(ISolver), \"name\")] or the like on it."));

    private static bool IsUnmarkedPlugin(Type type) => !type.IsAbstract && Role.All.Any(role => role.Contract.IsAssignableFrom(type));

    private static string? FindFlaw(Type type, ComposablePartDefinition part, Role? role, string? name) => role switch
    {
        null => $"it exports none of {string.Join(", ", Role.All.Select(known => known.Contract.Name))}. Export one of them.",
        _ when !role.Contract.IsAssignableFrom(type) => $"it does not implement {role.Contract.Name}, which it exports.",
        _ when name is null => $"its export has no name. Mark it [Plugin(typeof({role.Contract.Name}), \"name\")].",
        _ when name.Length == 0 || !name.All(letter => char.IsLetterOrDigit(letter) || letter is '-' or '_' or '.') =>
            $"its name \"{name}\" is not made of letters, digits, '-', '_' and '.'. Rename it.",
        _ when type.GetConstructors() is not [var only] || !only.GetParameters().All(PluginServices.CanBeFilled) =>
            "it needs exactly one public constructor, which may take an options class with a parameterless constructor, and services.",
        _ when part.ImportDefinitions.FirstOrDefault(import => !ReflectionModelServices.IsImportingParameter(import)) is { } import =>
            $"it imports {import.ContractName}, which nothing supplies. Take options and services through the constructor.",
        _ => null,
    };

    private static Type? OptionsOf(Type type) => PluginServices.OptionsOf(type.GetConstructors()[0])?.ParameterType;

    private string? TryOut(PluginInfo plugin)
    {
        if (plugin.OptionsType is { } options && OptionInfo.FindUnsupported(options) is { } key)
        {
            return $"no configuration can express the type of its option {key}. "
                + "Use a number, bool, string, enum, options class, list or dictionary.";
        }

        if (plugin.Options.FirstOrDefault(option => plugin.Role.HostKeys.Contains(option.Key)) is { } taken)
        {
            return $"its option {taken.Key} has the name of a key that the host reads. Rename it.";
        }

        try
        {
            (TriesOut ? plugin.CreateWithDefaults() as IDisposable : null)?.Dispose();
            return null;
        }
        catch (InputException)
        {
            // It needs a service, which only the program that runs it can supply.
            return null;
        }
        catch (TargetInvocationException failure)
        {
            // Refusing the default options is a plugin's right: it may need one to be set.
            var cause = failure.GetBaseException();
            return cause is InputException ? null : $"its constructor threw {cause.GetType().Name}: {cause.Message.Trim()}";
        }
    }

    private void Add(Type type, ComposablePartDefinition part, ExportDefinition export, string source)
    {
        var role = Role.All.FirstOrDefault(known => known.Contract.FullName == export.ContractName);
        var name = Metadata(nameof(PluginAttribute.Name));
        if (role is null && !type.IsDefined(typeof(PluginAttribute), inherit: false))
        {
            return;
        }

        var flaw = FindFlaw(type, part, role, name);
        if (flaw is null)
        {
            var plugin = new PluginInfo(role!, name!, Metadata(nameof(PluginAttribute.Description)) ?? "", type, OptionsOf(type), source);
            flaw = Plugins.Find(other => other.Role == role && other.IsCalled(plugin.Name)) is { } first
                ? $"its name is a duplicate: the {(first.IsBuiltIn ? "built-in " : "")}{first} has it already. Rename or remove one."
                : TryOut(plugin);
            if (flaw is null)
            {
                Plugins.Add(plugin);
                return;
            }
        }

        Faults.Add(new PluginFault(source, $"{type.Name}{(name is null ? "" : $" (\"{name}\")")}: {flaw}") { Name = name });

        string? Metadata(string key) => export.Metadata.TryGetValue(key, out var value) ? value as string : null;
    }
}
