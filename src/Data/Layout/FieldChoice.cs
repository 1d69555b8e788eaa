using System.Text.RegularExpressions;

namespace GpIdent.Data;

/// <summary>Tells the arrays that only describe a field, and so get no equation unless they are asked for.</summary>
internal static partial class FieldChoice
{
    /// <summary>A field that was measured in whole numbers takes more values than this.</summary>
    private const int MostCodes = 8;

    /// <summary>What a name says an array is, if not a field.</summary>
    public static string? Doubt(string name) =>
        Words().Matches(AxisNames.WithoutUnit(name)).Select(word => Meaning(word.Value)).FirstOrDefault(doubt => doubt is not null);

    /// <summary>The arrays whose names do not rule them out. If that is none, all are kept.</summary>
    public static List<Variable> ByName(List<Variable> arrays, IReadOnlyCollection<string> inputs, RunContext context)
    {
        if (arrays.Count < 2)
        {
            return arrays;
        }

        string? Why(Variable array) => inputs.Contains(array.Name) ? null
            : Doubt(array.ShortName) ?? (ColumnRoles.IsSupply(array.ShortName) ? "the logger's supply"
            : arrays.Take(100).FirstOrDefault(other => IsLooseDerivative(array.ShortName, other.ShortName)) is { } field
                ? $"a derivative of {field.ShortName}, which is used only under a name like {field.ShortName}_t"
                : array.ShortName is ['d', 'u', ..] && IsLooseDerivative(array.ShortName, "u") ? "a derivative, which is used only as u_t"
                : null);
        var doubted = arrays.FindAll(array => Why(array) is not null);
        if (doubted.Count == arrays.Count(array => !inputs.Contains(array.Name)))
        {
            return arrays;
        }

        ColumnRoles.RecordUnread(doubted.Select(array => new ColumnUse(array.Name, ColumnRole.Other, Why(array)!)), context);
        return [.. arrays.Except(doubted)];
    }

    /// <summary>Drops the layers that are constant or hold only a few whole numbers, as long as a field is left.</summary>
    /// <param name="layers">All layers.</param>
    /// <param name="unasked">Those that the user did not name.</param>
    /// <param name="context">Is told what was left out.</param>
    public static void ByValues(List<Layer> layers, List<Layer> unasked, RunContext context)
    {
        Drop("constant, so not read", "", IsConstant);
        Drop("not read", ": only a few whole numbers, like flags or a mask. Name it with --input or --field to use it", HoldsCodes);

        void Drop(string key, string why, Predicate<double[]> test)
        {
            var found = layers.Count > 1 ? unasked.FindAll(layer => layers.Contains(layer) && test(layer.Values)) : [];
            if (found.Count > 0 && found.Count < layers.Count(layer => !layer.IsInput))
            {
                context.Record(key, Wording.List(found.Select(layer => layer.Source)) + why);
                layers.RemoveAll(found.Contains);
            }
        }
    }

    private static string? Meaning(string word) => word.ToLowerInvariant() switch
    {
        "qc" or "qa" or "flag" or "flags" or "mask" or "quality" or "valid" or "status" => "flags or a mask",
        "err" or "error" or "errors" or "std" or "stdev" or "stddev" or "sd" or "stderr" or "unc" or "uncertainty" => "an uncertainty",
        _ => null,
    };

    /// <summary>For du, dudt, d2u_dx2, udot and uxx beside u.</summary>
    private static bool IsLooseDerivative(string name, string field) => name != field && FieldNames.DerivativeOf(name, field) is null
        && AxisNames.WithoutUnit(name) is var plain && AxisNames.WithoutUnit(field) is [_, ..] own
        && plain.LastIndexOf(own, StringComparison.Ordinal) is var at and >= 0
        && DerivativeShape().IsMatch($"{plain[..at]}@{plain[(at + own.Length)..]}");

    private static bool IsConstant(double[] values)
    {
        var first = Array.Find(values, double.IsFinite);
        return Array.TrueForAll(values, value => value == first || !double.IsFinite(value));
    }

    private static bool HoldsCodes(double[] values)
    {
        var codes = new HashSet<double>();
        return Array.TrueForAll(values, value =>
            !double.IsFinite(value) || (double.IsInteger(value) && (!codes.Add(value) || codes.Count <= MostCodes)));
    }

    [GeneratedRegex(@"\p{Lu}?\p{Ll}+|\p{Lu}+(?!\p{Ll})")]
    private static partial Regex Words();

    [GeneratedRegex(@"^(?:d[d2-4]?@(?:_?d[xyzt][2-4]?)*|@_?d?dot|@(?:t+|xx+|yy+|x))$")]
    private static partial Regex DerivativeShape();
}
