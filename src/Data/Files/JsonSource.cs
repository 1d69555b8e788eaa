using System.Text.Json;

namespace GpIdent.Data;

/// <summary>Parses the JSON that people write, with comments and trailing commas, and words its faults for them.</summary>
internal static class JsonSource
{
    public static JsonDocumentOptions Lenient { get; } = new() { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true };

    /// <summary>Hands the root of a text to a reader. The source names the text in messages.</summary>
    /// <exception cref="InputException">The text is not JSON.</exception>
    public static T Read<T>(string json, string source, Func<JsonElement, T> read)
    {
        try
        {
            using var document = JsonDocument.Parse(json, Lenient);
            return read(document.RootElement);
        }
        catch (JsonException failure)
        {
            // The parser's own words for an empty text are about its parameters.
            var reason = failure.Message.Contains("isFinalBlock", StringComparison.Ordinal)
                ? "It is empty. Write an object, in { and }."
                : failure.Message.Split(" LineNumber:")[0];
            throw new InputException(
                $"{source}, line {failure.LineNumber + 1}, column {failure.BytePositionInLine + 1}: this is not JSON. {reason}", failure);
        }
        catch (InvalidOperationException failure) when (json.Contains("\\uD", StringComparison.OrdinalIgnoreCase))
        {
            throw new InputException($"{source} has an escape for half of a Unicode character. Remove it.", failure);
        }
    }
}
