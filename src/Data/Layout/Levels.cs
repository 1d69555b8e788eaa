namespace GpIdent.Data;

/// <summary>The distinct values of a coordinate column.</summary>
/// <param name="Column">The column.</param>
/// <param name="Values">Its distinct values, ascending.</param>
/// <param name="OfRow">For each row, the index of its value.</param>
internal sealed record Levels(Variable Column, double[] Values, int[] OfRow)
{
    /// <summary>Values closer than this share of their range were computed in two ways but are meant to be equal.</summary>
    private const double Same = 1e-9;

    /// <summary>Null if the values repeat too seldom to be the coordinates of a grid.</summary>
    public static Levels? Of(Variable column)
    {
        var (values, numbers) = (column.ReadAll(), new Dictionary<double, int>());
        var ofRow = new int[values.Length];
        for (var row = 0; row < values.Length; row++)
        {
            ofRow[row] = numbers.TryGetValue(values[row], out var number) ? number : numbers[values[row]] = numbers.Count;
            if (numbers.Count > 0.75 * values.Length)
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

    /// <summary>Where a row is, for people to read.</summary>
    public string Place(int row) => Column.Lines is { } lines ? $"line {lines[row]}" : $"entry {row + 1}";
}
