namespace GpIdent.Plugins.Selectors;

/// <summary>A finished fit, as the diagnostics read it.</summary>
/// <param name="Space">The models.</param>
/// <param name="Outcome">The chosen one.</param>
/// <param name="Rivals">The others, cheapest first.</param>
/// <param name="Fit">The chosen model's coefficients, in orthonormal modes of which the first is the mean.</param>
internal sealed record Finding(ModelSpace Space, Outcome Outcome, Verdict[] Rivals, FittedGroup[] Fit)
{
    public Verdict Chosen => Outcome.Chosen;

    public Model Model => Chosen.Model;

    public Factor LeftSide => Space.Problem.LeftSide;

    /// <summary>
    /// At most one warning of each code. A poor fit is the cause of whatever else looks odd, and other advice would mislead.
    /// </summary>
    public IEnumerable<Warning> Warnings(IReadOnlyList<HiddenVariation> hidden)
    {
        (string Code, string? Message)[] doubts = PoorFit.Of(this) is { } poor && Model.Terms.Length > 0
            ? [("poor-fit", poor)]
            : [("poor-fit", PoorFit.Of(this)), ("ambiguous", Ambiguity.Of(this)), ("weak-signal", WeakSignal.Of(this, hidden))];
        return doubts.Where(doubt => doubt.Message is not null).Select(doubt => new Warning(doubt.Code, doubt.Message!));
    }

    public bool IsPartOfChosen(Verdict rival) => !rival.Model.Terms.Except(Model.Terms).Any();

    /// <summary>How far a rival is behind. A shorter spelling breaks ties, but is no reason to be sure.</summary>
    public double LeadOver(Verdict rival) => rival.Cost - Chosen.Cost - Math.Clamp(
        rival.Model.Terms.Sum(Space.Prices.Spelling) - Model.Terms.Sum(Space.Prices.Spelling), 0, Tuning.Doubt.MostSpellingAllowance);

    public string Spell(IEnumerable<int> terms) => string.Join(", ", terms.Select(term => Space.Problem.Terms[term]));
}
