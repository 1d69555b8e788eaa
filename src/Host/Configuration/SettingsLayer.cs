using System.Text;
using System.Text.Json;
using GpIdent.Data;
using Microsoft.Extensions.Configuration;

namespace GpIdent.Host;

/// <summary>One layer of a configuration, with the faults that reading it showed.</summary>
internal sealed record SettingsLayer(Setting Root, IReadOnlyList<string> Faults)
{
    /// <exception cref="InputException">The text is not a JSON object.</exception>
    public static SettingsLayer FromJson(string json, string source)
    {
        try
        {
            var kinds = JsonSource.Read(json, source, root => KindsIn(root, source));
            using var stream = new MemoryStream(Encoding.UTF8.GetBytes(json));
            return From(new ConfigurationBuilder().AddJsonStream(stream).Build(), source, kinds);
        }
        catch (Exception error) when (error is InvalidOperationException or ArgumentException)
        {
            throw new InputException($"{source}: a string holds a broken Unicode character. Retype it.", error);
        }
    }

    public static SettingsLayer From(IConfiguration configuration, string source, IReadOnlyDictionary<string, SettingKind>? kinds = null)
    {
        return new(new Setting("", source, SettingKind.Section) { Children = [.. configuration.GetChildren().Select(Convert)] }, []);

        Setting Convert(IConfigurationSection section)
        {
            Setting[] children = [.. section.GetChildren().Select(Convert)];
            var kind = kinds?[section.Path] ?? children switch
            {
                [] => section.Value is null ? SettingKind.Section : SettingKind.Text,
                [{ Key: "0" }, ..] => SettingKind.List,
                _ => SettingKind.Section,
            };
            return new Setting(section.Key, source, kind) { Text = section.Value ?? "", Children = children };
        }
    }

    /// <summary>Reads <c>key=value</c> pairs as one layer, so that their order matters only when a key is repeated.</summary>
    public static SettingsLayer FromAssignments(IEnumerable<string> assignments)
    {
        var (root, faults) = (Setting.Empty, new List<string>());
        foreach (var assignment in assignments)
        {
            var sides = assignment.Split('=', 2, StringSplitOptions.TrimEntries);
            var keys = sides[0].Split('.');
            if (sides.Length < 2 || keys.Contains("") || keys.Length > 16)
            {
                faults.Add($"\"{assignment}\" is not a setting. Write key=value, such as solver.name=gpsp.");
                continue;
            }

            try
            {
                var setting = ReadValue(sides[1], sides[0]);
                foreach (var key in Enumerable.Reverse(keys))
                {
                    setting = Setting.Empty with { Children = [setting with { Key = key }] };
                }

                root = root.OverlaidWith(setting);
            }
            catch (InputException error)
            {
                faults.AddRange(error.Faults);
            }
        }

        return new SettingsLayer(root, faults);
    }

    private static Setting ReadValue(string text, string path) => text switch
    {
        "null" => new Setting("", "", SettingKind.Null),

        // A shell strips the quotes from an unprotected ["a","b"], and what is left is still plainly a list.
        ['[', .. var items, ']'] when items.AsSpan().IndexOfAny("\"{[") < 0 =>
            ReadValue(items.Replace("'", "", StringComparison.Ordinal), path),
        ['[' or '{' or '"', ..] => Unsourced(FromJson($"{{\"value\":\n{text}\n}}", path).Root["value"]!),
        _ => new Setting("", "", SettingKind.Text) { Text = text },
    };

    private static Setting Unsourced(Setting setting) => setting with { Source = "", Children = [.. setting.Children.Select(Unsourced)] };

    private static Dictionary<string, SettingKind> KindsIn(JsonElement root, string source)
    {
        if (root.ValueKind != JsonValueKind.Object)
        {
            throw new InputException($"{source}: expected a JSON object, such as {{ \"solver\": {{ \"name\": \"gpsp\" }} }}.");
        }

        var (kinds, faults) = (new Dictionary<string, SettingKind>(StringComparer.OrdinalIgnoreCase), new List<string>());
        Survey(root, "", kinds, faults);
        return faults.Count == 0 ? kinds : throw new InputException([.. faults.Select(fault => $"{source}: {fault}")]);
    }

    // The JSON provider flattens null, {} and [] alike, and splits keys at ':', so those are told apart here first.
    private static void Survey(JsonElement element, string path, Dictionary<string, SettingKind> kinds, List<string> faults)
    {
        var kind = element.ValueKind switch
        {
            JsonValueKind.Object => SettingKind.Section,
            JsonValueKind.Array => SettingKind.List,
            JsonValueKind.Null => SettingKind.Null,
            _ => SettingKind.Text,
        };
        if (!kinds.TryAdd(path, kind))
        {
            faults.Add($"{path.Replace(':', '.')}: the key is given twice. Keep one.");
            return;
        }

        var members = kind switch
        {
            SettingKind.Section => element.EnumerateObject().Select(member => (member.Name, member.Value)),
            SettingKind.List => element.EnumerateArray().Select((item, index) => (Name: $"{index}", Value: item)),
            _ => [],
        };
        foreach (var (name, value) in members)
        {
            if (name.Length == 0 || name.Contains(':', StringComparison.Ordinal))
            {
                faults.Add($"\"{name}\" is not a key. Nest objects, as in {{ \"solver\": {{ \"name\": \"gpsp\" }} }}.");
                continue;
            }

            Survey(value, path.Length == 0 ? name : $"{path}:{name}", kinds, faults);
        }
    }
}
