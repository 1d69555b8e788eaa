namespace GpIdent.Reports;

/// <summary>An equation with a summary of each term of its compact form.</summary>
internal sealed record EquationSummary(Equation Source, IReadOnlyList<TermSummary> Terms, Geometry Geometry)
{
    /// <summary>Summarises a result, numbering its coefficients as a result folder does.</summary>
    public static IReadOnlyList<EquationSummary> Of(Identification result) =>
    [
        .. result.Equations.Zip(CompactForm.ArrayNumbers(result.Equations), (equation, numbers) => new EquationSummary(
            equation, [.. equation.Compact.Zip(numbers, (term, number) => new TermSummary(result.Grid, term, number))], result.Geometry)),
    ];

    /// <summary>The same for the expanded terms.</summary>
    public static IReadOnlyList<EquationSummary> Expanded(Identification result) =>
        Of(result with { Equations = [.. result.Equations.Select(equation => equation with { Compact = null })] });

    /// <summary>
    /// The chosen model and its neighbours in the selector's order, less those that the ladder shows. Empty if no other is left.
    /// </summary>
    public IReadOnlyList<Rival> NearestRivals(int most)
    {
        bool IsRung(Rival rival) => Source.Ladder.Any(rung => rung.Terms.Select(term => term.Term).ToHashSet().SetEquals(rival.Terms));
        var rivals = Source.Rivals.Where(rival => rival.IsChosen || !IsRung(rival)).ToList();
        var chosen = rivals.TakeWhile(rival => !rival.IsChosen).Count() % Math.Max(1, rivals.Count);
        var first = Math.Clamp(chosen - (most / 2), 0, Math.Max(0, rivals.Count - most));
        return rivals.All(rival => rival.IsChosen) ? [] : [.. rivals.Skip(first).Take(most)];
    }
}
