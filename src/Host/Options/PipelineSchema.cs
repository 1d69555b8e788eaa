using System.Text.Json.Nodes;

namespace GpIdent.Host;

/// <summary>The JSON schema of a pipeline's configuration, with the options of whichever plugins are loaded.</summary>
internal static class PipelineSchema
{
    public static JsonObject Create(PluginCatalog catalog)
    {
        var schema = Section(typeof(HostOptions));
        var keys = schema["properties"]!.AsObject();
        keys.Insert(0, "$schema", new JsonObject { ["type"] = "string" });
        keys.Insert(
            1, "description", new JsonObject { ["type"] = "string", ["description"] = "A note for the reader. It changes nothing." });
        keys.Insert(2, Layering.PresetKey,
            new JsonObject { ["description"] = "The preset that this file lies over.", ["enum"] = ArrayOf(Presets.Names) });
        foreach (var role in Role.All)
        {
            keys[role.Key] = Choice(role, [.. catalog.NamesOf(role.Contract).Select(name => catalog.Find(role, name)!)]);
        }

        return schema;
    }

    private static JsonObject Choice(Role role, PluginInfo[] plugins)
    {
        // Without a name the options are for the plugin of an earlier layer, which could be any.
        var unnamed = new JsonObject();
        foreach (var (key, _) in plugins.SelectMany(plugin => Keys(role, plugin)))
        {
            unnamed[key] = true;
        }

        JsonObject names = new()
        {
            ["description"] = $"Which {role.Key} to use.",
            ["enum"] = ArrayOf(plugins.Select(plugin => plugin.Name)),
        };
        unnamed[Role.NameKey] = names;
        if (role == Role.Basis)
        {
            unnamed[BasisSizes.Key] = Section(typeof(BasisSizes));
            unnamed[BasisSizes.Key]!["description"] = "Fixes the number of basis functions along an axis, for every term.";
        }

        var schema = Closed(unnamed);
        schema["description"] = role.Job;
        schema["allOf"] = new JsonArray([.. plugins.Select(plugin => new JsonObject
        {
            ["if"] = new JsonObject
            {
                ["properties"] = new JsonObject { [Role.NameKey] = new JsonObject { ["const"] = plugin.Name } },
                ["required"] = ArrayOf([Role.NameKey]),
            },
            ["then"] = Closed(Keys(role, plugin)),
        })]);
        return schema;
    }

    private static JsonObject Keys(Role role, PluginInfo plugin)
    {
        var keys = plugin.OptionsType is null ? [] : Keys(plugin.OptionsType);
        foreach (var key in role.HostKeys.Reverse())
        {
            keys.Insert(0, key, key == Role.NameKey ? new JsonObject { ["description"] = plugin.Description } : (JsonNode)true);
        }

        return keys;
    }

    private static JsonObject Section(Type type) => Closed(Keys(type));

    private static JsonObject Closed(JsonObject keys) =>
        new() { ["type"] = "object", ["properties"] = keys, ["additionalProperties"] = false };

    private static JsonObject Keys(Type type)
    {
        var (keys, defaults) = (new JsonObject(), Activator.CreateInstance(type));
        foreach (var option in OptionInfo.Of(type))
        {
            var schema = Value(option, option.Property.PropertyType);
            if (option.AcceptsNull)
            {
                (schema["enum"] as JsonArray)?.Add(null);
                schema["type"] = new JsonArray([.. TypesOf(schema), "null"]);
            }

            schema["description"] = option.Description;
            if (OptionWriter.WriteValue(option.Property.GetValue(defaults)) is { } value and not JsonObject)
            {
                schema["default"] = value;
            }

            keys[option.Key] = schema;
        }

        return keys;
    }

    private static IEnumerable<JsonNode?> TypesOf(JsonObject schema) =>
        schema["type"] is JsonArray several ? several.Select(type => type!.DeepClone()) : [schema["type"]!.DeepClone()];

    private static JsonObject Value(OptionInfo option, Type type)
    {
        var kind = OptionInfo.KindOf(type);
        var schema = kind switch
        {
            OptionKind.Section => Section(type),
            OptionKind.List =>
                new JsonObject { ["type"] = ArrayOf(["array", "string"]), ["items"] = Value(option, OptionInfo.ItemType(type)!) },
            OptionKind.Map => new JsonObject { ["type"] = "object", ["additionalProperties"] = Value(option, OptionInfo.ItemType(type)!) },
            OptionKind.Choice => new JsonObject { ["type"] = "string", ["enum"] = ArrayOf(OptionInfo.ChoicesOf(type)) },
            OptionKind.Flag => new JsonObject { ["type"] = "boolean" },
            OptionKind.WholeNumber => new JsonObject { ["type"] = "integer" },
            OptionKind.Number => new JsonObject { ["type"] = "number" },
            _ => new JsonObject { ["type"] = "string" },
        };
        if (kind is not (OptionKind.List or OptionKind.Map or OptionKind.Section) && option.Allowed is { } allowed)
        {
            schema["enum"] = new JsonArray([.. allowed.Select(OptionWriter.WriteValue)]);
        }

        if (kind is OptionKind.WholeNumber or OptionKind.Number && option.Range is { } range)
        {
            if (range.HasLow)
            {
                schema[range.ExcludesLow ? "exclusiveMinimum" : "minimum"] = range.Low;
            }

            if (range.HasHigh)
            {
                schema[range.ExcludesHigh ? "exclusiveMaximum" : "maximum"] = range.High;
            }
        }

        return schema;
    }

    private static JsonArray ArrayOf(IEnumerable<string> texts) => new([.. texts.Select(text => JsonValue.Create(text))]);
}
