using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace GpIdent.Host;

/// <summary>Loggers from the application's factory, or silent ones where it has none.</summary>
internal static class PluginLoggers
{
    public const string Namespace = "Microsoft.Extensions.Logging";
    public const string AssemblyName = "Microsoft.Extensions.Logging.Abstractions";

    public static System.Reflection.Assembly Assembly => typeof(ILogger).Assembly;

    public static object? Find(Type service, Type plugin, IServiceProvider? application)
    {
        var factory = application?.GetService(typeof(ILoggerFactory)) as ILoggerFactory ?? NullLoggerFactory.Instance;
        var isGeneric = service.IsGenericType && service.GetGenericTypeDefinition() == typeof(ILogger<>);
        return application?.GetService(service) ?? (
            service == typeof(ILoggerFactory) ? factory
            : service == typeof(ILogger) ? factory.CreateLogger(plugin)
            : isGeneric ? Activator.CreateInstance(typeof(Logger<>).MakeGenericType(service.GenericTypeArguments), factory)
            : null);
    }
}
