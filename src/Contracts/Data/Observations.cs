namespace GpIdent;

/// <summary>
/// What was measured in one recording: values at their own positions and times. A full grid is the special case
/// whose points are listed only if someone asks for them.
/// </summary>
public sealed class Observations
{
    private readonly Lazy<IReadOnlyList<ObservedField>> fields;
    private readonly IReadOnlyList<FieldSummary> summary;
    private readonly Func<RunContext, Trajectory>? regrid;

    private Observations(
        IReadOnlyList<ObservedAxis> axes,
        IReadOnlyList<FieldSummary> summary,
        Func<IReadOnlyList<ObservedField>> list,
        Func<RunContext, Trajectory>? regrid)
    {
        RequireAxes([.. axes.Select(axis => axis.Name)]);
        if (summary.Count == 0)
        {
            throw new InputException("The observations have no field. Give them at least one.");
        }

        var names = new HashSet<string>();
        foreach (var (name, _, count) in summary)
        {
            if (!Factor.IsFieldName(name) || !names.Add(name))
            {
                throw new InputException($"A field is called \"{name}\". Give each field its own name, made of letters only.");
            }

            if (count == 0)
            {
                throw new InputException($"The field {name} has no measured value. Choose another with --field.");
            }
        }

        (Axes, fields, this.summary, this.regrid) = (axes, new(list), summary, regrid);
        FieldNames = [.. summary.Select(field => field.Name)];
        Inputs = [.. summary.Where(field => field.IsInput).Select(field => field.Name)];
        Coverage = summary.Min(field => field.Count) / axes.Aggregate(1.0, (points, axis) => points * axis.Levels.Length);
    }

    /// <summary>The space axes, then time.</summary>
    public IReadOnlyList<ObservedAxis> Axes { get; }

    /// <summary>The names of all fields, in the order in which their equations are listed.</summary>
    public IReadOnlyList<string> FieldNames { get; }

    /// <summary>The names of the fields that are known inputs.</summary>
    public IReadOnlyList<string> Inputs { get; }

    /// <summary>The measured values with their points, in the order of <see cref="FieldNames"/>.</summary>
    public IReadOnlyList<ObservedField> Fields => fields.Value;

    /// <summary>The share of all combinations of the axes' levels at which the sparsest field was measured.</summary>
    public double Coverage { get; }

    /// <summary>Whether the user's own derivatives come with <see cref="OnGrid"/>.</summary>
    public bool HasSuppliedDerivatives { get; private init; }

    /// <summary>The values of a trajectory, less those that it marks as filled in.</summary>
    public static Observations Of(Trajectory trajectory)
    {
        ArgumentNullException.ThrowIfNull(trajectory);
        ObservedAxis[] axes = [.. trajectory.Grid.Axes.Select(axis => new ObservedAxis(axis.Name, axis.Coordinates(), axis.Boundary))];
        return new(
            axes,
            [.. trajectory.Fields.Select(field => new FieldSummary(field.Name, field.IsInput, field.Values.Length - field.Filled.Length))],
            () => [.. trajectory.Fields.Select(field => List(axes, field))],
            _ => trajectory)
        {
            HasSuppliedDerivatives = trajectory.Supplied.Count > 0,
        };
    }

    /// <summary>Values at all combinations of the axes' levels, such as a column for each sensor. NaN means not measured.</summary>
    /// <param name="axes">The space axes, then time.</param>
    /// <param name="fields">Row-major arrays, in which time varies fastest.</param>
    /// <param name="regrid">Gives the same data on a full, even grid, and says in the context what it mended.</param>
    /// <param name="hasSuppliedDerivatives">Whether the user's own derivatives come with that grid.</param>
    /// <exception cref="InputException">The axes are out of order, or a field is misnamed, empty or of another size.</exception>
    public static Observations OnLattice(
        IReadOnlyList<ObservedAxis> axes,
        IReadOnlyList<Field> fields,
        Func<RunContext, Trajectory>? regrid = null,
        bool hasSuppliedDerivatives = false)
    {
        ArgumentNullException.ThrowIfNull(axes);
        ArgumentNullException.ThrowIfNull(fields);
        if (axes.FirstOrDefault(axis => !Ascends(axis.Levels.Span)) is { } unordered)
        {
            throw new InputException($"The levels of axis {unordered.Name} are not finite and ascending. Sort them.");
        }

        var points = axes.Aggregate(1.0, (count, axis) => count * axis.Levels.Length);
        if (fields.FirstOrDefault(field => field.Values.Length != points) is { } misfit)
        {
            throw new InputException(FormattableString.Invariant(
                $"{misfit.Name} has {misfit.Values.Length} values, but the axes have {points} points. Make them agree."));
        }

        return new(
            [.. axes],
            [.. fields.Select(field => new FieldSummary(field.Name, field.IsInput, Measured(field).Count()))],
            () => [.. fields.Select(field => List(axes, field))],
            regrid)
        {
            HasSuppliedDerivatives = hasSuppliedDerivatives,
        };
    }

    /// <summary>Values at any points. Each field may have its own.</summary>
    /// <param name="axes">The names of the space axes, then <c>t</c>.</param>
    /// <param name="fields">The fields.</param>
    /// <param name="boundaries">What is known about the ends of the space axes, by name.</param>
    /// <param name="regrid">Gives the same data on a full, even grid, and says in the context what it mended.</param>
    /// <exception cref="InputException">The axes are out of order, or a field is misnamed, empty, not finite or uneven.</exception>
    public static Observations AtPoints(
        IReadOnlyList<string> axes,
        IReadOnlyList<ObservedField> fields,
        IReadOnlyDictionary<string, Boundary>? boundaries = null,
        Func<RunContext, Trajectory>? regrid = null)
    {
        ArgumentNullException.ThrowIfNull(axes);
        ArgumentNullException.ThrowIfNull(fields);
        foreach (var field in fields)
        {
            if (field.Coordinates.Count != axes.Count || field.Coordinates.Any(along => along.Length != field.Values.Length))
            {
                throw new InputException($"{field.Name} needs a coordinate along each of {string.Join(", ", axes)} for every value.");
            }

            if (field.Coordinates.Append(field.Values).Any(numbers => !Array.TrueForAll(numbers.ToArray(), double.IsFinite)))
            {
                throw new InputException($"{field.Name} has a value or a coordinate that is not finite. Leave such points out.");
            }
        }

        ObservedField[] kept = [.. fields];
        double[] LevelsAlong(int axis) => [.. kept.SelectMany(field => field.Coordinates[axis].ToArray()).Distinct().Order()];
        return new(
            [.. axes.Select((name, at) => new ObservedAxis(name, LevelsAlong(at), boundaries?.GetValueOrDefault(name) ?? default))],
            [.. kept.Select(field => new FieldSummary(field.Name, field.IsInput, field.Values.Length))],
            () => kept,
            regrid);
    }

    /// <summary>The same data on a full, even grid, for the methods that need one. What had to be invented is marked as filled.</summary>
    /// <param name="context">Receives a warning for each repair.</param>
    /// <exception cref="InputException">The points lie on no grid, or too much would have to be invented.</exception>
    public Trajectory OnGrid(RunContext context) => regrid is null
        ? throw new InputException("These points lie on no grid, which this pipeline needs. Use the preset auto, or --set route=joint.")
        : regrid(context);

    /// <summary>The same points with other values, such as noisier ones. Each form is made once, when it is first asked for.</summary>
    /// <param name="listed">Changes the values of <see cref="Fields"/>, and nothing else about them.</param>
    /// <param name="gridded">Makes the same change to what <see cref="OnGrid"/> gives.</param>
    public Observations WithValues(
        Func<IReadOnlyList<ObservedField>, IReadOnlyList<ObservedField>> listed, Func<Trajectory, Trajectory> gridded)
    {
        Trajectory? changed = null;
        Trajectory Regrid(RunContext context)
        {
            var trajectory = OnGrid(context);
            return changed ??= gridded(trajectory);
        }

        return new(Axes, summary, () => listed(Fields), Regrid) { HasSuppliedDerivatives = HasSuppliedDerivatives };
    }

    /// <summary>What was measured up to a time, that included.</summary>
    /// <exception cref="InputException">Some field has no value by then.</exception>
    public Observations Until(double time)
    {
        ObservedField Cut(ObservedField field)
        {
            int[] kept = [.. Enumerable.Range(0, field.Values.Length).Where(point => field.Coordinates[^1].Span[point] <= time)];
            ReadOnlyMemory<double> Pick(ReadOnlyMemory<double> all) => Array.ConvertAll(kept, point => all.Span[point]);
            return field with { Coordinates = [.. field.Coordinates.Select(Pick)], Values = Pick(field.Values) };
        }

        Trajectory Regrid(RunContext context)
        {
            var whole = OnGrid(context);
            var frames = whole.Grid.Time.Coordinates().Count(frame => frame <= time + (1e-3 * whole.Grid.Time.Step));
            return whole.Frames(new(0, Math.Max(1, frames)));
        }

        double[] times = [.. Axes[^1].Levels.ToArray().TakeWhile(level => level <= time)];
        var listed = new Lazy<ObservedField[]>(() => [.. Fields.Select(Cut)]);
        var perTime = Axes.SkipLast(1).Aggregate(1.0, (points, axis) => points * axis.Levels.Length);
        int CountOf(int field) => Coverage == 1 ? (int)(perTime * times.Length) : listed.Value[field].Values.Length;
        FieldSummary[] counts = [.. summary.Select((field, at) => field with { Count = CountOf(at) })];
        return new([.. Axes.SkipLast(1), Axes[^1] with { Levels = times }], counts, () => listed.Value, Regrid)
        {
            HasSuppliedDerivatives = HasSuppliedDerivatives,
        };
    }

    private static void RequireAxes(string[] names)
    {
        if (string.Concat(names) is not ("xt" or "yt" or "zt" or "xyt" or "xzt" or "yzt" or "xyzt"))
        {
            throw new InputException(
                $"Observations have the axes ({string.Join(", ", names)}). Give one to three of x, y, z in that order, then t.");
        }
    }

    private static bool Ascends(ReadOnlySpan<double> levels)
    {
        for (var i = 1; i < levels.Length; i++)
        {
            if (!(levels[i] > levels[i - 1]))
            {
                return false;
            }
        }

        return levels.Length > 0 && double.IsFinite(levels[^1] - levels[0]);
    }

    private static IEnumerable<int> Measured(Field field)
    {
        for (int point = 0, filled = 0; point < field.Values.Length; point++)
        {
            if (filled < field.Filled.Length && field.Filled.Span[filled] == point)
            {
                filled++;
            }
            else if (double.IsFinite(field.Values.Span[point]))
            {
                yield return point;
            }
        }
    }

    private static ObservedField List(IReadOnlyList<ObservedAxis> axes, Field field)
    {
        int[] points = [.. Measured(field)];
        var coordinates = new ReadOnlyMemory<double>[axes.Count];
        for (int axis = axes.Count - 1, stride = 1; axis >= 0; stride *= axes[axis--].Levels.Length)
        {
            var (levels, step) = (axes[axis].Levels.ToArray(), stride);
            coordinates[axis] = Array.ConvertAll(points, point => levels[point / step % levels.Length]);
        }

        return new(field.Name, coordinates, Array.ConvertAll(points, point => field.Values.Span[point])) { IsInput = field.IsInput };
    }

    // A class, since queries over a tuple would be compiled anew at every start.
    private sealed record FieldSummary(string Name, bool IsInput, int Count);
}
