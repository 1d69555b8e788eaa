namespace GpIdent.Data;

/// <summary>A <see cref="Rung"/> in <c>result.json</c>.</summary>
internal sealed record StoredRung(IReadOnlyList<StoredRungTerm> Terms, double Unexplained, bool Chosen, bool WellPosed)
{
    public static StoredRung Of(Rung rung) => new(
        [.. rung.Terms.Select(term => new StoredRungTerm(term.Term.ToString(), term.Typical, term.Varies))],
        rung.Unexplained,
        rung.IsChosen,
        rung.IsWellPosed);

    public Rung Restore() => new([.. Terms.Select(term => new RungTerm(Term.Parse(term.Name), term.Typical, term.Varies))], Unexplained)
    {
        IsChosen = Chosen,
        IsWellPosed = WellPosed,
    };
}

internal sealed record StoredRungTerm(string Name, double Typical, bool Varies);
