namespace GpIdent.Data;

/// <summary>Prepares the reading of data without time.</summary>
internal static class SteadyData
{
    public const string Hint = " For data without time, name the left side, as in --lhs u_xx.";

    /// <summary>
    /// The source with <see cref="ReadOptions.Steady"/> only if it really has no time, and with a table's points as arrays.
    /// </summary>
    public static Source Settle(Source source, RunContext context)
    {
        if (!source.Options.Steady)
        {
            return source;
        }

        var coordinates = CoordinateSearch.Find(source.Path, source.Contents, source.Options, context);
        if (source.Options.Axes.Contains("t") || source.Options.Files == "t"
            || coordinates.Exists(along => IsTime(along) && along.Length != 1))
        {
            return source with { Options = source.Options with { Steady = false } };
        }

        Coordinate[] axes =
            [.. coordinates.Where(along => along is { Axis: not (null or "t"), Variable.Rank: 1 }).DistinctBy(along => along.Axis)
            .OrderBy(along => AxisNames.Order(along.Axis!))];
        var isTable =
            axes.Length > 1 && axes.All(along => along.Length == axes[0].Length) && source.Contents.Variables.All(array => array.Rank < 2);
        return isTable ? source with { Contents = Pivot(source.Contents, axes) } : source;
    }

    /// <summary>Whether a variable that could give coordinates is a field, since nothing says which axis it would be.</summary>
    public static bool IsField(Coordinate coordinate) => coordinate.Axis is null || (coordinate.Axis == "t" && !IsTime(coordinate));

    // T is a temperature far more often.
    private static bool IsTime(Coordinate coordinate) => coordinate.Axis == "t" && coordinate.Source != "T";

    private static Contents Pivot(Contents table, Coordinate[] axes)
    {
        double[][] columns = [.. axes.Select(along => along.Values(0))];
        double[][] levels = [.. columns.Select(column => column.Distinct().Order().ToArray())];
        var (rows, size) = (columns[0].Length, levels.Aggregate(1.0, (product, along) => product * along.Length));
        int[] points = size > 2.0 * rows ? [] : [.. Enumerable.Range(0, rows).Select(row => Enumerable.Range(0, axes.Length)
            .Aggregate(0, (point, axis) => (point * levels[axis].Length) + Array.BinarySearch(levels[axis], columns[axis][row])))];
        if (points.Distinct().Count() < rows)
        {
            throw new InputException($"Its {Wording.Count(rows)} rows do not fill a grid, each point once, which data without time must. "
                + "Interpolate them onto one.");
        }

        double[] Spread(double[] values)
        {
            var grid = Enumerable.Repeat(double.NaN, (int)size).ToArray();
            points.Zip(values).ToList().ForEach(entry => grid[entry.First] = entry.Second);
            return grid;
        }

        string[] names = [.. axes.Select(along => along.Axis!)];
        Variable Arrange(Variable column) => Array.FindIndex(axes, along => along.Variable!.Name == column.Name) is var axis and >= 0
            ? column with { Shape = [levels[axis].Length], Dimensions = [names[axis]], Open = _ => new MemoryValues(levels[axis]) }
            : column with
            {
                Shape = [.. levels.Select(along => (long)along.Length)],
                Dimensions = names,
                IsColumnMajor = false,
                Open = _ => new MemoryValues(Spread(column.ReadAll())),
            };
        return table with { Variables = [.. table.Variables.Where(column => column.IsNumeric && column.Size == rows).Select(Arrange)] };
    }
}
