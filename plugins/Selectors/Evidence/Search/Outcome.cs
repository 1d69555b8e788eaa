namespace GpIdent.Plugins.Selectors;

/// <summary>What a search came to.</summary>
/// <param name="Chosen">The model to report. It keeps the cost of the one that it was made from.</param>
/// <param name="Untidied">The same with all that was left out of it. Its misfit is the one to judge.</param>
/// <param name="Negligible">The terms that were left out as real but negligible.</param>
internal sealed record Outcome(Verdict Chosen, Verdict Untidied, Term[] Negligible)
{
    /// <summary>Terms outside the dictionary that the data call for.</summary>
    public Term[] Missing { get; init; } = [];

    /// <summary>Those terms and their rivals, if the dictionary may grow by them.</summary>
    public Term[] Wanted { get; init; } = [];

    /// <summary>A variation that only just pays for itself, if there is one.</summary>
    public (int Term, int Axis)? BarelyVarying { get; init; }

    /// <summary>This outcome, once some terms of a wider problem have been found to do better.</summary>
    public Outcome Lacking(ModelSpace space, SelectionProblem wider, IEnumerable<int> better)
    {
        Term[] missing = [.. better.Where(term => term >= space.TermCount).Select(term => wider.Terms[term])];
        var wanted = missing.All(space.Problem.MayAdd) ? OutsideTerms.WithTheirKind(missing, wider.Terms.Skip(space.TermCount)) : [];
        return this with { Missing = missing, Wanted = [.. wanted] };
    }
}
