using System.Text.Json;

namespace GpIdent.Simulation;

/// <summary>An end as a problem states it.</summary>
/// <param name="IsFixed">Whether it is fixed, as opposed to sealed.</param>
/// <param name="Value">What a fixed end takes. Null keeps its initial value.</param>
internal sealed record StatedEnd(bool IsFixed, Formula? Value);

/// <summary>Reads the ends of an axis, which problem files and <c>--boundary</c> spell alike.</summary>
internal static class EndReader
{
    private const string Fixed = "fixed";

    /// <summary>Reads <c>fixed:1,no-flux</c>, or one word for both ends.</summary>
    /// <exception cref="InputException">The text is something else.</exception>
    public static (StatedEnd Low, StatedEnd High) Parse(string text, FormulaParser parser)
    {
        // A comma may also part the arguments of min and max.
        var depth = 0;
        int[] commas = [.. Enumerable.Range(0, text.Length).Where(at =>
            (depth += text[at] == '(' ? 1 : text[at] == ')' ? -1 : 0) == 0 && text[at] == ',')];
        return commas switch
        {
            [] => (ParseEnd(text, parser), ParseEnd(text, parser)),
            [var at] => (ParseEnd(text[..at], parser), ParseEnd(text[(at + 1)..], parser)),
            _ => throw new InputException($"an axis has two ends, but {commas.Length + 1} are given. Write them like fixed,no-flux."),
        };
    }

    /// <summary>Reads the key <c>boundary</c> of each axis that has one: a text for all fields, or an object with one for each.</summary>
    public static Dictionary<(string Field, string Axis), (StatedEnd Low, StatedEnd High)> Read(
        JsonPlace root, string[] fields, FormulaParser parser, Grid? domain)
    {
        Dictionary<(string, string), (StatedEnd, StatedEnd)> ends = [];
        foreach (var axis in DomainReader.SpaceAxes(root))
        {
            var place = root["space"][axis]["boundary"];
            var isByField = place.Value.ValueKind == JsonValueKind.Object && place.IsObject("""{ "u": "fixed,no-flux" }""", fields);
            foreach (var field in fields.Where(_ => place.Exists))
            {
                var own = isByField ? place[field] : place;
                if (own.Text() is { } text && own.Try(() => Parse(text, parser).ToTuple()) is var (low, high))
                {
                    ends[(field, axis)] = (low, high);
                    foreach (var value in new[] { low.Value, high.Value }.OfType<Formula>())
                    {
                        ProblemReader.CheckFinite(own, value, domain);
                    }
                }
            }
        }

        return ends;
    }

    private static StatedEnd ParseEnd(string text, FormulaParser parser) => text.Split(':', 2, StringSplitOptions.TrimEntries) switch
    {
        ["no-flux"] => new(false, null),
        [Fixed] => new(true, null),
        [Fixed, var value] => new(true, parser.Parse(value)),
        _ => throw new InputException($"\"{text.Trim()}\" is no condition for an end. Available: fixed, fixed:VALUE, no-flux."),
    };
}
