using System.Text.Encodings.Web;
using System.Text.Json;

namespace GpIdent.Data;

/// <summary>Turns a <see cref="ResultDocument"/> into JSON and back.</summary>
internal static class ResultJson
{
    public static void Write(Stream stream, ResultDocument document)
    {
        // The file is never embedded in a page, so + and ± can stay readable.
        var layout = new JsonWriterOptions { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
        using (var writer = new Utf8JsonWriter(stream, layout))
        {
            JsonSerializer.Serialize(writer, document, ResultJsonContext.Default.ResultDocument);
        }

        stream.WriteByte((byte)'\n');
    }

    /// <exception cref="InvalidDataException">The text is not a result.</exception>
    /// <exception cref="NotSupportedException">It is in a later format.</exception>
    public static ResultDocument Read(string text)
    {
        try
        {
            using var json = JsonDocument.Parse(text, new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
            RequireKnownFormat(json.RootElement);
            if (json.RootElement.EnumerateObject().Any(member => member.Name != "configuration" && ListsNull(member.Value)))
            {
                throw new InvalidDataException($"{ResultFolder.DocumentFile} has a null in one of its lists");
            }

            var document = json.Deserialize(ResultJsonContext.Default.ResultDocument)!;
            return document.Configuration.ValueKind == JsonValueKind.Object
                ? document
                : throw new InvalidDataException($"the configuration in {ResultFolder.DocumentFile} is not an object");
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException)
        {
            throw new InvalidDataException($"{ResultFolder.DocumentFile} {Describe(fault)}", fault);
        }
    }

    // The version is read on its own, since a later format may change everything else.
    private static void RequireKnownFormat(JsonElement root)
    {
        if (root.ValueKind != JsonValueKind.Object || !root.TryGetProperty("formatVersion", out var version)
            || version.ValueKind != JsonValueKind.Number || !version.TryGetInt64(out var number) || number < 1)
        {
            throw new InvalidDataException($"{ResultFolder.DocumentFile} has no valid formatVersion");
        }

        if (number > ResultFolder.FormatVersion)
        {
            throw new NotSupportedException(FormattableString.Invariant(
                $"has formatVersion {number}, which is newer than this release reads ({ResultFolder.FormatVersion})"));
        }
    }

    private static bool ListsNull(JsonElement element) => element.ValueKind switch
    {
        JsonValueKind.Array => element.EnumerateArray().Any(item => item.ValueKind == JsonValueKind.Null || ListsNull(item)),
        JsonValueKind.Object => element.EnumerateObject().Any(member => ListsNull(member.Value)),
        _ => false,
    };

    private static string Describe(Exception fault) => fault switch
    {
        JsonException { Path: { } path } => $"has a missing or wrong value at {path}",
        JsonException { LineNumber: { } line } => FormattableString.Invariant($"is cut off or is not JSON at line {line + 1}"),
        _ => "holds text that is not valid Unicode",
    };
}
