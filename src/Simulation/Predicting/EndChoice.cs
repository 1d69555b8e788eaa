using static System.FormattableString;

namespace GpIdent.Simulation;

/// <summary>
/// Settles the open ends of a prediction: as the user states them, by the geometry, or for a forecast as the data show them.
/// Any other end follows the data.
/// </summary>
internal sealed class EndChoice
{
    private readonly Identification model;
    private readonly Trajectory data;
    private readonly Placement placement;
    private readonly Factor[] variables;
    private readonly bool isForecast;
    private readonly List<string> notes = [];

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
    public Ends[][] Conditions { get; }

    /// <summary>A sentence for each end that is fixed or sealed.</summary>
    public IReadOnlyList<string> Notes => notes;

    /// <summary>Reads <see cref="PredictionOptions.Boundaries"/>. In a curved geometry, r is the first axis.</summary>
    /// <exception cref="InputException">An axis or a condition is unknown.</exception>
    public static Dictionary<string, (StatedEnd Low, StatedEnd High)> Parse(IReadOnlyDictionary<string, string> stated, Identification model)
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

    private static double Number(Formula value) => new FormulaProfile(value, new([])).At(0)[0];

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
                placement.Trim(data[field]), space, position, isLow, model.Noise.FirstOrDefault(noise => noise.Field == field)?.Level ?? 0));
        if (stated is null && (!isForecast || evidence.Values.Any(seen => seen.Shows.Kind == EndKind.Followed)))
        {
            return Array.ConvertAll(variables, variable => new End(EndKind.Followed, Recorded(variable)));
        }

        End[] ends = [.. variables.Select(variable => EndOf(variable, stated, evidence[variable.Field]))];
        var fields = variables.Zip(ends).Where(pair => pair.First.Order == 0).Select(pair => pair.First.Field + (
            pair.Second.Kind == EndKind.NoFlux ? " is sealed (no-flux)"
            : stated?.Value is { } value ? Invariant($" is fixed at {Number(value):G6}")
            : !evidence[pair.First.Field].IsSteady ? " is fixed at the data's values, and after them at the last"
            : space.Axes.Length > 1 ? " is fixed" : Invariant($" is fixed at {evidence[pair.First.Field].Level:G4}")));
        notes.Add($"At {place}, {string.Join(" and ", fields)}, {(stated is null ? "as the data show" : "as stated")}.");
        return ends;
    }

    private End EndOf(Factor variable, StatedEnd? stated, EndEvidence seen) =>
        !(stated?.IsFixed ?? seen.Shows.Kind == EndKind.Fixed) ? new(EndKind.NoFlux, IsHalfStepOut: seen.Shows.IsHalfStepOut)
        : stated?.Value is null && !seen.IsSteady ? new(EndKind.Fixed, Recorded(variable))
        : new(EndKind.Fixed, variable.Order > 0 ? Profile.Of(0) : stated?.Value is { } value ? Profile.Of(Number(value)) : Profile.Of(seen.Means()));

    private SampledProfile Recorded(Factor variable) => placement.Profile(data[variable.Field], variable.Order);
}
