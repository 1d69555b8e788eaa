using System.Text.Json.Nodes;
using Json.Schema;

namespace GpIdent.Cli.Tests;

/// <summary>Holds the schema against an independent validator.</summary>
public sealed class SchemaTests
{
    private static readonly JsonSchema Schema = JsonSchema.FromText(SchemaCommand.Render(PluginCatalog.BuiltIn));

    private static IEnumerable<string> Shipped => new[] { "config", "config/studies" }
        .SelectMany(folder => Directory.GetFiles(Repository.PathOf(folder), "*.json"))
        .Select(path => Path.GetRelativePath(Repository.Root, path))
        .Where(path => !path.EndsWith(".schema.json", StringComparison.Ordinal));

    [Test]
    public void The_schema_in_config_is_current() => Assert.That(
        File.ReadAllText(Repository.PathOf("config/gpident.schema.json")),
        Is.EqualTo(SchemaCommand.Render(PluginCatalog.BuiltIn)),
        "Run scripts/refresh.sh.");

    [TestCaseSource(nameof(Shipped))]
    public void Every_preset_and_study_is_valid(string path) => Assert.That(IsValid(File.ReadAllText(Repository.PathOf(path))));

    [TestCaseSource(typeof(PipelineConfiguration), nameof(PipelineConfiguration.PresetNames))]
    public void A_resolved_configuration_is_valid(string preset) =>
        Assert.That(IsValid(new Identifier().Resolve(PipelineConfiguration.FromPreset(preset).With("dictionary.include=u"))));

    [TestCase("""{ "solver": { "name": "gsps" } }""")]
    [TestCase("""{ "solver": { "name": "gpsp", "ridge": 1 } }""")]
    [TestCase("""{ "solver": { "name": "gpsp", "maxTerms": 0 } }""")]
    [TestCase("""{ "solver": { "maxTerm": 3 } }""")]
    [TestCase("""{ "basis": { "sizes": { "x": 1.5 } } }""")]
    [TestCase("""{ "solvr": {} }""")]
    [TestCase("""{ "problems": ["burgers"], "pipelines": [{ "name": "a", "config": { "solvr": {} } }] }""")]
    public void A_mistake_is_invalid(string json) => Assert.That(IsValid(json), Is.False);

    [Test]
    public void Loaded_plugins_are_in_the_schema()
    {
        using var folder = new ScratchFolder();
        OutsidePlugin.PublishInto(folder.Root);
        Command.Run("schema", "--plugins", folder.Root, "--out", folder["schema.json"]).Succeeded();
        var choice = JsonNode.Parse("""{ "solver": { "name": "outsider" } }""");
        Assert.That((JsonSchema.FromFile(folder["schema.json"]).Evaluate(choice).IsValid, Schema.Evaluate(choice).IsValid),
            Is.EqualTo((true, false)));
    }

    private static bool IsValid(string json) =>
        Schema.Evaluate(
            JsonNode.Parse(json, documentOptions: new() { CommentHandling = System.Text.Json.JsonCommentHandling.Skip })).IsValid;
}
