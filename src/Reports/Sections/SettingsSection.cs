using System.Text.Json;

namespace GpIdent.Reports;

/// <summary>What the run chose, what it was told, and how to repeat it.</summary>
internal static class SettingsSection
{
    public static Html Render(Identification result)
    {
        using var configuration = JsonDocument.Parse(result.Configuration);
        var stages = configuration.RootElement.EnumerateObject().Where(IsSet).Select(stage => (stage.Name, Describe(stage.Value)));
        var choices = result.Choices.Select(choice => (choice.Key, Html.Text(choice.Value)));
        return Html.Join(
            Page.Section("Settings", List("Chosen for this run", [.. choices]), List("Configuration", [.. stages])),
            result.Command.Count == 0 ? Html.Empty : Page.Section(
                "Repeat this run",
                Page.Code(Shell.Quote(["gpident", .. result.Command])),
                Page.Note("Add --out DIR to write this page again. Paths are relative to the folder where the run was started.")));
    }

    private static Html List(string heading, (string, Html)[] entries) =>
        entries.Length == 0 ? Html.Empty : Html.Join(Page.Subheading(heading), Page.Definitions(entries));

    private static bool IsSet(JsonProperty option) => option.Value.ValueKind switch
    {
        JsonValueKind.Array => option.Value.GetArrayLength() > 0,
        JsonValueKind.Object => option.Value.EnumerateObject().Any(IsSet),
        _ => option.Value.ValueKind != JsonValueKind.Null,
    };

    private static Html Describe(JsonElement stage)
    {
        if (stage.ValueKind != JsonValueKind.Object)
        {
            return Spell(stage);
        }

        var options = string.Join(", ", stage.EnumerateObject().Where(option => option.Name != "name" && IsSet(option)).Select(Spell));
        return stage.TryGetProperty("name", out var name)
            ? Html.Of($"<strong>{Spell(name)}</strong>{(options.Length > 0 ? ": " : "")}{options}")
            : options;
    }

    private static string Spell(JsonProperty option) => $"{option.Name} {Spell(option.Value)}";

    private static string Spell(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Object => $"({string.Join(", ", value.EnumerateObject().Where(IsSet).Select(Spell))})",
        JsonValueKind.Array => $"[{string.Join(", ", value.EnumerateArray().Select(Spell))}]",
        JsonValueKind.String => value.GetString()!,
        _ => value.GetRawText(),
    };
}
