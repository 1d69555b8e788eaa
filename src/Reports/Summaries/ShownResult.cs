namespace GpIdent.Reports;

/// <summary>What of a result the reports show.</summary>
internal static class ShownResult
{
    /// <summary>The result less the ladders of the grid route, which would only repeat its rivals.</summary>
    public static Identification Of(Identification result) => result.Route == Route.Joint
        ? result
        : result with { Equations = [.. result.Equations.Select(equation => equation with { Ladder = [] })] };
}
