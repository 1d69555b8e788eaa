using GpIdent.Data;
using GpIdent.Host;
using Microsoft.Extensions.Configuration;

namespace GpIdent;

/// <summary>
/// Which plugins a run uses, and with which options: a preset under any number of layers, later ones winning.
/// It is immutable. Keys and values are checked when it is used, so that all faults are reported together.
/// </summary>
public sealed class PipelineConfiguration
{
    private PipelineConfiguration(IReadOnlyList<SettingsLayer> layers) => Layers = layers;

    /// <summary>The preset <c>auto</c>.</summary>
    public static PipelineConfiguration Default { get; } = new([]);

    /// <summary>The names of the built-in presets.</summary>
    public static IReadOnlyList<string> PresetNames => Presets.Names;

    internal IReadOnlyList<SettingsLayer> Layers { get; }

    /// <summary>A built-in preset, such as <c>gp-ident</c>.</summary>
    public static PipelineConfiguration FromPreset(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        var preset = new Setting(Layering.PresetKey, "", SettingKind.Text) { Text = name };
        return Default.Add(new SettingsLayer(Setting.Empty with { Children = [preset] }, []));
    }

    /// <summary>
    /// A JSON file. It lies over the default preset, unless it names another with <c>"preset"</c> or names all five plugins.
    /// </summary>
    /// <exception cref="InputException">The file cannot be read, or is not a JSON object.</exception>
    public static PipelineConfiguration FromFile(string path) => Default.WithFile(path);

    /// <summary>Like <see cref="FromFile"/>, from text such as <see cref="Identification.Configuration"/>.</summary>
    /// <param name="json">A JSON object.</param>
    /// <param name="source">What to call the text in messages.</param>
    /// <exception cref="InputException">The text is not a JSON object.</exception>
    public static PipelineConfiguration FromJson(string json, string source = "configuration") => Default.WithJson(json, source);

    /// <summary>Like <see cref="FromFile"/>, from a section of an application's own configuration.</summary>
    public static PipelineConfiguration FromSection(IConfiguration section)
    {
        ArgumentNullException.ThrowIfNull(section);
        return Default.Add(SettingsLayer.From(section, (section as IConfigurationSection)?.Path ?? "configuration"));
    }

    /// <summary>Adds a layer of assignments such as <c>solver.name=bsp</c>, as <c>--set</c> does.</summary>
    /// <remarks>Choosing another plugin by name drops the options that earlier layers gave the earlier one.</remarks>
    public PipelineConfiguration With(params IEnumerable<string> assignments)
    {
        ArgumentNullException.ThrowIfNull(assignments);
        return Add(SettingsLayer.FromAssignments(assignments));
    }

    /// <summary>Adds a JSON file as a layer.</summary>
    /// <exception cref="InputException">The file cannot be read, or is not a JSON object.</exception>
    public PipelineConfiguration WithFile(string path) => WithJson(TextFile.ReadAllText(path), path);

    /// <summary>Adds JSON text as a layer.</summary>
    /// <param name="json">A JSON object.</param>
    /// <param name="source">What to call the text in messages.</param>
    /// <exception cref="InputException">The text is not a JSON object.</exception>
    public PipelineConfiguration WithJson(string json, string source = "configuration")
    {
        ArgumentNullException.ThrowIfNull(json);
        return Add(SettingsLayer.FromJson(json, source));
    }

    private PipelineConfiguration Add(SettingsLayer layer) => new([.. Layers, layer]);
}
