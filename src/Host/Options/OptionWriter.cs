using System.Collections;
using System.Text.Json.Nodes;

namespace GpIdent.Host;

/// <summary>Writes options as the JSON that <see cref="OptionBinder"/> reads back. Unset keys are left out.</summary>
internal static class OptionWriter
{
    public static JsonObject Write(object options)
    {
        var section = new JsonObject();
        foreach (var option in OptionInfo.Of(options.GetType()))
        {
            if (WriteValue(option.Property.GetValue(options)) is { } value)
            {
                section[option.Key] = value;
            }
        }

        return section;
    }

    public static JsonNode? WriteValue(object? value) => value switch
    {
        null => null,
        bool flag => JsonValue.Create(flag),
        int whole => JsonValue.Create(whole),
        long whole => JsonValue.Create(whole),

        // JSON has no infinity. Only a default can be one, and leaving the key out gives that default again.
        double number => double.IsFinite(number) ? JsonValue.Create(number) : null,
        float number => float.IsFinite(number) ? JsonValue.Create(number) : null,
        string or Term => JsonValue.Create(value.ToString()),
        Enum choice => JsonValue.Create(OptionInfo.CamelCase(choice.ToString())),
        IDictionary map => new JsonObject(map.Keys.Cast<string>().Select(key => KeyValuePair.Create(key, WriteValue(map[key])))),
        IEnumerable items => new JsonArray([.. items.Cast<object?>().Select(WriteValue)]),
        _ => Write(value),
    };
}
