using System.Text.Json;
using GpIdent.Simulation;

namespace GpIdent.Studies;

/// <summary>The kinds of value in a study file. Each notes a fault, and gives a harmless stand-in, for any other kind.</summary>
internal static class StudyJson
{
    public static JsonPlace[] Items(this JsonPlace place, string example)
    {
        if (place.Value.ValueKind != JsonValueKind.Array)
        {
            place.Expected($"a list such as {example}");
            return [];
        }

        if (place.Value.GetArrayLength() == 0)
        {
            place.Fault($"the list is empty. Write one such as {example}.");
        }

        return [.. place.Value.EnumerateArray().Select((item, index) => new JsonPlace(item, $"{place.Path}[{index}]", place.Faults))];
    }

    public static string TextOr(this JsonPlace place, string absent) => place.Exists ? place.Text() ?? absent : absent;

    /// <summary>Text that is not blank: a name or a file.</summary>
    public static string? Name(this JsonPlace place)
    {
        var text = place.Exists ? place.Text() : null;
        if (text is not null && (string.IsNullOrWhiteSpace(text) || text.Contains('\0', StringComparison.Ordinal)))
        {
            place.Expected("a name");
            return null;
        }

        return text;
    }

    public static string[] Names(this JsonPlace place, string example) =>
        place.Exists ? [.. place.Items(example).Select(Name).OfType<string>()] : [];

    public static bool Flag(this JsonPlace place)
    {
        if (place.Value.ValueKind is not (JsonValueKind.Undefined or JsonValueKind.True or JsonValueKind.False))
        {
            place.Expected("true or false");
        }

        return place.Value.ValueKind == JsonValueKind.True;
    }

    public static double? Number(this JsonPlace place, Func<double, bool> isValid, string what)
    {
        if (place.Value.ValueKind == JsonValueKind.Number && place.Value.TryGetDouble(out var number) && isValid(number))
        {
            return number;
        }

        place.Expected(what);
        return null;
    }

    /// <summary>The keys of an object that may be absent.</summary>
    public static string[] KeysOf(this JsonPlace place, string example) => place.Exists && place.IsObject(example) ? place.Keys() : [];

    /// <summary>A "set" object, with nested objects spelt out as dotted keys.</summary>
    public static Assignment[] Settings(this JsonPlace place) =>
        [.. place.KeysOf("""{ "solver.name": "bsp" }""").SelectMany(key => Flatten(key, place[key]))];

    /// <summary>The value as JSON on one line, without comments.</summary>
    public static string Compact(this JsonPlace place) => JsonSerializer.Serialize(place.Value);

    /// <summary>Runs a reader, and notes each of its complaints as a fault of this place.</summary>
    public static T? Attempt<T>(this JsonPlace place, Func<T> read)
        where T : class
    {
        try
        {
            return read();
        }
        catch (InputException failure)
        {
            place.Faults.AddRange(failure.Faults.Select(fault => $"{place.Path}: {fault}"));
            return null;
        }
    }

    private static IEnumerable<Assignment> Flatten(string key, JsonPlace place) =>
        place.Keys().Length > 0 && place.IsObject("")
            ? place.Keys().SelectMany(inner => Flatten($"{key}.{inner}", place[inner]))
            : [new Assignment(key, place.Compact())];
}
