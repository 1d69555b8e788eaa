using static System.FormattableString;

namespace GpIdent.Simulation;

/// <summary>
/// Settles the open ends of a prediction: as the user states them, by the geometry, or for a forecast as the data show them.
/// Any other end follows the data.
/// </summary>
internal sealed class EndChoice
{
    /// <summary>The share of the misfit that may be left if the walls are to be moved half a step out.</summary>
    private const double ClearlyBetter = 0.8;

    /// <summary>Ends are doubted at so many times the misfit of ends that follow the data, and at this share of the spread.</summary>
    private const double FarWorse = 3, Noticeable = 0.05;

    private readonly Identification model;
    private readonly Trajectory data;
    private readonly Placement placement;
    private readonly Factor[] variables;
    private readonly bool isForecast;
    private readonly List<string> notes = [];
    private readonly HashSet<(int Axis, bool IsLow)> told = [];
    private readonly HashSet<(int Axis, bool IsLow)> seenSealed = [];

    public EndChoice(
        Identification model, Trajectory data, Placement placement, Factor[] variables,
        IReadOnlyDictionary<string, (StatedEnd Low, StatedEnd High)> stated, bool isForecast)
    {
        (this.model, this.data, this.placement, this.variables, this.isForecast) = (model, data, placement, variables, isForecast);
        Ends[][] byAxis = [.. placement.Space.Axes.Select((axis, position) => axis.IsPeriodic
            ? Array.ConvertAll(variables, _ => Ends.Following(null))
            : [.. Choose(position, true, stated.GetValueOrDefault(axis.Name).Low)
                .Zip(Choose(position, false, stated.GetValueOrDefault(axis.Name).High), (low, high) => new Ends(low, high))])];
        Conditions = [.. variables.Select((_, variable) => Array.ConvertAll(byAxis, ends => ends[variable]))];
    }

    /// <summary>For each state variable, its conditions along each axis.</summary>
    public Ends[][] Conditions { get; private set; }

    /// <summary>A sentence for each end that is fixed or sealed.</summary>
    public IReadOnlyList<string> Notes => notes;

    /// <summary>Reads <see cref="PredictionOptions.Boundaries"/>. In a curved geometry, r is the first axis.</summary>
    /// <exception cref="InputException">An axis or a condition is unknown.</exception>
    public static Dictionary<string, (StatedEnd Low, StatedEnd High)> Parse(
        IReadOnlyDictionary<string, string> stated, Identification model)
    {
        string[] axes = [.. model.Grid.Axes.Where(axis => !axis.IsTime).Select(axis => axis.Name)];
        Dictionary<string, (StatedEnd Low, StatedEnd High)> parsed = [];
        foreach (var (name, text) in stated)
        {
            try
            {
                var axis = name == "r" && model.Geometry != Geometry.Flat ? axes[0] : name;
                var (low, high) = parsed[axis] = axes.Contains(axis)
                    ? EndReader.Parse(text, new([]))
                    : throw new InputException($"there is no space axis {name}. Available: {string.Join(", ", axes)}.");
                if (new[] { low, high }.Any(end => end.Value is { } value && !(Math.Abs(Number(value)) < 1e100)))
                {
                    throw new InputException("the value of a fixed end must be a finite number.");
                }
            }
            catch (InputException fault)
            {
                throw new InputException($"--boundary {name}={text}: {fault.Message}");
            }
        }

        return parsed;
    }

    /// <summary>
    /// Finds whether sealed walls lie on the last points or, as on a grid of cells, half a step further out. Warns if the model cannot
    /// follow the data between the ends that they seemed to show.
    /// </summary>
    public void Check(EndTrial trial, RunContext context)
    {
        var misfit = told.Count + seenSealed.Count > 0 ? trial.Misfit(Conditions) : 0;
        foreach (var axis in seenSealed.Select(end => end.Axis).Distinct().Order())
        {
            var moved = Changed(
                seenSealed.Where(end => end.Axis == axis), (end, _) => end with { IsHalfStepOut = end.Kind == EndKind.NoFlux });
            if (trial.Misfit(moved) is var other && other < ClearlyBetter * misfit)
            {
                (Conditions, misfit) = (moved, other);
                notes.Add($"Along {placement.Space.Axes[axis].Name}, the data fit walls that lie half a step beyond the last points.");
            }
        }

        if (told.Count > 0 && misfit > Noticeable
            && misfit > FarWorse * trial.Misfit(Changed(told, (_, variable) => new(EndKind.Followed, Recorded(variable)))))
        {
            context.Warn("assumed-end", Invariant(
                $"Between the ends that the data seem to show, the model strays from them by {100 * misfit:F0}% of their spread. ")
                + "If you know the ends, give them with --boundary.");
        }
    }

    private static double Number(Formula value) => new FormulaProfile(value, new([])).At(0)[0];

    private Ends[][] Changed(IEnumerable<(int Axis, bool IsLow)> places, Func<End, Factor, End> change) =>
    [
        .. Conditions.Zip(variables, (byAxis, variable) => byAxis.Select((ends, axis) => new Ends(
            places.Contains((axis, true)) ? change(ends.Low, variable) : ends.Low,
            places.Contains((axis, false)) ? change(ends.High, variable) : ends.High)).ToArray()),
    ];

    /// <summary>The condition on each variable at one end.</summary>
    private End[] Choose(int position, bool isLow, StatedEnd? stated)
    {
        var (space, axis) = (placement.Space, placement.Space.Axes[position]);
        var place = Invariant($"{axis.Name} = {(isLow ? axis.Start : axis.End):G6}");
        if (position == 0 && isLow && End.AtCentre(model.Geometry, axis) is { } centre
            && (centre.Kind != EndKind.Pole || End.IsFullTurn(space.Axes[1])))
        {
            notes.Add($"{place} is at the centre, which needs no condition.");
            return Array.ConvertAll(variables, _ => centre);
        }

        var evidence = variables.Select(variable => variable.Field).Distinct().Where(_ => stated is not null || isForecast).ToDictionary(
            field => field,
            field => new EndEvidence(
                placement.Trim(data[field]), space, position, isLow,
                    model.Noise.FirstOrDefault(noise => noise.Field == field)?.Level ?? 0));
        if (stated is null && (!isForecast || evidence.Values.Any(seen => seen.Shows.Kind == EndKind.Followed)))
        {
            return Array.ConvertAll(variables, variable => new End(EndKind.Followed, Recorded(variable)));
        }

        End[] ends = [.. variables.Select(variable => EndOf(variable, stated, evidence[variable.Field]))];
        if (stated is null)
        {
            told.Add((position, isLow));
        }

        if (stated?.IsFixed != true && evidence.Values.Any(seen => seen.Shows.Kind == EndKind.NoFlux))
        {
            seenSealed.Add((position, isLow));
        }

        var fields = variables.Zip(ends).Where(pair => pair.First.Order == 0).Select(pair => pair.First.Field + (
            pair.Second.Kind == EndKind.NoFlux ? " is sealed (no-flux)"
            : stated?.Value is { } value ? Invariant($" is fixed at {Number(value):G6}")
            : !evidence[pair.First.Field].IsSteady ? " is fixed at the data's values, and after them at the last"
            : space.Axes.Length > 1 ? " is fixed" : Invariant($" is fixed at {evidence[pair.First.Field].Level():G8}")));
        notes.Add($"At {place}, {string.Join(" and ", fields)}, {(stated is null ? "as the data show" : "as stated")}.");
        return ends;
    }

    private End EndOf(Factor variable, StatedEnd? stated, EndEvidence seen) =>
        !(stated?.IsFixed ?? seen.Shows.Kind == EndKind.Fixed) ? new(EndKind.NoFlux)
        : stated?.Value is null && !seen.IsSteady ? new(EndKind.Fixed, Recorded(variable))
        : new(EndKind.Fixed, Profile.Of(variable.Order > 0 ? [0] : stated?.Value is { } value ? [Number(value)] : seen.Means()));

    private SampledProfile Recorded(Factor variable) => placement.Profile(data[variable.Field], variable.Order);
}
