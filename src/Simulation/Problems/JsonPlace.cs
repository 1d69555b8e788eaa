using System.Text.Json;

namespace GpIdent.Simulation;

/// <summary>A value of a JSON document with its path. A fault is noted and reading goes on, so that all are reported together.</summary>
internal readonly record struct JsonPlace(JsonElement Value, string Path, List<string> Faults)
{
    public bool Exists => Value.ValueKind != JsonValueKind.Undefined;

    private string Found => Value.ValueKind switch
    {
        JsonValueKind.Undefined => "it is missing",
        JsonValueKind.Object => "found an object",
        JsonValueKind.Array => "found a list",
        _ => Value.GetRawText() is { Length: <= 40 } text ? $"found {text}" : "found a long value",
    };

    public JsonPlace this[string key] =>
        new(Value.ValueKind == JsonValueKind.Object && Value.TryGetProperty(key, out var child) ? child : default, $"{Path}.{key}", Faults);

    public void Fault(string message) => Faults.Add($"{Path}: {message}");

    public void Expected(string what) => Fault($"expected {what}, but {Found}.");

    /// <summary>Whether this is an object. Repeated keys are faults, and so are others than the allowed ones, if any are given.</summary>
    public bool IsObject(string example, params string[] allowed)
    {
        if (Value.ValueKind != JsonValueKind.Object)
        {
            Expected($"an object such as {example}");
            return false;
        }

        var seen = new HashSet<string>();
        foreach (var key in Value.EnumerateObject().Select(property => property.Name))
        {
            if (!seen.Add(key))
            {
                this[key].Fault("the key appears twice. Keep one.");
            }
            else if (allowed.Length > 0 && !allowed.Contains(key))
            {
                this[key].Fault($"unknown key. Available: {string.Join(", ", allowed)}.");
            }
        }

        return true;
    }

    /// <summary>The keys of an object, in the order of the text.</summary>
    public string[] Keys() =>
        Value.ValueKind == JsonValueKind.Object ? [.. Value.EnumerateObject().Select(property => property.Name).Distinct()] : [];

    public string? Text()
    {
        if (Value.ValueKind == JsonValueKind.String)
        {
            return Value.GetString();
        }

        Expected("text in quotes");
        return null;
    }

    public int? Whole(int least)
    {
        if (Value.ValueKind == JsonValueKind.Number && Value.TryGetDouble(out var number) && double.IsInteger(number) && number >= least
            && number <= 1e9)
        {
            return (int)number;
        }

        Expected($"a whole number from {least} to 1000000000");
        return null;
    }

    /// <summary>A number, or a formula in quotes.</summary>
    public (Formula Formula, string Text)? Formula(FormulaParser parser)
    {
        if (Value.ValueKind is not (JsonValueKind.String or JsonValueKind.Number))
        {
            Expected("a number or a formula in quotes");
            return null;
        }

        var text = Value.ValueKind == JsonValueKind.String ? Value.GetString()! : Value.GetRawText();
        return Try(() => parser.Parse(text)) is { } formula ? (formula, text) : null;
    }

    /// <summary>Runs a reader, and notes its complaint as a fault of this place.</summary>
    public T? Try<T>(Func<T> read)
        where T : class
    {
        try
        {
            return read();
        }
        catch (InputException failure)
        {
            Fault(failure.Message);
            return null;
        }
    }
}
