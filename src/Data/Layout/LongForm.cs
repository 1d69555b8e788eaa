namespace GpIdent.Data;

/// <summary>Columns with a row for each point, in any order and from any format.</summary>
internal sealed class LongForm
{
    /// <summary>Rows that cover less of their lattice than this are not worth an array.</summary>
    private const double LeastCoverage = 0.25;

    /// <summary>Of points thrown at random on a quarter of a lattice, about an eighth land on another.</summary>
    private const double MostByChance = 0.2;

    private const string Label = "only numbering the rows or following one coordinate";

    private readonly Contents contents, table;
    private readonly ReadOptions options;

    private LongForm(Contents contents, Contents table, ReadOptions options, RunContext context)
    {
        (this.contents, this.table, this.options, Axes) = (contents, table, options, CoordinateColumns.Choose(table, options));
        foreach (var (axis, levels) in Axes)
        {
            var column = levels.Column;
            if (Array.IndexOf(levels.OfRow, -1) is var row and >= 0)
            {
                throw new InputException(
                    $"The coordinate {column.Name} is missing at {levels.Place(row)}. Fill it in, or remove that row.");
            }

            if (!options.Grid.ContainsKey(axis) && (column.Name != axis || column.Unit is not null))
            {
                context.Record($"--grid {axis}", column.Name + (column.Type == "time" ? ", in seconds since the earliest" : ""));
            }
        }

        var named = options.Fields.Concat(options.Inputs).SelectMany(table.Find).ToHashSet();
        var others = table.Variables.Except(Axes.Select(axis => axis.Levels.Column)).ToList();
        var labels = options.Fields.Count > 0
            ? []
            : others.FindAll(column => column.IsNumeric && !named.Contains(column) && IsLabel(column));
        labels = labels.Count == others.Count(column => column.IsNumeric) ? labels[..Math.Max(0, labels.Count - 1)] : labels;
        ColumnRoles.RecordUnread(labels.Select(column => new ColumnUse(column.Name, ColumnRole.Counter, Label)), context);
        Values = [.. others.Except(labels)];
        IsNew = FindRepeats(named.Count > 0 && options.Fields.Count > 0 ? [.. named] : Values);
        if (IsNew.AsSpan().Count(false) is > 0 and var repeats)
        {
            context.Record("not read", RepeatedSlices.Describe(repeats, "row"));
        }
    }

    /// <summary>For each row, whether it is more than a copy of an earlier one.</summary>
    public bool[] IsNew { get; }

    /// <summary>The coordinates by axis, in the order x, y, z, t.</summary>
    public List<(string Axis, Levels Levels)> Axes { get; }

    /// <summary>The columns that may be fields.</summary>
    public List<Variable> Values { get; }

    public int RowCount => Axes[0].Levels.OfRow.Length;

    /// <summary>Whether the rows lie at enough of all combinations of their coordinates to be held as arrays.</summary>
    public bool FillsLattice =>
        RowCount >= LeastCoverage * LatticeSize && LatticeSize <= Limits.Values && Axes.TrueForAll(axis => axis.Levels.Repeats);

    private double LatticeSize => Axes.Aggregate(1.0, (count, axis) => count * axis.Levels.Values.Length);

    /// <summary>Null for contents that are not in long form.</summary>
    public static LongForm? Find(Contents contents, ReadOptions options, RunContext context) =>
        FindTable(contents, options) is { } table ? new(contents, table, options, context) : null;

    /// <summary>The value of <c>--grid</c> for an axis, if it replaces the numbers in the axis' column.</summary>
    public string? StatedBeside(string axis) =>
        options.Grid.TryGetValue(axis, out var source) && table.Find(source).Count == 0 ? source : null;

    /// <summary>The columns as arrays on the lattice, and the options that read them.</summary>
    public (Contents Contents, ReadOptions Options) Pivot()
    {
        var points = Points();
        RequireUncut(IsNew.AsSpan().Count(true));
        var (shape, dimensions) =
            (Axes.Select(axis => (long)axis.Levels.Values.Length).ToArray(), Axes.Select(axis => axis.Axis).ToArray());
        var (variables, grid) = (new List<Variable>(), options.Grid.ToDictionary());
        foreach (var (axis, levels) in Axes.Where(axis => StatedBeside(axis.Axis) is null))
        {
            grid[axis] = levels.Column.Name;
            variables.Add(
                levels.Column with { Shape = [levels.Values.Length], Dimensions = [axis], Open = _ => new MemoryValues(levels.Values) });
        }

        variables.AddRange(Values.Select(column => column with
        {
            Shape = shape,
            Dimensions = dimensions,
            IsColumnMajor = false,
            Open = column.IsNumeric ? part => new MemoryValues(Spread(column, part, points, shape)) : null,
        }));
        return (contents with { Variables = variables }, options with { Axes = [], Grid = grid });
    }

    /// <summary>What each column was taken for, once the fields are known.</summary>
    public List<ColumnUse> Uses(List<Layer> layers) => [.. table.Variables.Select(column =>
        Axes.Find(axis => axis.Levels.Column == column).Axis is { } axis
            ? new ColumnUse(column.Name, axis == "t" ? ColumnRole.Time : ColumnRole.Position, axis)
            : layers.Find(layer => layer.Variable.Name == column.Name) is { } field ? new(column.Name, ColumnRole.Field, field.Name)
            : Values.Contains(column) ? new(column.Name, ColumnRole.Other, column.IsNumeric ? "not read" : "no numbers")
            : new(column.Name, ColumnRole.Counter, Label))];

    /// <summary>Why the rows cannot be put on a grid.</summary>
    public string DescribeScatter() => $"Its {Wording.Count(RowCount)} rows do not lie on a grid: they have "
        + string.Join(" and ", Axes.Select(axis => $"{Wording.Count(axis.Levels.Values.Length)} values of {axis.Levels.Column.Name}"))
        + ". This method needs each position measured at the same times. Use the preset auto, or check the columns named by --grid.";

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

    /// <summary>The flat index on the lattice of each row.</summary>
    private int[] Points()
    {
        var points = new int[RowCount];
        foreach (var (_, levels) in Axes)
        {
            for (var row = 0; row < points.Length; row++)
            {
                points[row] = (points[row] * levels.Values.Length) + levels.OfRow[row];
            }
        }

        return points;
    }

    /// <summary>For each row, the first row at the same point.</summary>
    private int[] FirstRows()
    {
        if (!FillsLattice)
        {
            return Levels.FirstRows(Axes.ConvertAll(axis => axis.Levels));
        }

        var (rows, after) = (Points(), new int[(int)LatticeSize]);
        for (var row = 0; row < rows.Length; row++)
        {
            ref var taken = ref after[rows[row]];
            rows[row] = (taken = taken == 0 ? row + 1 : taken) - 1;
        }

        return rows;
    }

    /// <exception cref="InputException">Rows at one point have different values, and are more than a few among scattered ones.</exception>
    private bool[] FindRepeats(List<Variable> compared)
    {
        var (first, lines, clashes) = (FirstRows(), Axes[0].Levels, new List<int>());
        var columns = new Lazy<List<double[]>>(() => [.. compared.Where(column => column.IsNumeric).Select(column => column.ReadAll())]);
        var isNew = new bool[first.Length];
        for (var row = 0; row < first.Length; row++)
        {
            isNew[row] = first[row] == row || Differ(columns.Value, row, first[row]);
            if (isNew[row] && first[row] != row)
            {
                clashes.Add(row);
            }
        }

        // Scattered points meet by chance once their coordinates are rounded, and both readings then count.
        return clashes is [var clash, ..] && (FillsLattice || clashes.Count > MostByChance * RowCount)
            ? throw new InputException(
                $"It has repeated coordinates: {lines.Place(first[clash])} and {lines.Place(clash)} are both at {Position(clash)}. "
                + "Keep one row for each point, or name a further coordinate with --grid y=COLUMN."
                + RepeatedSlices.Advice(Axes[^1].Levels.Column))
            : isNew;
    }

    private string Position(int row) =>
        string.Join(", ", Axes.Select(axis => $"{axis.Levels.Column.Name} = {Wording.Number(axis.Levels.Values[axis.Levels.OfRow[row]])}"));

    private static bool Differ(List<double[]> columns, int one, int other) => columns.Exists(values => !values[one].Equals(values[other]));

    /// <summary>A cut leaves only the slice that it fell in unfinished.</summary>
    private void RequireUncut(int points)
    {
        var lacking = (int)LatticeSize - points;
        bool EndsInUnfinishedSlice(Levels levels)
        {
            var rows = levels.OfRow.AsSpan().Count(levels.OfRow[^1]);
            return rows + lacking == LatticeSize / levels.Values.Length && !levels.OfRow.AsSpan(^rows).ContainsAnyExcept(levels.OfRow[^1]);
        }

        if (contents.EndsAbruptly && lacking > 0 && Axes.Exists(axis => EndsInUnfinishedSlice(axis.Levels)))
        {
            throw new InvalidDataException(
                $"it stops in the middle of {Axes[0].Levels.Place(RowCount - 1)}, {Wording.Count(lacking, "row")} short of a full grid");
        }
    }

    /// <summary>Whether a column numbers the rows or follows one coordinate, as the number of a frame or a sensor does.</summary>
    private bool IsLabel(Variable column)
    {
        if (column.Type == "time")
        {
            return true;
        }

        var values = column.ReadAll();
        return Axes.Exists(axis => axis.Levels.Repeats && axis.Levels.Determines(values)) || ColumnRoles.IsCounter(values);
    }

    private static double[] Spread(Variable column, Part part, int[] points, long[] shape)
    {
        var values = new double[shape.Aggregate(1L, (size, length) => size * length)];
        Array.Fill(values, double.NaN);
        Scatter.Read(column.Squeezed(), part, [points], values, CancellationToken.None);
        return values;
    }
}
