using System.Collections;
using System.Globalization;
using System.Reflection;

namespace GpIdent.Host;

/// <summary>Fills an options class from settings. Whatever does not fit is a fault, and binding goes on to find the rest.</summary>
internal static class OptionBinder
{
    public static T Bind<T>(Setting section, string path, List<string> faults, params string[] otherKeys) =>
        (T)Bind(typeof(T), section, path, faults, otherKeys);

    /// <param name="type">The options class.</param>
    /// <param name="section">Its settings.</param>
    /// <param name="path">The dotted path of the section.</param>
    /// <param name="faults">Receives what is wrong.</param>
    /// <param name="otherKeys">Keys of the section that someone else reads.</param>
    public static object Bind(Type type, Setting section, string path, List<string> faults, params string[] otherKeys)
    {
        var (target, options) = (Activator.CreateInstance(type)!, OptionInfo.Of(type));
        string[] keys = [.. otherKeys.Where(key => key[0] != '$'), .. options.Select(option => option.Key)];
        if (section.Kind != SettingKind.Section)
        {
            faults.Add(section.Fault(path, $"expected an object with the keys {string.Join(", ", keys)}, but got {section.Shown}."));
            return target;
        }

        foreach (var setting in section.Children.Where(child => !otherKeys.Any(child.Is)))
        {
            var at = path.Length == 0 ? setting.Key : $"{path}.{setting.Key}";
            if (options.FirstOrDefault(option => setting.Is(option.Key)) is not { } option)
            {
                faults.Add(setting.Fault(at, $"unknown key. Valid keys here: {string.Join(", ", keys)}."));
            }
            else if (setting.Kind == SettingKind.Null && option.AcceptsNull)
            {
                Assign(option, target, null, setting, at, faults);
            }
            else if (Read(option, option.Property.PropertyType, setting, at, faults) is { } value)
            {
                Assign(option, target, value, setting, at, faults);
            }
        }

        return target;
    }

    private static void Assign(OptionInfo option, object target, object? value, Setting setting, string path, List<string> faults)
    {
        try
        {
            option.Property.SetValue(target, value);
        }
        catch (TargetInvocationException refusal)
        {
            faults.Add(setting.Fault(path, refusal.InnerException!.Message));
        }
    }

    private static object? Read(OptionInfo option, Type type, Setting setting, string path, List<string> faults)
    {
        var kind = OptionInfo.KindOf(type);
        if (kind == OptionKind.Section)
        {
            return Bind(type, setting, path, faults);
        }

        if (kind == OptionKind.List && setting.Kind is SettingKind.List or SettingKind.Text)
        {
            return ReadList(option, type, setting, path, faults);
        }

        if (kind == OptionKind.Map && setting.Kind == SettingKind.Section)
        {
            return ReadMap(option, OptionInfo.ItemType(type)!, setting, path, faults);
        }

        try
        {
            if (setting.Kind == SettingKind.Text && Parse(option, OptionInfo.Plain(type), setting.Text) is { } value)
            {
                return value;
            }

            faults.Add(setting.Fault(path, $"expected {option.Expectation(type)}, but got {setting.Shown}."));
        }
        catch (InputException error)
        {
            faults.Add(setting.Fault(path, error.Message));
        }

        return null;
    }

    private static object? ReadList(OptionInfo option, Type type, Setting setting, string path, List<string> faults)
    {
        var settings = setting.Kind == SettingKind.List
            ? setting.Children
            : [.. Items(setting.Text).Select(text => setting with { Text = text })];
        var itemType = OptionInfo.ItemType(type)!;
        object?[] items = [.. settings.Select((item, index) => Read(option, itemType, item, $"{path}[{index}]", faults))];
        if (items.Contains(null))
        {
            return null;
        }

        var array = Array.CreateInstance(itemType, items.Length);
        for (var index = 0; index < items.Length; index++)
        {
            array.SetValue(items[index], index);
        }

        return type.IsInstanceOfType(array) ? array : Activator.CreateInstance(type, [array]);
    }

    // The comma in max(u,0) ends no item.
    private static IEnumerable<string> Items(string text)
    {
        for (int start = 0, end = 0, depth = 0; end <= text.Length; end++)
        {
            depth += end == text.Length ? -depth : text[end] switch { '(' => 1, ')' => -1, _ => 0 };
            if (end == text.Length || (text[end] == ',' && depth <= 0))
            {
                if (text[start..end].Trim() is { Length: > 0 } item)
                {
                    yield return item;
                }

                start = end + 1;
            }
        }
    }

    private static IDictionary ReadMap(OptionInfo option, Type itemType, Setting setting, string path, List<string> faults)
    {
        var map = (IDictionary)Activator.CreateInstance(OptionInfo.MapOf(itemType))!;
        foreach (var entry in setting.Children.Where(entry => entry.Kind != SettingKind.Null)
            .OrderBy(entry => entry.Key, StringComparer.Ordinal))
        {
            if (Read(option, itemType, entry, $"{path}.{entry.Key}", faults) is { } value)
            {
                map[entry.Key] = value;
            }
        }

        return map;
    }

    private static object? Parse(OptionInfo option, Type type, string text)
    {
        var value = OptionInfo.KindOf(type) switch
        {
            OptionKind.Flag => bool.TryParse(text, out var flag) ? flag : null,
            OptionKind.WholeNumber or OptionKind.Number => ParseNumber(option, type, text),
            OptionKind.Term => Term.Parse(text),
            OptionKind.Choice => Enum.GetNames(type).Contains(text, StringComparer.OrdinalIgnoreCase) ? Enum.Parse(type, text, true) : null,
            OptionKind.Text => text,
            _ => null,
        };
        return value is null || option.Allowed?.Any(allowed => OptionInfo.Spell(allowed) == OptionInfo.Spell(value)) == false
            ? null
            : value;
    }

    private static object? ParseNumber(OptionInfo option, Type type, string text)
    {
        if (!double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            || !double.IsFinite(number) || option.Range?.Contains(number) == false)
        {
            return null;
        }

        if (OptionInfo.KindOf(type) == OptionKind.Number)
        {
            return Convert.ChangeType(number, type, CultureInfo.InvariantCulture);
        }

        return long.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var whole)
            && (type == typeof(long) || whole == (int)whole)
            ? Convert.ChangeType(whole, type, CultureInfo.InvariantCulture)
            : null;
    }
}
