namespace GpIdent.Data;

/// <summary>Joins parts that each hold one value of an axis: tables into a long one, and arrays along a further dimension.</summary>
internal static class Series
{
    /// <param name="parts">The parts, each with what messages call it.</param>
    /// <param name="coordinate">A value for each part.</param>
    /// <param name="axis">The axis that they run along.</param>
    /// <param name="options">What the user said about one part.</param>
    public static (List<Variable> Variables, ReadOptions Options) Join(
        List<(string Name, Contents Contents)> parts, Variable coordinate, string axis, ReadOptions options)
    {
        var first = parts[0].Contents.Variables.Where(variable => variable.Size > 1).ToList();
        var largest = first.MaxBy(variable => (variable.Rank, variable.Size))
            ?? throw new InputException($"{parts[0].Name} holds no array or column of numbers. Leave it out.");
        var isTable = largest.Rank == 1 && first.Count(variable => variable.Size == largest.Size) > 1;
        bool IsCoordinate(Variable variable) => ColumnRoles.AxisOf(variable) is not null
            || options.Grid.Values.SelectMany(parts[0].Contents.Find).Contains(variable);
        var own = first.FindAll(variable => variable.Size == largest.Size && (isTable || variable.Rank == 1 || !IsCoordinate(variable)
            || Coordinate.From(variable) is null));
        var members = own.ConvertAll(variable => parts.ConvertAll(part => Counterpart(variable, own, parts[0], part, isTable)));
        var grid = options.Grid.ToDictionary();
        var label = parts[0].Contents.Find(axis).Count > 0 ? $"{axis} of the file" : axis;
        coordinate = coordinate with { Name = grid[axis] = label, ShortName = label };
        if (!isTable)
        {
            string[] axes = options.Axes.Count == 0 ? [] : [axis, .. options.Axes.Where(other => other != axis)];
            List<Variable> shared = [.. parts[0].Contents.Variables.Except(own)];
            RequireShared(shared.FindAll(variable => variable.Size > 1 && IsCoordinate(variable)), parts);
            return ([.. members.Select(arrays => Stacked(arrays, label)), coordinate with { Dimensions = [label] }, .. shared],
                options with { Grid = grid, Axes = axes });
        }

        // Where no heading says otherwise, a sensor's file starts with its times and a frame's with its positions.
        var other = axis == "t" ? "x" : "t";
        if (options.Axes.Count == 0 && own.Count == 2 && !own.Exists(IsCoordinate))
        {
            grid.TryAdd(other, own[0].Name);
        }

        var values = coordinate.ReadAll();
        var repeated = members[0].SelectMany((column, part) => Enumerable.Repeat(values[part], (int)column.Size)).ToArray();
        var along = coordinate with { Shape = [repeated.Length], Parent = largest.Parent, Open = _ => new MemoryValues(repeated) };
        return ([.. members.Select(Appended), along], options with { Grid = grid });
    }

    /// <summary>Arrays of one shape as one, whose first dimension runs over them.</summary>
    public static Variable Stacked(List<Variable> arrays, string dimension)
    {
        var one = arrays[0].Squeezed();
        T[] With<T>(T[] own, T added) => one.IsColumnMajor ? [.. own, added] : [added, .. own];
        return one with
        {
            Shape = With(one.Shape, arrays.Count),
            Dimensions = With(one.Dimensions ?? Array.ConvertAll(one.Shape, _ => ""), dimension),
            Lines = null,
            FileBytes = long.MaxValue,
            Open = part => new JoinedValues(arrays, part),
        };
    }

    /// <summary>A part's variable of the same name or, since headings may name their sensor, the column in the same place.</summary>
    private static Variable Counterpart(
        Variable model, List<Variable> models, (string Name, Contents Contents) first, (string Name, Contents Contents) part, bool isTable)
    {
        var all = part.Contents.Variables.Where(variable => variable.Size > 1).ToList();
        var found = all.Find(variable => variable.Name == model.Name) ?? (all.Count == models.Count ? all[models.IndexOf(model)] : null);
        return found is not null && (isTable ? found.Rank == 1 : found.Extents.SequenceEqual(model.Extents))
            ? found
            : throw new InputException(
                $"{part.Name} holds {part.Contents.Listing()}, but {first.Name} holds {first.Contents.Listing()}. "
                + "All files need the same layout; leave the others out.");
    }

    private static void RequireShared(List<Variable> coordinates, List<(string Name, Contents Contents)> parts)
    {
        foreach (var coordinate in coordinates)
        {
            var values = coordinate.ReadAll();
            bool Differs(Variable other) => other.Name == coordinate.Name && !other.ReadAll().SequenceEqual(values);
            if (parts.FindIndex(part => part.Contents.Variables.Any(Differs)) is var odd and >= 0)
            {
                throw new InputException(
                    $"{coordinate.Name} in {parts[odd].Name} is not that of {parts[0].Name}. "
                    + "Save the arrays on one grid, or as long tables.");
            }
        }
    }

    /// <summary>Columns one after the other, with dates counted from the earliest in any of them.</summary>
    public static Variable Appended(List<Variable> columns)
    {
        var epoch = columns.Select(column => column.Epoch?.Invoke()).MinBy(start => start?.Moment);
        var size = (long)columns.Sum(column => column.Size);
        var joined = columns[0] with { Shape = [size], Dimensions = null, Lines = null, FileBytes = long.MaxValue };
        if (epoch is null)
        {
            return joined with { Open = part => new JoinedValues(columns, part) };
        }

        double[] seconds =
        [
            .. columns.SelectMany(column => ((column.Epoch?.Invoke().Moment - epoch.Value.Moment)?.TotalSeconds ?? double.NaN) is var shift
                ? column.ReadAll().Select(second => second + shift)
                : []),
        ];
        return joined with { Epoch = () => epoch.Value, Open = _ => new MemoryValues(seconds) };
    }

    private sealed class JoinedValues(List<Variable> members, Part part) : ValueReader
    {
        private ValueReader? reader;
        private int next;
        private long left;

        protected override IDisposable? Owned => reader;

        public override void Read(Span<double> values)
        {
            while (!values.IsEmpty)
            {
                if (left == 0)
                {
                    Finish();
                    reader?.Dispose();
                    var member = members[next++];
                    left = (long)member.Size;
                    reader = part == Part.Real || member.IsComplex ? member.Open!(part) : new MemoryValues(new double[left]);
                }

                var count = (int)Math.Min(left, values.Length);
                reader!.Read(values[..count]);
                left -= count;
                values = values[count..];
            }
        }

        public override void Finish() => reader?.Finish();
    }
}
