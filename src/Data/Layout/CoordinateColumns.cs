namespace GpIdent.Data;

/// <summary>Chooses which columns of a long table are its coordinates.</summary>
internal static class CoordinateColumns
{
    /// <summary>The coordinates by axis, in the order x, y, z, t.</summary>
    public static List<(string Axis, Levels Levels)> Choose(Contents table, ReadOptions options)
    {
        var rows = table.Variables.Max(column => column.Size);
        var fields = options.Fields.Concat(options.Inputs).SelectMany(table.Find).ToHashSet();
        var free = table.Variables.Where(column => column.IsNumeric && !fields.Contains(column)).ToList();
        var (chosen, known) = (new Dictionary<string, Levels>(), new Dictionary<Variable, Levels?>());
        Levels? LevelsOf(Variable column) => known.TryGetValue(column, out var levels) ? levels : known[column] = Levels.Repeating(column);
        double Points() => chosen.Values.Aggregate(1.0, (points, levels) => points * levels.Values.Length);
        void Take(string axis, Variable column)
        {
            chosen[axis] = LevelsOf(column) ?? Levels.Of(column);
            if (chosen[axis].Values.Length < 2)
            {
                throw new InputException(
                    $"Column {column.Name} has 1 distinct value, but axis {axis} needs several. Record more, or name another with --grid.");
            }

            free.Remove(column);
        }

        foreach (var (axis, source) in options.Grid)
        {
            if (table.Find(source) is [{ IsNumeric: true } column])
            {
                Take(axis, column);
            }
            else if (!CoordinateSearch.IsNumbers(source) && !source.Contains('.', StringComparison.Ordinal))
            {
                throw new InputException(
                    $"--grid {axis}={source}: no column of numbers has that name. Choose from {Names(table.Variables)}.");
            }
        }

        // A column called y or T is a field if its values do not repeat, or if the grid is full without it.
        foreach (var axis in "txyz".Select(letter => letter.ToString()).Where(axis => !chosen.ContainsKey(axis)))
        {
            var named = free.Where(column => ColumnRoles.AxisOf(column) == axis)
                .OrderByDescending(column =>
                    (column.ShortName == axis, column.Type != "time", AxisNames.Spelt(column.ShortName) is not null)).ToList();
            var fitting = named.FindAll(column =>
                LevelsOf(column)?.Values.Length is > 1 and var count && (chosen.Count < 2 || Points() * count <= 2 * rows));
            var isAllowed = options.Axes.Count == 0 || options.Axes.Contains(axis);
            if (fitting.Count > 0)
            {
                Take(axis, fitting.MaxBy(column => chosen.Count == 0 || Points() * LevelsOf(column)!.Values.Length <= 2 * rows)!);
            }
            else if (chosen.Count < 2 && axis is "t" or "x" && named is [{ ShortName: not "T" } only, ..] && isAllowed)
            {
                Take(axis, only);
            }
            else if (named is [var further, ..] && axis != "t" && (chosen.Count < 2 || TellsPointsApart(axis, further))
                && (free.Count > 1 || fields.Count > 0) && (LevelsOf(further)?.Values.Length ?? 2) > 1 && isAllowed)
            {
                Take(axis, further);
            }
        }

        // Beside x and t, it is a coordinate if rows share their point without it, if they are scattered, or if it places each sensor.
        bool TellsPointsApart(string axis, Variable column) => Points() > 2 * rows
            ? axis == "y" || AxisNames.Spelt(column.ShortName) is not null
            : LevelsOf(column) is { } levels && (SplitsPoints(levels)
                || (axis == "y" && chosen.TryGetValue("x", out var x) && x.Determines(column.ReadAll()) && !IsStraight(x, levels)));
        bool SplitsPoints(Levels levels) =>
            Levels.FirstRows(chosen.Values).Where((first, row) => levels.OfRow[first] != levels.OfRow[row]).Any();

        // Columns without telling names are the axes of --axes in order, or the one other column that completes the grid.
        foreach (var axis in options.Axes.Where(axis => AxisNames.IsAxis(axis) && !chosen.ContainsKey(axis)))
        {
            if (chosen.Count < options.Axes.Count && (free.Find(column => LevelsOf(column)?.Values.Length > 1)
                ?? (free.Count > 1 ? free[0] : null)) is { } next)
            {
                Take(axis, next);
            }
        }

        bool CompletesGrid(Variable column) => Points() * LevelsOf(column)?.Values.Length / rows is >= 1 and <= 2;
        if (chosen.Count == 1 && chosen.ContainsKey("t") && free.FindAll(CompletesGrid) is [var space])
        {
            Take("x", space);
        }

        if (chosen.Count < 2 || !chosen.ContainsKey("t"))
        {
            throw Ambiguity.Of(
                $"Its columns ({Names(table.Variables)}) do not say which are the coordinates. "
                + "Name them with --grid x=COLUMN --grid t=COLUMN, or give the axes of the first columns in order with --axes x,t."
                + SteadyData.Hint,
                [.. "xt".Where(axis => !options.Grid.ContainsKey($"{axis}")).SelectMany(axis => new[] { "--grid", $"{axis}=COLUMN" })]);
        }

        // The one space axis is x, unless the file or the user gave it another letter.
        string Letter(string axis) => chosen.Count > 2 || axis == "t" || options.Grid.ContainsKey(axis) || options.Axes.Contains(axis)
            || AxisNames.Spelt(chosen[axis].Column.ShortName) is not null ? axis : "x";
        return [.. chosen.OrderBy(entry => AxisNames.Order(entry.Key)).Select(entry => (Letter(entry.Key), entry.Value))];
    }

    /// <summary>Whether the sensors lie on one line, along which x alone places them.</summary>
    private static bool IsStraight(Levels x, Levels y)
    {
        var points = x.OfRow.Zip(y.OfRow).Where(at => at.First >= 0 && at.Second >= 0).Distinct().Order()
            .Select(at => (X: x.Values[at.First], Y: y.Values[at.Second])).ToList();
        var slope = (points[^1].Y - points[0].Y) / (points[^1].X - points[0].X);
        return points.TrueForAll(at =>
            Math.Abs(at.Y - points[0].Y - (slope * (at.X - points[0].X))) <= 0.01 * (y.Values[^1] - y.Values[0]));
    }

    private static string Names(IEnumerable<Variable> columns) => Wording.List(columns.Select(column => column.ShortName));
}
