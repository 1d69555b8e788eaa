using System.Reflection;

namespace GpIdent.Host;

/// <summary>What a plugin's constructor can ask for beside its options.</summary>
/// <param name="Application">The services of the program that runs the plugin.</param>
/// <param name="Progress">The run's listener.</param>
internal sealed record PluginServices(IServiceProvider? Application = null, IProgress<string>? Progress = null)
{
    /// <summary>The options class of a constructor: its first parameter that a configuration can fill.</summary>
    public static ParameterInfo? OptionsOf(ConstructorInfo constructor) =>
        Array.Find(constructor.GetParameters(), parameter => OptionInfo.KindOf(parameter.ParameterType) == OptionKind.Section);

    /// <summary>Whether a parameter can be options or a service. A lone number or text is neither.</summary>
    public static bool CanBeFilled(ParameterInfo parameter) => OptionInfo.KindOf(parameter.ParameterType) is var kind
        && (kind == OptionKind.Section || (kind == OptionKind.Unsupported && !parameter.ParameterType.IsValueType));

    /// <exception cref="InputException">Nothing supplies a service that the plugin needs.</exception>
    public object?[] ArgumentsFor(PluginInfo plugin, object? options)
    {
        var constructor = plugin.Type.GetConstructors()[0];
        var position = OptionsOf(constructor)?.Position;
        return Array.ConvertAll(constructor.GetParameters(), parameter => parameter.Position == position
            ? options
            : Find(parameter.ParameterType, plugin)
                ?? (parameter.HasDefaultValue ? parameter.DefaultValue : throw Lacking(plugin, parameter)));
    }

    private static InputException Lacking(PluginInfo plugin, ParameterInfo parameter) => new(
        $"\"{plugin.Name}\" needs the service {parameter.ParameterType.Name}, which nothing supplies. Run it in a program that "
        + "registers one beside AddGpIdent"
        + (PluginLoadContext.Holds(parameter.ParameterType) ? ", and shares its assembly in WithFolder." : "."));

    // The name is tested so that a run without loggers never loads their assembly.
    private object? Find(Type service, PluginInfo plugin) =>
        service == typeof(IProgress<string>) ? Progress ?? new Progress<string>()
        : service.Namespace == PluginLoggers.Namespace && PluginLoggers.Find(service, plugin.Type, Application) is { } logger ? logger
        : Application?.GetService(service);
}
