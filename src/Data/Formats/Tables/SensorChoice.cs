using System.Text.RegularExpressions;

namespace GpIdent.Data;

/// <summary>Chooses the sensors among the columns of a wide table that are neither coordinates nor counters.</summary>
internal sealed class SensorChoice(Table table, List<TableColumn> candidates, ReadOptions options, RunContext context)
{
    /// <summary>Fewer like headings than this are no array of sensors, unless there is no larger one.</summary>
    public const int FewestAlike = 3;

    /// <summary>A column resembles the sensors if it is at most this many times further from one than they are from each other.</summary>
    private const double MostDistance = 3;

    /// <summary>The columns of each field, in the file's order.</summary>
    /// <exception cref="InputException">Several sets of columns could be meant.</exception>
    public List<List<TableColumn>> Fields()
    {
        if (options.Columns.Count > 0)
        {
            var named = Matching(options.Columns);
            return named.TrueForAll(column => column.Heading.Place is not null) ? ByQuantity(named) : [named];
        }

        var families = Families(candidates);
        var names = options.Fields.Concat(options.Inputs).ToList();
        var wanted = families.FindAll(family => family.Count > 1 && names.Exists(name => AxisNames.AreAlike(name, NameOf(family))));
        var large = families.FindAll(family => family.Count >= FewestAlike);
        var plain = large.FindAll(family => IsPlain(family[0]));
        large = options.Fields.Count > 0 && wanted.Count > 0 ? wanted : plain.Count > 0 ? plain : large;
        if (large.Count == 0)
        {
            return [families.Find(family => family.Count > 1 && family[0].Heading.Place is not null) ?? Unnumbered()];
        }

        var most = large.Max(family => family.Count);
        var rivals = large.FindAll(family => 4 * family.Count > most);
        if (rivals is [var only])
        {
            return [WithLookalikes(only)];
        }

        if (rivals.TrueForAll(family => family[0].Heading.Place is null) && rivals.Zip(rivals.Skip(1), Continues).All(isOne => isOne))
        {
            List<TableColumn> all = [.. rivals.SelectMany(family => family)];
            Warn(all, "taken for one row of sensors, though they continue each other only in their values");
            return [all];
        }

        static IEnumerable<string?> Places(List<TableColumn> family) => family.Select(column => column.Heading.Place?.Value);
        return rivals.TrueForAll(family => family[0].Heading.Place is not null && Places(family).SequenceEqual(Places(rivals[0])))
            ? rivals
            : throw Ambiguity.Of(
                $"It has several sets of like columns: {Wording.List(rivals.Select(family => $"{Pattern(family)} ({family.Count})"), 8)}. "
                + "Choose the sensors with --columns PATTERN.",
                "--columns",
                Pattern(rivals.MinBy(Roughness)!));
    }

    /// <summary>The sets of columns whose headings differ only in their numbers, and whose units agree.</summary>
    public static List<List<TableColumn>> Families(IEnumerable<TableColumn> columns) =>
    [
        .. columns.GroupBy(column => $"{column.Heading.Family}\n{column.Unit}\n{column.Heading.Place is null}")
            .SelectMany(family => family.First().Heading.Place is not null ? ByQuantity([.. family]) : [[.. family]]),
    ];

    public static string NameOf(List<TableColumn> field) =>
        field[0].Heading.Place is not null && field.TrueForAll(column => column.Heading.Quantity == field[0].Heading.Quantity)
            ? field[0].Heading.Quantity
            : "";

    private static bool IsPlain(TableColumn column) => !ColumnRoles.IsHousekeeping(column.Label) && FieldChoice.Doubt(column.Label) is null;

    /// <summary>Headings that give one place twice belong to several fields, such as c1 and c2.</summary>
    private static List<List<TableColumn>> ByQuantity(List<TableColumn> columns) =>
        columns.DistinctBy(column => column.Heading.Place).Count() == columns.Count
            ? [columns]
            : [.. columns.GroupBy(column => column.Heading.Quantity).Select(field => field.ToList())];

    private static bool Matches(string pattern, string name, RegexOptions how = RegexOptions.None) =>
        pattern.Contains('*', StringComparison.Ordinal)
        ? Regex.IsMatch(name, $"^{string.Join(".*", pattern.Split('*').Select(Regex.Escape))}$", how | RegexOptions.NonBacktracking)
        : name.Equals(pattern, how == RegexOptions.None ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase);

    private List<TableColumn> Matching(IReadOnlyList<string> patterns)
    {
        List<TableColumn> Of(string pattern) => new[] { RegexOptions.None, RegexOptions.IgnoreCase | RegexOptions.CultureInvariant }
            .Select(how => candidates.FindAll(column =>
                Matches(pattern, column.Name, how) || Matches(pattern, AxisNames.WithoutUnit(column.Name), how)))
            .FirstOrDefault(found => found.Count > 0)
            ?? throw new InputException(
                $"--columns {pattern}: no column of values has such a heading. "
                + $"Choose from {Wording.List(candidates.Select(column => column.Name))}.");
        List<TableColumn> named = [.. patterns.SelectMany(Of).Distinct().OrderBy(column => column.Index)];
        return named.Count > 1 ? named : throw new InputException(
            $"--columns {string.Join(',', patterns)} matches only {named[0].Name}, but a field needs several sensors. Name more.");
    }

    /// <summary>A pattern that names a family and nothing else.</summary>
    private string Pattern(List<TableColumn> family)
    {
        var names = family.ConvertAll(column => column.Name);
        int Shared(Func<string, int, char> letter) => Enumerable.Range(0, names.Min(name => name.Length))
            .TakeWhile(i => names.TrueForAll(name => letter(name, i) == letter(names[0], i) && letter(name, i) != ',')).Count();
        var start = names[0][..Shared((name, i) => name[i])];
        var end = names[0][^Math.Min(Shared((name, i) => name[^(i + 1)]), names.Min(name => name.Length) - start.Length)..];
        return candidates.Count(column => Matches($"{start}*{end}", column.Name)) == family.Count
            ? $"{start}*{end}"
            : string.Join(',', names.Select(name => name.Replace(',', '*')));
    }

    /// <summary>How much of a family's variation is from one row to the next. The smoothest is the likeliest to obey a law.</summary>
    private double Roughness(List<TableColumn> family) => family.Average(column =>
    {
        var values = Array.FindAll(table.Column(column.Index), double.IsFinite);
        var (mean, steps) = (values.DefaultIfEmpty().Average(), values.Zip(values.Skip(1), (one, next) => Math.Abs(next - one)).Sum());
        return steps > 0 ? steps / values.Sum(value => Math.Abs(value - mean)) : 1;
    });

    /// <summary>Headings like "top" and "middle" say nothing, so the columns in the commonest unit are taken, with a warning.</summary>
    private List<TableColumn> Unnumbered()
    {
        var plain = candidates.FindAll(IsPlain);
        List<TableColumn> sensors =
            [.. (plain.Count > 1 ? plain : candidates).GroupBy(column => column.Unit).MaxBy(alike => alike.Count())!];
        if (Families(sensors).Count > 1)
        {
            Warn(sensors, "taken for sensors, though their headings do not show that they measure one thing");
        }

        return sensors;
    }

    /// <summary>A family with the odd columns beside it that hold values like its own, such as "surface" before T1 to T8.</summary>
    private List<TableColumn> WithLookalikes(List<TableColumn> family)
    {
        var odd = candidates.Except(family).Where(column => column.Index >= family[0].Index - 1 && column.Index <= family[^1].Index + 1
            && (column.Unit == family[0].Unit || column.Unit == "") && IsPlain(column) && column.Variable.IsNumeric).ToList();
        if (odd.Count == 0 || 4 * odd.Count > family.Count + 4)
        {
            return family;
        }

        var usual = family.Zip(family.Skip(1), Distance).Where(double.IsFinite).DefaultIfEmpty().Max();
        odd =
            odd.FindAll(column => Distance(column, family.MinBy(sensor => Math.Abs(sensor.Index - column.Index))!) <= MostDistance * usual);
        if (family[0].Heading.Place is not null)
        {
            if (odd.Find(column => column.Index > family[0].Index && column.Index < family[^1].Index) is { } unplaced)
            {
                throw new InputException(
                    $"Column {unplaced.Index + 1} is headed {Wording.Quote(unplaced.Label)}, where the others have their coordinates. "
                    + "Give it its own, or choose the sensors with --columns.");
            }

            Warn(odd, "left out, since their headings give no coordinate, though their values resemble the sensors'");
            return family;
        }

        Warn(odd, $"taken for sensors, though they resemble {family[0].Name} to {family[^1].Name} only in their values");
        return [.. family.Concat(odd).OrderBy(column => column.Index)];
    }

    /// <summary>Whether a family starts where another ends, in the table and in its values, as with two loggers on a rod.</summary>
    private bool Continues(List<TableColumn> one, List<TableColumn> next) =>
        next[0].Index == one[^1].Index + 1 && next[0].Unit == one[0].Unit
        && Distance(one[^1], next[0]) <= Distance(one[^2], one[^1]) + Distance(next[0], next[1]);

    private double Distance(TableColumn one, TableColumn other) =>
        MatrixMargins.Distance(table.Column(one.Index), table.Column(other.Index));

    private void Warn(List<TableColumn> columns, string fate)
    {
        if (columns.Count > 0)
        {
            context.Warn(
                "columns",
                $"These columns were {fate}: {Wording.List(columns.Select(column => column.Name))}. Name the sensors with --columns.");
        }
    }
}
