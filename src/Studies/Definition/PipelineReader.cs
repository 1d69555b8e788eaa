using System.Text.Json;
using GpIdent.Simulation;

namespace GpIdent.Studies;

/// <summary>Reads an entry of "pipelines", and crosses it with the swept options.</summary>
internal static class PipelineReader
{
    private const int MostCombinations = 10_000;

    public static IEnumerable<PipelineEntry> Read(JsonPlace place, string folder, SweptValue[][] studySweeps)
    {
        if (ReadEntry(place, folder) is not { } entry)
        {
            return [];
        }

        var own = Sweeps(place["sweep"]);
        SweptValue[][] sweeps = [.. studySweeps.ExceptBy(own.Select(KeyOf), KeyOf), .. own];
        if (sweeps.Aggregate(1.0, (count, values) => count * values.Length) > MostCombinations)
        {
            place.Fault($"the swept options have more than {MostCombinations} combinations. Sweep fewer.");
            return [];
        }

        IEnumerable<PipelineEntry> variants = [entry];
        foreach (var values in sweeps)
        {
            variants = variants.SelectMany(_ => values, (variant, value) => variant with { Swept = [.. variant.Swept, value] });
        }

        return variants;
    }

    /// <summary>The values of each swept key. None of the lists is empty.</summary>
    public static SweptValue[][] Sweeps(JsonPlace place) =>
        [.. place.KeysOf("""{ "solver.maxTerms": [10, 15] }""").Select(key => Values(key, place[key])).Where(values => values.Length > 0)];

    private static string KeyOf(SweptValue[] values) => values[0].Setting.Key;

    private static SweptValue[] Values(string key, JsonPlace place)
    {
        static string LabelOf(JsonPlace item) => item.Value.ValueKind == JsonValueKind.String ? item.Value.GetString()! : item.Compact();
        return place.Keys().Length > 0 && place.IsObject("")
            ? [.. place.Keys().Select(name => new SweptValue(new Assignment(key, place[name].Compact()), name))]
            : [.. place.Items("[10, 15]").Select(item => new SweptValue(new Assignment(key, item.Compact()), LabelOf(item)))];
    }

    private static PipelineEntry? ReadEntry(JsonPlace place, string folder)
    {
        if (place.Value.ValueKind == JsonValueKind.String)
        {
            var text = place.Name();
            var isFile = text is not null && (Path.HasExtension(text) || text.Contains('/', StringComparison.Ordinal));
            var named = text is null ? null
                : place.Attempt(
                    () => isFile ? PipelineConfiguration.FromFile(Path.Combine(folder, text)) : PipelineConfiguration.FromPreset(text));
            return named is null ? null : new PipelineEntry(place.Path, Path.GetFileNameWithoutExtension(text!), named, []);
        }

        if (!place.IsObject("""{ "name": "mine", "preset": "gp-ident" }, or a preset's name""", StudySchema.Keys("pipelines")))
        {
            return null;
        }

        var (preset, config) = (place["preset"].Name(), place["config"]);
        var file = config.Value.ValueKind == JsonValueKind.Object ? null : config.Name();
        var start = preset is null ? PipelineConfiguration.Default : PipelineConfiguration.FromPreset(preset);
        var configuration = config.Attempt(() =>
            file is not null ? start.WithFile(Path.Combine(folder, file))
            : config.Value.ValueKind == JsonValueKind.Object ? start.WithJson(config.Compact(), "config")
            : start);
        var name = place["name"].Name() ?? Path.GetFileNameWithoutExtension(file) ?? preset;
        if (name is null && !place["name"].Exists)
        {
            place.Fault("the pipeline needs a \"name\", since it has no preset or file to be called after.");
        }

        var (settings, usesPaper) = (place["set"].Settings(), place["paperSettings"].Flag());
        return configuration is null
            ? null
            : new PipelineEntry(place.Path, name ?? place.Path, configuration, settings) { UsesPaperSettings = usesPaper };
    }
}
