using System.Text.RegularExpressions;

namespace GpIdent.Data;

internal enum ColumnRole
{
    Time,
    Position,
    Sensor,
    Field,
    Counter,
    Other,
}

/// <summary>What a column was taken for, and why.</summary>
internal sealed record ColumnUse(string Name, ColumnRole Role, string Reason);

/// <summary>Tells from a column's heading, unit and values what it can be. Long and wide tables choose among the same answers.</summary>
internal static partial class ColumnRoles
{
    /// <summary>The axis that a column's dates, attributes or heading point to.</summary>
    public static string? AxisOf(Variable column) => column.DeclaredAxis ?? AxisNames.Suggested(column.ShortName);

    /// <summary>Whether values number the rows, in any order.</summary>
    public static bool IsCounter(double[] values) => Counts(values) || (Array.TrueForAll(values, double.IsInteger)
        && values.Max() - values.Min() < 2.0 * values.Length && values.Distinct().Count() == values.Length);

    /// <summary>Whether values go up by one, but for a few restarts and overlaps.</summary>
    public static bool Counts(double[] values) => values.Length > 1 && Array.TrueForAll(values, double.IsInteger)
        && values.Skip(1).Where((value, row) => value == values[row] + 1).Count() >= 0.9 * (values.Length - 1);

    /// <summary>Whether a heading is one with which a logger reports on itself.</summary>
    public static bool IsHousekeeping(string heading) => Housekeeping().IsMatch(heading);

    /// <summary>Whether a heading is one for a logger's supply, which no table has as a field unless it is asked for.</summary>
    public static bool IsSupply(string heading) => heading.Contains("batt", StringComparison.OrdinalIgnoreCase);

    /// <summary>Says which columns are not read, so that none is left out in silence.</summary>
    public static void RecordUnread(IEnumerable<ColumnUse> uses, RunContext context)
    {
        foreach (var alike in uses.Where(use => use.Role is ColumnRole.Counter or ColumnRole.Other).GroupBy(use => use.Reason))
        {
            context.Record("not read", $"{Wording.List(alike.Select(use => use.Name), 6)}: {alike.Key}");
        }
    }

    [GeneratedRegex(@"batt|volt|supply|vcc|panel|ptemp|rssi|record|serial", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Housekeeping();
}
