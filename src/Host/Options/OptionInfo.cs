using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Globalization;
using System.Reflection;
using System.Text.Json;

namespace GpIdent.Host;

internal enum OptionKind
{
    Unsupported,
    Flag,
    WholeNumber,
    Number,
    Text,
    Term,
    Choice,
    List,
    Map,
    Section,
}

/// <summary>A configuration key: a settable property of an options class. Binding, listing and the schema all start here.</summary>
internal sealed class OptionInfo(PropertyInfo property)
{
    public PropertyInfo Property => property;

    public string Key { get; } = CamelCase(property.Name);

    public string Description => property.GetCustomAttribute<DescriptionAttribute>()?.Description ?? "";

    public bool AcceptsNull => new NullabilityInfoContext().Create(property).WriteState == NullabilityState.Nullable;

    public NumberRange? Range => property.GetCustomAttribute<RangeAttribute>() is { } range
        ? new(ToNumber(range.Minimum), ToNumber(range.Maximum), range.MinimumIsExclusive, range.MaximumIsExclusive)
        : null;

    public IReadOnlyList<object>? Allowed => property.GetCustomAttribute<AllowedValuesAttribute>()?.Values.OfType<object>().ToArray();

    public static OptionInfo[] Of(Type options) =>
    [
        .. options.GetProperties(BindingFlags.Public | BindingFlags.Instance)
            .Where(property => property.SetMethod?.IsPublic == true && property.CanRead && property.GetIndexParameters().Length == 0)
            .OrderBy(property => property.MetadataToken)
            .Select(property => new OptionInfo(property)),
    ];

    public static Type Plain(Type type) => Nullable.GetUnderlyingType(type) ?? type;

    public static OptionKind KindOf(Type type) => Plain(type) switch
    {
        var plain when plain == typeof(bool) => OptionKind.Flag,
        var plain when plain == typeof(int) || plain == typeof(long) => OptionKind.WholeNumber,
        var plain when plain == typeof(double) || plain == typeof(float) => OptionKind.Number,
        var plain when plain == typeof(string) => OptionKind.Text,
        var plain when plain == typeof(Term) => OptionKind.Term,
        { IsEnum: true } => OptionKind.Choice,
        var plain when ItemType(plain) is not null => plain.GenericTypeArguments.Length == 2 ? OptionKind.Map : OptionKind.List,
        { IsClass: true, IsAbstract: false, IsGenericType: false } plain when plain != typeof(object)
            && plain.GetConstructor(Type.EmptyTypes) is not null => OptionKind.Section,
        _ => OptionKind.Unsupported,
    };

    /// <summary>The type of a list's items or of a map's values, or null for any other type.</summary>
    public static Type? ItemType(Type type) => type switch
    {
        { IsSZArray: true } => type.GetElementType(),
        { GenericTypeArguments: [var item] } when type.IsAssignableFrom(item.MakeArrayType())
            || type.GetGenericTypeDefinition() == typeof(List<>) => item,
        { GenericTypeArguments: [_, var item] } when type.IsAssignableFrom(MapOf(item)) => item,
        _ => null,
    };

    public static Type MapOf(Type item) => typeof(Dictionary<,>).MakeGenericType(typeof(string), item);

    /// <summary>The first key, however deep, whose type no configuration can express.</summary>
    public static string? FindUnsupported(Type options, int depth = 0)
    {
        return Of(options).FirstOrDefault(option => !IsSupported(option.Property.PropertyType))?.Key;

        bool IsSupported(Type type) => KindOf(type) switch
        {
            OptionKind.List or OptionKind.Map => IsSupported(ItemType(type)!),
            OptionKind.Section => depth < 4 && FindUnsupported(type, depth + 1) is null,
            var kind => kind != OptionKind.Unsupported,
        };
    }

    public static string[] ChoicesOf(Type type) => [.. Enum.GetNames(Plain(type)).Select(CamelCase)];

    public static string CamelCase(string name) => JsonNamingPolicy.CamelCase.ConvertName(name);

    public static string Spell(object value) => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "";

    /// <summary>What a value of this key, or of an item in it, must be.</summary>
    public string Expectation(Type type) => KindOf(type) switch
    {
        OptionKind.List => $"a list, each item {Expectation(ItemType(type)!)}",
        OptionKind.Map => $"an object, each value {Expectation(ItemType(type)!)}",
        _ when Allowed is { } allowed => $"one of {string.Join(", ", allowed.Select(Spell))}",
        OptionKind.Flag => "true or false",
        OptionKind.WholeNumber => $"a whole number{Range}",
        OptionKind.Number => $"a number{Range}",
        OptionKind.Term => "a term such as u*u_x",
        OptionKind.Choice => $"one of {string.Join(", ", ChoicesOf(type))}",
        OptionKind.Section => "an object",
        _ => "text",
    };

    private static double ToNumber(object limit) => Convert.ToDouble(limit, CultureInfo.InvariantCulture);
}

/// <summary>The limits of a number. The largest value of a type stands for no limit.</summary>
internal sealed record NumberRange(double Low, double High, bool ExcludesLow, bool ExcludesHigh)
{
    public bool HasLow => Low > int.MinValue;

    public bool HasHigh => High is not (int.MaxValue or >= long.MaxValue);

    public bool Contains(double value) => (ExcludesLow ? value > Low : value >= Low) && (ExcludesHigh ? value < High : value <= High);

    public override string ToString()
    {
        var (low, high) = (OptionInfo.Spell(Low), OptionInfo.Spell(High));
        var lower = HasLow ? (ExcludesLow ? $" above {low}" : $" of at least {low}") : "";
        var upper = HasHigh ? (ExcludesHigh ? $" below {high}" : $" up to {high}") : "";
        return HasLow && HasHigh && !ExcludesLow && !ExcludesHigh
            ? $" from {low} to {high}"
            : lower + (HasLow && HasHigh ? " and" : "") + upper;
    }
}
