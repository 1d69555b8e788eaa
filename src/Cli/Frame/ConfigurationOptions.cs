using System.CommandLine;

namespace GpIdent.Cli;

/// <summary>The flags that choose a pipeline.</summary>
internal sealed class ConfigurationOptions
{
    private readonly Option<string> preset = new("--preset")
    {
        Description = $"A built-in pipeline: {string.Join(", ", PipelineConfiguration.PresetNames)}. [default: auto]",
        HelpName = "NAME",
    };

    private readonly Option<string> file = new("--config")
    {
        Description = "A pipeline as a JSON file, laid over the preset.",
        HelpName = "FILE",
    };

    private readonly Option<string[]> settings = new("--set")
    {
        Description = "Override one key of the configuration, such as solver.name=bsp. Repeatable.",
        HelpName = "KEY=VALUE",
    };

    private readonly Option<int?> timeOrder = new("--time-order")
    {
        Description = "1 to explain u_t, 2 to explain u_tt. [default: 1]",
        HelpName = "N",
        CustomParser = given => SharedOptions.WholeNumber(given, 1, 2),
    };

    private readonly Option<string> geometry = new("--geometry")
    {
        Description = "cylindrical or spherical if the one space axis is a radius, polar if the two are radius and angle. [default: flat]",
        HelpName = "NAME",
    };

    private readonly Option<string> leftSide = new("--lhs")
    {
        Description = "For data without time: the derivative to explain, such as u_xx.",
        HelpName = "TERM",
    };

    public void AddTo(Command command)
    {
        command.Add(preset);
        command.Add(file);
        AddSettingsTo(command);
    }

    /// <summary>Adds only the flags that are laid over a pipeline.</summary>
    public void AddSettingsTo(Command command)
    {
        command.Add(settings);
        command.Add(timeOrder);
        command.Add(geometry);
        command.Add(leftSide);
    }

    public PipelineConfiguration Parse(Invocation call)
    {
        var configuration = call.Get(preset) is { } name ? PipelineConfiguration.FromPreset(name) : PipelineConfiguration.Default;
        return WithSettings(call, call.Get(file) is { } path ? configuration.WithFile(path) : configuration);
    }

    public PipelineConfiguration WithSettings(Invocation call, PipelineConfiguration configuration)
    {
        configuration = configuration.With(call.Get(settings) ?? []);
        configuration = call.Get(geometry) is { } shape ? configuration.With($"geometry={shape}") : configuration;
        configuration = call.Get(leftSide) is { } term ? configuration.With($"lhs={term}") : configuration;
        return call.Get(timeOrder) is { } order ? configuration.With($"timeOrder={order}") : configuration;
    }
}
