namespace GpIdent.Data;

/// <summary>The distinct values of a coordinate column.</summary>
/// <param name="Column">The column.</param>
/// <param name="Values">Its distinct values, ascending.</param>
/// <param name="OfRow">For each row, the index of its value.</param>
internal sealed record Levels(Variable Column, double[] Values, int[] OfRow)
{
    /// <summary>Values closer than this share of their range were computed in two ways but are meant to be equal.</summary>
    private const double Same = 1e-9;

    private const double MostDistinct = 0.75;

    /// <summary>Whether the values repeat often enough to be the coordinates of a grid.</summary>
    public bool Repeats => Values.Length <= MostDistinct * OfRow.Length;

    /// <summary>Null if the values repeat too seldom to be the coordinates of a grid.</summary>
    public static Levels? Repeating(Variable column) => Of(column, MostDistinct);

    public static Levels Of(Variable column) => Of(column, 1)!;

    /// <summary>Whether rows at one level all have one value in another column.</summary>
    public bool Determines(double[] values)
    {
        var seen = new double?[Values.Length];
        return Enumerable.Range(0, values.Length).All(row => OfRow[row] < 0 || (seen[OfRow[row]] ??= values[row]) == values[row]);
    }

    /// <summary>Where a row is, for people to read.</summary>
    public string Place(int row) => Column.Lines is { } lines ? $"line {lines[row]}" : $"entry {row + 1}";

    /// <summary>For each row, the first row that is at the same levels of all these coordinates.</summary>
    public static int[] FirstRows(IReadOnlyCollection<Levels> coordinates)
    {
        var first = new int[coordinates.First().OfRow.Length];
        foreach (var levels in coordinates)
        {
            var rows = new Dictionary<(int, int), int>();
            for (var row = 0; row < first.Length; row++)
            {
                var key = (first[row], levels.OfRow[row]);
                first[row] = rows.TryGetValue(key, out var earlier) ? earlier : rows[key] = row;
            }
        }

        return first;
    }

    private static Levels? Of(Variable column, double mostDistinct)
    {
        var (values, numbers) = (column.ReadAll(), new Dictionary<double, int>());
        var ofRow = new int[values.Length];
        for (var row = 0; row < values.Length; row++)
        {
            ofRow[row] = numbers.TryGetValue(values[row], out var number) ? number : numbers[values[row]] = numbers.Count;
            if (numbers.Count > mostDistinct * values.Length)
            {
                return null;
            }
        }

        var (sorted, merged, levelOf) = (numbers.Keys.Where(double.IsFinite).Order().ToList(), new List<double>(), new int[numbers.Count]);
        Array.Fill(levelOf, -1);
        foreach (var value in sorted)
        {
            if (merged.Count == 0 || value - merged[^1] > Same * (sorted[^1] - sorted[0]))
            {
                merged.Add(value);
            }

            levelOf[numbers[value]] = merged.Count - 1;
        }

        foreach (ref var level in ofRow.AsSpan())
        {
            level = levelOf[level];
        }

        return new(column, [.. merged], ofRow);
    }
}
