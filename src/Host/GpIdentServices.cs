using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace GpIdent;

/// <summary>Registers GpIdent with an application's services.</summary>
public static class GpIdentServices
{
    /// <summary>
    /// Registers one <see cref="Identifier"/>, with its <see cref="PluginCatalog"/> and <see cref="PipelineConfiguration"/>.
    /// Plugins' constructors can then ask for the application's services, except scoped ones.
    /// </summary>
    /// <param name="services">The application's services. What they hold already is kept.</param>
    /// <param name="configuration">The configuration of calls that give none. By default, the preset <c>auto</c>.</param>
    /// <param name="plugins">The plugins to choose from. By default, the built-in ones.</param>
    public static IServiceCollection AddGpIdent(
        this IServiceCollection services, PipelineConfiguration? configuration = null, PluginCatalog? plugins = null)
    {
        services.TryAddSingleton(_ => plugins ?? PluginCatalog.BuiltIn);
        services.TryAddSingleton(configuration ?? PipelineConfiguration.Default);
        services.TryAddSingleton(provider => new Identifier(provider.GetRequiredService<PluginCatalog>())
        {
            DefaultConfiguration = provider.GetRequiredService<PipelineConfiguration>(),
            Services = provider,
        });
        return services;
    }
}
