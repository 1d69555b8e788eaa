using System.Text.Json.Nodes;

namespace GpIdent.Studies;

/// <summary>The JSON schema of a study file. The reader takes its valid keys from here, so the two cannot drift apart.</summary>
internal static class StudySchema
{
    /// <param name="pipelineRef">Where the enclosing schema describes a pipeline's configuration.</param>
    /// <param name="presetNames">The presets on offer.</param>
    public static JsonObject Create(string pipelineRef, IEnumerable<string> presetNames)
    {
        var schema = Load();
        var pipeline = schema["properties"]!["pipelines"]!["items"]!["properties"]!;
        pipeline["preset"]!["enum"] = new JsonArray([.. presetNames.Select(name => JsonValue.Create(name))]);
        pipeline["config"]!["anyOf"] = new JsonArray(new JsonObject { ["type"] = "string" }, new JsonObject { ["$ref"] = pipelineRef });
        return schema;
    }

    /// <summary>The keys of the study itself, or of an entry in one of its lists.</summary>
    public static string[] Keys(string? list = null)
    {
        var owner = list is null ? Load() : Load()["properties"]![list]!["items"]!;
        return [.. owner["properties"]!.AsObject().Select(property => property.Key)];
    }

    private static JsonObject Load()
    {
        using var stream = typeof(StudySchema).Assembly.GetManifestResourceStream("study.schema.json")!;
        return JsonNode.Parse(stream)!.AsObject();
    }
}
