namespace GpIdent.Data;

/// <summary>Turns columns with a row for each point, in any order and from any format, into arrays on a grid.</summary>
internal static class LongForm
{
    /// <summary>The arrays and the options that read them. Contents that are not in long form are returned as they are.</summary>
    public static (Contents Contents, ReadOptions Options) Pivot(Contents contents, ReadOptions options, RunContext context)
    {
        if (FindTable(contents, options) is not { } table)
        {
            return (contents, options);
        }

        var axes = CoordinateColumns.Choose(table, options);
        var points = Points(axes, contents.EndsAbruptly);
        var (shape, dimensions) =
            (axes.Select(axis => (long)axis.Levels.Values.Length).ToArray(), axes.Select(axis => axis.Axis).ToArray());
        var (variables, grid) = (new List<Variable>(), options.Grid.ToDictionary());
        foreach (var (axis, levels) in axes.Where(axis => !grid.TryGetValue(axis.Axis, out var source) || table.Find(source).Count > 0))
        {
            var column = levels.Column;
            if (!grid.ContainsKey(axis) && (column.Name != axis || column.Unit is not null))
            {
                context.Record($"--grid {axis}", column.Name + (column.Type == "time" ? ", in seconds since the earliest" : ""));
            }

            grid[axis] = column.Name;
            variables.Add(column with { Shape = [levels.Values.Length], Dimensions = [axis], Open = _ => new MemoryValues(levels.Values) });
        }

        var named = options.Fields.Concat(options.Inputs).SelectMany(table.Find).ToHashSet();
        var others = table.Variables.Except(axes.Select(axis => axis.Levels.Column)).ToList();
        var labels = options.Fields.Count > 0
            ? []
            : others.FindAll(column => column.IsNumeric && !named.Contains(column) && IsLabel(column, axes));
        labels = labels.Count == others.Count(column => column.IsNumeric) ? labels[..Math.Max(0, labels.Count - 1)] : labels;
        if (labels.Count > 0)
        {
            context.Record(
                "not read", $"{Wording.List(labels.Select(column => column.Name))}: only numbering the rows or following one coordinate");
        }

        variables.AddRange(others.Except(labels).Select(column => column with
        {
            Shape = shape,
            Dimensions = dimensions,
            IsColumnMajor = false,
            Open = column.IsNumeric ? part => new MemoryValues(Spread(column, part, points, shape)) : null,
        }));
        return (contents with { Variables = variables }, options with { Axes = [], Grid = grid });
    }

    /// <summary>The vectors of one length that stand together, if the wanted or else the largest variable is among them.</summary>
    private static Contents? FindTable(Contents contents, ReadOptions options)
    {
        var named = options.Fields.SelectMany(contents.Find).ToList();
        var numeric = (named.Count > 0 ? named : contents.Variables).Where(variable => variable.IsNumeric).ToList();
        var lead = numeric.MaxBy(variable => (variable.Size, variable.Rank));
        List<Variable> Beside(Variable column) =>
            [.. contents.Variables.Where(other => other.Rank == 1 && other.Size == column.Size && other.Parent == column.Parent)];
        if (lead is not { Rank: 1, Size: > 1 } || Beside(lead) is not { Count: >= 3 } columns)
        {
            return null;
        }

        var rival = numeric.Where(other => other.Rank == 1 && other.Parent != lead.Parent && 4 * other.Size > lead.Size)
            .DistinctBy(other => other.Parent).Take(100)
            .FirstOrDefault(other => Beside(other).Count >= 3);
        return rival is null
            ? contents with { Variables = columns }
            : throw Ambiguity.Of($"Both {lead.Parent} and {rival.Parent} hold a table. Choose with --field, as in {columns[^1].Name}.",
                "--field", columns[^1].Name);
    }

    /// <summary>The flat index on the grid of each row.</summary>
    private static int[] Points(List<(string Axis, Levels Levels)> axes, bool endsAbruptly)
    {
        var (first, size) = (axes[0].Levels, axes.Aggregate(1.0, (count, axis) => count * axis.Levels.Values.Length));
        var points = new int[first.OfRow.Length];
        if (size > 4.0 * points.Length || size > Limits.Values)
        {
            var counts = axes.Select(axis => $"{Wording.Count(axis.Levels.Values.Length)} values of {axis.Levels.Column.Name}");
            throw new InputException(
                $"Its {Wording.Count(points.Length)} rows do not fill a grid: they have {string.Join(" and ", counts)}. "
                + "Each position must be measured at the same times. Check the columns named by --grid.");
        }

        foreach (var (axis, levels) in axes)
        {
            for (var row = 0; row < points.Length; row++)
            {
                points[row] = levels.OfRow[row] >= 0 ? (points[row] * levels.Values.Length) + levels.OfRow[row] : throw new InputException(
                    $"The coordinate {levels.Column.Name} is missing at {levels.Place(row)}. Fill it in, or remove that row.");
            }
        }

        var isTaken = new bool[(int)size];
        for (var row = 0; row < points.Length; row++)
        {
            if (isTaken[points[row]])
            {
                var at = axes.Select(axis => $"{axis.Levels.Column.Name} = {Wording.Number(axis.Levels.Values[axis.Levels.OfRow[row]])}");
                throw new InputException(
                    $"It has repeated coordinates: {first.Place(Array.IndexOf(points, points[row]))} and {first.Place(row)} are both at "
                    + $"{string.Join(", ", at)}. Keep one row for each point, or name a further coordinate with --grid y=COLUMN.");
            }

            isTaken[points[row]] = true;
        }

        // A cut leaves only the slice that it fell in unfinished.
        var lacking = (int)size - points.Length;
        bool EndsInUnfinishedSlice(Levels levels)
        {
            var rows = levels.OfRow.AsSpan().Count(levels.OfRow[^1]);
            return rows + lacking == size / levels.Values.Length && !levels.OfRow.AsSpan(^rows).ContainsAnyExcept(levels.OfRow[^1]);
        }

        if (endsAbruptly && lacking > 0 && axes.Exists(axis => EndsInUnfinishedSlice(axis.Levels)))
        {
            throw new InvalidDataException(
                $"it stops in the middle of {first.Place(points.Length - 1)}, {Wording.Count(lacking, "row")} short of a full grid");
        }

        return points;
    }

    /// <summary>Whether a column numbers the rows or follows one coordinate, as the number of a frame or a sensor does.</summary>
    private static bool IsLabel(Variable column, List<(string Axis, Levels Levels)> axes)
    {
        if (column.Type == "time")
        {
            return true;
        }

        var values = column.ReadAll();
        bool Follows(Levels levels)
        {
            var seen = new double?[levels.Values.Length];
            return Enumerable.Range(0, values.Length).All(row => (seen[levels.OfRow[row]] ??= values[row]) == values[row]);
        }

        return axes.Exists(axis => Follows(axis.Levels)) || (Array.TrueForAll(values, double.IsInteger)
            && values.Max() - values.Min() < 2.0 * values.Length && values.Distinct().Count() == values.Length);
    }

    private static double[] Spread(Variable column, Part part, int[] points, long[] shape)
    {
        var values = new double[shape.Aggregate(1L, (size, length) => size * length)];
        Array.Fill(values, double.NaN);
        Scatter.Read(column.Squeezed(), part, [points], values, CancellationToken.None);
        return values;
    }
}
