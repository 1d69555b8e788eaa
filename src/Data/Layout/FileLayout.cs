namespace GpIdent.Data;

/// <summary>A variable that goes on the grid.</summary>
/// <param name="Variable">The variable, without dimensions of length 1.</param>
/// <param name="Axes">The axis of each dimension. A known input may lack some axes.</param>
/// <param name="IsNamed">Whether the user asked for it.</param>
/// <param name="IsInput">Whether it is a known input.</param>
internal sealed record Placement(Variable Variable, string[] Axes, bool IsNamed, bool IsInput);

/// <summary>An axis as a file has it.</summary>
/// <param name="Name">Its letter.</param>
/// <param name="Values">Its coordinates, in the file's order.</param>
/// <param name="Origin">The variable that they come from, if any.</param>
internal sealed record FileAxis(string Name, double[] Values, Variable? Origin);

/// <summary>Which variables of a file are read, and along which axes.</summary>
/// <param name="Axes">The axes in the order x, y, z, t.</param>
/// <param name="Placements">The variables to read.</param>
internal sealed record FileLayout(IReadOnlyList<FileAxis> Axes, IReadOnlyList<Placement> Placements)
{
    public const int MostUnnamedFields = 6;

    public static FileLayout Of(string path, Contents contents, ReadOptions options, RunContext context)
    {
        var coordinates = CoordinateSearch.Find(path, contents, options, context);
        var fewest = options.Steady ? 1 : 2;
        coordinates.RemoveAll(coordinate => options.Steady && SteadyData.IsField(coordinate));
        var isCoordinate = coordinates.Select(coordinate => coordinate.Variable?.Name).ToHashSet();
        var inputs = options.Inputs.SelectMany(contents.Find).Select(Usable).ToList();
        var named = options.Fields.SelectMany(name => Named(contents, name)).Select(Usable).ToList();
        var candidates = named.Count > 0
            ? named
            : [.. contents.Variables.Where(v => v.IsNumeric && v.Rank >= fewest && v.Size > 0 && !isCoordinate.Contains(v.Name))];
        if (candidates.Count == 0)
        {
            throw NoField(contents);
        }

        candidates = named.Count > 0 ? candidates : FieldChoice.ByName(candidates, [.. inputs.Select(input => input.Name)], context);
        var declared = options.Axes.ToList();
        (candidates, declared) = Arrays(candidates, declared);
        var lead =
            candidates.MaxBy(array =>
                (array.Rank >= 2, array.Rank <= 4 && new AxisMatcher(array, coordinates, options.Steady).IsCovered, array.Size))!;
        lead.RequireLoadable();
        if (lead.Rank < fewest || lead.Rank > fewest + 2)
        {
            throw new InputException(
                $"{lead} has {Wording.Count(lead.Rank, "dimension")}, but a field needs time and one to three space axes. "
                + "Choose another with --field." + (lead.Rank == 1 ? SteadyData.Hint : ""));
        }

        var matched = new AxisMatcher(lead, coordinates, options.Steady).Match(declared);
        var axes = Array.ConvertAll(matched, match => match.Axis);
        RequireAxes(options, axes, lead.ToString());
        var placements = new List<Placement>();
        foreach (var array in candidates.Concat(inputs.Select(input => input.Squeezed())).DistinctBy(array => array.Name))
        {
            var isInput = inputs.Any(input => input.Name == array.Name);
            if (AxesOf(array, lead, axes) is { } own && (isInput || own.Length == axes.Length))
            {
                placements.Add(new(array, own, isInput || named.Count > 0, isInput));
            }
            else if (isInput || named.Count > 0)
            {
                throw new InputException(
                    $"{array} does not lie on the grid of {lead}. All fields need one grid; leave it out or save it on that grid.");
            }
        }

        RequireOneRecording([.. placements.Where(placement => !placement.IsNamed).Select(placement => placement.Variable)]);
        Record(context, options, lead, matched,
            [.. candidates.Where(array => placements.All(placement => placement.Variable.Name != array.Name))]);
        var along = matched.Select((match, dimension) =>
            new FileAxis(match.Axis, match.Coordinate.Values((int)lead.Shape[dimension]), match.Coordinate.Variable));
        return new([.. along.OrderBy(axis => AxisNames.Order(axis.Name))], placements);
    }

    /// <summary>The layout with some coordinates of each axis, and variables that pass over the rest as they are read.</summary>
    public FileLayout Keeping(Dictionary<string, bool[]> kept) => new(
        [.. Axes.Select(axis => axis with { Values = [.. axis.Values.Where((_, i) => kept[axis.Name][i])] })],
        [.. Placements.Select(placement =>
            placement with { Variable = KeptValues.Of(placement.Variable, Array.ConvertAll(placement.Axes, axis => kept[axis])) })]);

    /// <summary>Refuses a flag about an axis that the data lack.</summary>
    public static void RequireAxes(ReadOptions options, IReadOnlyList<string> axes, string data)
    {
        if (options.Grid.Keys.Concat(options.Crop.Keys).Concat(options.Periodic).Concat(options.Open).Except(axes).FirstOrDefault()
            is { } absent)
        {
            throw new InputException(
                $"A flag names the axis {absent}, but {data} has the axes {string.Join(", ", axes)}. "
                + "Check --grid, --crop, --periodic and --open.");
        }
    }

    public static List<Variable> Named(Contents contents, string name) => contents.Find(name) switch
    {
        [] => throw new InputException($"--field {name}: nothing has that name. Choose from {contents.Listing()}."),
        var found when found.DistinctBy(variable => variable.Parent).Count() > 1 =>
            throw new InputException(
                $"--field {name} fits {Wording.List(found.Select(variable => variable.Name))}. Give the full name of one."),
        [var one] => [one],
        var members => members.FindAll(member => member.Rank >= 2) is [_, ..] arrays ? arrays : members,
    };

    public static Variable Usable(Variable variable) => variable.IsNumeric && variable.Size > 0
        ? variable
        : throw new InputException(variable.Fault is null
            ? $"{variable} holds no numbers that can be read. Save it as a full numeric array."
            : $"Or leave {variable.Name} out.");

    private static InputException NoField(Contents contents) =>
        new(contents.Variables.Any(array => array.Type == NpyFormat.ItemType.Pickled)
        ? "It holds pickled Python objects, which are refused because loading them can run code. "
            + "Save plain arrays, as in numpy.savez(file, u=u, x=x, t=t)."
        : contents.Faults is not null ? $"No other array lies over both space and time: it holds {contents.Listing()}."
        : $"It has no array of numbers over both space and time. It holds {contents.Listing()}. "
            + "Save the field with a dimension for each axis, and several points along each." + SteadyData.Hint);

    /// <summary>Drops the dimensions of length 1, from <c>--axes</c> too, and splits the dimension that runs over fields.</summary>
    private static (List<Variable> Arrays, List<string> Declared) Arrays(List<Variable> candidates, List<string> declared)
    {
        var largest = candidates.MaxBy(array => array.Size)!;
        if (declared.Count == largest.Shape.Length && declared.Count > largest.Rank)
        {
            if (declared.Contains("t") && largest.Shape[declared.IndexOf("t")] == 1)
            {
                throw new InputException($"Axis t of {largest} has 1 point, so nothing changes in time. Record more, or check --axes.");
            }

            declared = [.. declared.Where((_, dimension) => largest.Shape[dimension] != 1)];
        }

        var arrays = candidates.ConvertAll(array => array.Squeezed());
        var components = declared.IndexOf(AxisNames.Components);
        if (components >= 0 && largest.Rank == declared.Count)
        {
            var count = largest.Extents[components];
            Limits.RequireShallow("", 0, (int)Math.Min(count, int.MaxValue));
            arrays = [.. arrays.SelectMany(array => array.Shape.SequenceEqual(largest.Extents)
                ? Enumerable.Range(0, (int)count).Select(index => array.Slice(components, index))
                : [array])];
            declared.RemoveAt(components);
        }

        return (arrays, declared);
    }

    /// <summary>The axis of each dimension of an array beside the leading one. Null if they do not follow from names or lengths.</summary>
    private static string[]? AxesOf(Variable array, Variable lead, string[] axes)
    {
        var byName = array.Dimensions is not null && lead.Dimensions is not null;
        if (array.Shape.SequenceEqual(lead.Shape) && (!byName || array.Dimensions!.SequenceEqual(lead.Dimensions!)))
        {
            return axes;
        }

        bool IsSame(int mine, int other) =>
            lead.Shape[other] == array.Shape[mine] && (!byName || lead.Dimensions![other] == array.Dimensions![mine]);
        string Only(int mine) => axes.Where((_, other) => IsSame(mine, other)).ToArray() is [var axis] ? axis : "";
        var own = Enumerable.Range(0, array.Rank).Select(Only).ToArray();
        return own.Contains("") || own.Distinct().Count() < own.Length ? null : own;
    }

    public static void RequireOneRecording(List<Variable> arrays)
    {
        var fields =
            arrays.FindAll(array => !arrays.Take(100).Any(other => FieldNames.DerivativeOf(array.ShortName, other.ShortName) is not null));
        if (fields.Count > MostUnnamedFields || fields.DistinctBy(field => field.Parent).Count() > 1)
        {
            throw Ambiguity.Of(
                $"{Wording.List(fields.Select(field => field.Name))} all fill the grid, but are unlikely to be the fields of one equation. "
                + "Choose with --field NAME.",
                "--field",
                fields[0].Name);
        }
    }

    private static void Record(
        RunContext context, ReadOptions options, Variable lead, (string Axis, Coordinate Coordinate)[] matched, List<Variable> unused)
    {
        if (options.Axes.Count == 0)
        {
            context.Record("--axes", string.Join(',', matched.Select(match => match.Axis)));
        }

        foreach (var (axis, coordinate) in matched.Where(match => match.Coordinate.Standing != Standing.Stated))
        {
            if (coordinate.Source != axis || coordinate.Variable?.Unit is not null)
            {
                context.Record(
                    $"--grid {axis}", coordinate.Source + (coordinate.Variable?.Unit is { } unit ? $", in {Wording.Printable(unit)}" : ""));
            }
        }

        if (unused.Count > 0)
        {
            context.Record("not read", $"{Wording.List(unused.Select(array => array.ToString()), 6)}: off the grid of {lead.Name}");
        }
    }
}
