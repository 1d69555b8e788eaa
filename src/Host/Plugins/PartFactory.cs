using System.Reflection;

namespace GpIdent.Host;

/// <summary>Makes the plugins that a configuration names, each with its bound options and its services.</summary>
internal static class PartFactory
{
    /// <summary>The parts that could be made. Each of the others adds to the faults.</summary>
    public static IReadOnlyList<Part> Create(IReadOnlyList<Role> roles, Setting root, PluginCatalog catalog, List<string> faults)
    {
        var parts = new List<Part>();
        foreach (var role in roles)
        {
            var section = root[role.Key] ?? Setting.Empty;
            var before = faults.Count;
            if (Choose(role, section, catalog, faults) is not { } plugin)
            {
                continue;
            }

            var options = OptionBinder.Bind(plugin.OptionsType ?? typeof(object), section, role.Key, faults, role.HostKeys);
            try
            {
                if (faults.Count == before)
                {
                    parts.Add(Create(plugin, plugin.OptionsType is null ? null : options, catalog.Services));
                }
            }
            catch (InputException refusal)
            {
                faults.AddRange(
                    refusal.Faults.Select(fault => fault.StartsWith(role.Key, StringComparison.Ordinal) ? fault : $"{role.Key}: {fault}"));
            }
        }

        return [.. parts.Select(part => part with { Peers = [.. parts.Select(peer => peer.Plugin)] })];
    }

    /// <exception cref="InputException">The plugin refuses the options, or needs a service that nothing supplies.</exception>
    public static Part Create(PluginInfo plugin, object? options, PluginServices services)
    {
        try
        {
            var (constructor, arguments) = (plugin.Type.GetConstructors()[0], services.ArgumentsFor(plugin, options));
            return new Part(plugin, options, constructor.Invoke(BindingFlags.DoNotWrapExceptions, null, arguments, null));
        }
        catch (Exception error) when (Part.IsFailure(error))
        {
            throw new PluginException(plugin.Name, $"The constructor of the {plugin} threw {error.GetType().Name}: {error.Message}", error);
        }
    }

    private static PluginInfo? Choose(Role role, Setting section, PluginCatalog catalog, List<string> faults)
    {
        var (name, path) = (section[Role.NameKey], $"{role.Key}.{Role.NameKey}");
        if (section.Kind == SettingKind.Section && name is { Kind: SettingKind.Text } && catalog.Find(role, name.Text) is { } plugin)
        {
            return plugin;
        }

        var available = $"Available: {string.Join(", ", catalog.NamesOf(role.Contract))}.";
        faults.Add(name switch
        {
            _ when section.Kind != SettingKind.Section =>
                section.Fault(role.Key, $"expected an object, but got {section.Shown}. Choose the {role.Key} with {path}. {available}"),
            null => section.Fault(path, $"no {role.Key} is chosen. {available}"),
            _ => name.Fault(path, $"no {role.Key} is called {name.Shown}. {available}{catalog.ExplainAbsence(name.Text)}"),
        });
        return null;
    }
}
