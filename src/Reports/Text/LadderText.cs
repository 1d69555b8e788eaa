namespace GpIdent.Reports;

/// <summary>A ladder of laws in words.</summary>
internal static class LadderText
{
    /// <summary>The terminal's paragraph. Empty where there is no ladder.</summary>
    public static string Render(Equation equation)
    {
        var rows = equation.Ladder.Select(rung => new[] { Remark(rung), Numbers.Percent(rung.Unexplained), Spell(rung) });
        var legend = equation.Ladder.Any(rung => rung.Terms.Any(term => term.Varies)) ? "; ~ is the median of a varying coefficient" : "";
        return equation.Ladder.Count == 0
            ? ""
            : $"Ladder of laws for {equation.LeftSide} (the best of each size{legend})\n"
                + PlainText.Table([["", "signal left", "model"], .. rows]);
    }

    public static string Remark(Rung rung) => (rung.IsChosen, rung.IsWellPosed) switch
    {
        (true, true) => "leads",
        (true, false) => "leads, ill-posed",
        (false, true) => "",
        (false, false) => "ill-posed",
    };

    /// <summary>A typical coefficient without its sign.</summary>
    public static string Magnitude(RungTerm term) => Numbers.Short(Math.Abs(term.Typical), 3);

    private static string Spell(Rung rung) => rung.Terms.Count == 0 ? "none" : string.Concat(rung.Terms.Select((term, position) =>
        (position == 0 ? (term.Typical < 0 ? "-" : "") : term.Typical < 0 ? " - " : " + ")
        + (term.Varies ? "~" : "") + Magnitude(term) + (term.Term.Degree == 0 ? "" : $"*{CompactForm.AsFactor(term.Term)}")));
}
