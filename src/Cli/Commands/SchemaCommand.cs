using System.CommandLine;
using System.Text.Json.Nodes;
using GpIdent.Data;
using GpIdent.Host;
using GpIdent.Studies;

namespace GpIdent.Cli;

/// <summary><c>gpident schema</c>: one JSON schema with which editors complete and check both pipelines and studies.</summary>
internal static class SchemaCommand
{
    private const string Pipeline = "#/$defs/pipeline";

    public static Command Create()
    {
        var file = new Option<string>("--out")
        {
            Description = "Write the schema to this file instead of standard output.",
            HelpName = "FILE",
        };
        var command = new Command("schema", "Write the JSON schema of pipelines and studies, with the loaded plugins' options.")
        {
            file,
            SharedOptions.Plugins,
        };
        command.SetRun(call =>
        {
            if (call.Get(file) is { } path)
            {
                AtomicFile.WriteAllText(path, Render(call.Plugins));
            }
            else
            {
                call.Output.Write(Render(call.Plugins));
            }
        });
        return command;
    }

    public static string Render(PluginCatalog catalog) => JsonText.Of(new JsonObject
    {
        ["$schema"] = "http://json-schema.org/draft-07/schema#",
        ["title"] = "A GpIdent pipeline or study",
        ["if"] = new JsonObject { ["anyOf"] = new JsonArray(Having("problems"), Having("pipelines")) },
        ["then"] = new JsonObject { ["$ref"] = "#/$defs/study" },
        ["else"] = new JsonObject { ["$ref"] = Pipeline },
        ["$defs"] = new JsonObject
        {
            ["pipeline"] = PipelineSchema.Create(catalog),
            ["study"] = StudySchema.Create(Pipeline, PipelineConfiguration.PresetNames),
        },
    }) + "\n";

    private static JsonObject Having(string key) => new() { ["required"] = new JsonArray(JsonValue.Create(key)) };
}
