namespace GpIdent.Simulation;

/// <summary>Reads the terms of a problem's equations, and checks that they can be simulated.</summary>
internal sealed class StatedTermReader
{
    private const int HighestOrder = 8;

    private readonly IReadOnlyList<Factor> leftSides;
    private readonly TermSpace space;
    private readonly Dictionary<string, double> constants;

    /// <param name="leftSides">What is being solved for.</param>
    /// <param name="space">The problem's axes, fields and geometry.</param>
    /// <param name="stated">The key <c>constants</c>, which gives the capitals their values.</param>
    public StatedTermReader(IReadOnlyList<Factor> leftSides, TermSpace space, JsonPlace stated)
    {
        (this.leftSides, this.space) = (leftSides, space);
        var names = stated.Exists && stated.IsObject("""{ "K": 0.5 }""") ? stated.Keys() : [];
        constants = names.ToDictionary(name => name, name => DomainReader.Number(stated[name], new([])) ?? 1);
    }

    /// <summary>The term, or null if the text is none. Its faults are noted at the place.</summary>
    public Term? Read(JsonPlace place, string text)
    {
        if (space.Axes.Count < 2 || place.Try(() => Term.Parse(text).On(space).With(constants)) is not { } term)
        {
            return null;
        }

        string[] axes = [.. space.Axes.SkipLast(1)];
        string?[] faults =
        [
            .. term.Factors.Select(factor => Dynamics.FaultOf(factor, leftSides, axes, space.Fields)),
            term.Factors.Any(factor => factor.Order > HighestOrder)
                ? $"derivatives of order {HighestOrder} are the highest that can be simulated." : null,
            .. term.Coordinates.Except(space.Axes).Select(axis => $"there is no axis {axis}. Available: {string.Join(", ", space.Axes)}."),
            .. term.Constants.Keys.Except(constants.Keys)
                .Select(name => $"{name} has no value. Give it one, as in \"constants\": {{ \"{name}\": 0.5 }}."),
        ];
        foreach (var fault in faults.OfType<string>())
        {
            place.Fault(fault);
        }

        return term;
    }
}
