using System.CommandLine;
using GpIdent.Conformance;
using GpIdent.Host;
using GpIdent.Reports;

namespace GpIdent.Cli;

/// <summary><c>gpident plugins check</c>: the conformance kit, run on a plugin with its default options.</summary>
internal static class PluginCheckCommand
{
    public static Command Create()
    {
        var name = new Argument<string>("NAME") { Description = "The plugin, as configurations name it." };
        var command = new Command("check", "Check that a plugin keeps its contract. The exit code is 1 if it does not.") { name };
        command.SetRun(call =>
        {
            var verdicts = Find(call.Get(name), call.LoadPlugins(), new(call.Services)).ConvertAll(part => Check(part, call.Output));
            return verdicts.Contains(false) ? CommandRunner.Failed : CommandRunner.Done;
        });
        return command;
    }

    private static List<Part> Find(string name, PluginCatalog catalog, PluginServices services)
    {
        List<Part> parts = [.. catalog.Plugins.Where(plugin => plugin.IsCalled(name))
            .Select(plugin => PartFactory.Create(plugin, plugin.DefaultOptions(), services))];
        return parts.Count > 0 ? parts : throw new InputException(
            $"No plugin is called \"{name}\". Available: {string.Join(", ", Role.All.SelectMany(role => catalog.NamesOf(role.Contract)))}. "
            + $"Add others with --plugins DIR.{catalog.ExplainAbsence(name)}");
    }

    private static bool Check(Part part, TextWriter output)
    {
        var report = PluginConformance.Check(part.Plugin.Role.Contract, part.Instance);
        output.WriteLine(PlainText.Safe(part.Plugin.ToString()));
        foreach (var outcome in report.Outcomes)
        {
            output.WriteLine(PlainText.Safe($"  {outcome}"));
        }

        return report.Passed;
    }
}
