using System.CommandLine;
using GpIdent.Host;
using GpIdent.Reports;

namespace GpIdent.Cli;

/// <summary><c>gpident plugins</c>: what configurations can choose from.</summary>
internal static class PluginsCommand
{
    public static Command Create()
    {
        var command = new Command("plugins", "List each plugin with its contract and options.")
        {
            SharedOptions.Plugins,
            PluginCheckCommand.Create(),
        };
        command.SetRun(call => List(call.LoadPlugins(), call.Output));
        return command;
    }

    private static void List(PluginCatalog catalog, TextWriter output)
    {
        foreach (var role in Role.All)
        {
            output.WriteLine($"{role.Key} ({role.Contract.Name}): {role.Job}");
            foreach (var plugin in catalog.Plugins.Where(plugin => plugin.Role == role)
                .OrderBy(plugin => plugin.Name, StringComparer.Ordinal))
            {
                Describe(plugin, output);
            }

            output.WriteLine();
        }

        output.WriteLine($"Presets: {string.Join(", ", PipelineConfiguration.PresetNames)}");
        if (catalog.Faults.Count > 0)
        {
            output.WriteLine("\nNot loaded:");
            foreach (var fault in catalog.Faults)
            {
                output.WriteLine($"  {PlainText.Safe(fault.ToString())}");
            }
        }
    }

    private static void Describe(PluginInfo plugin, TextWriter output)
    {
        output.WriteLine(PlainText.Safe($"  {plugin.Name,-18} {plugin.Description}").TrimEnd());
        if (!plugin.IsBuiltIn)
        {
            output.WriteLine(PlainText.Safe($"      from {plugin.Source}"));
        }

        var defaults = plugin.DefaultOptions();
        foreach (var option in plugin.Options)
        {
            var value = OptionWriter.WriteValue(option.Property.GetValue(defaults)) is { } node
                ? JsonText.Of(node, indented: false)
                : "unset";
            output.WriteLine(PlainText.Safe(
                $"      {option.Key} = {value} ({option.Expectation(option.Property.PropertyType)}). {option.Description}").TrimEnd());
        }
    }
}
