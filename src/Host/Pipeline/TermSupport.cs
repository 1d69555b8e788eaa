namespace GpIdent.Host;

/// <summary>Refuses a run whose plugins would take a term for something that it is not.</summary>
internal static class TermSupport
{
    /// <param name="parts">The plugins that look inside terms.</param>
    /// <param name="terms">The terms.</param>
    /// <param name="leftSides">What they may explain.</param>
    /// <param name="remedy">What to do besides leaving the terms out.</param>
    /// <exception cref="InputException">Names each such plugin, with the terms that it cannot handle.</exception>
    public static void Require(IEnumerable<Part> parts, IReadOnlyList<Term> terms, IReadOnlyList<Factor> leftSides, string remedy)
    {
        string[] faults =
        [
            .. from part in parts
               let refused = terms.Where(term => !leftSides.All(side => Accepts(part, term, side))).ToArray()
               where refused.Length > 0
               select $"The {part.Plugin} cannot handle {string.Join(", ", refused.AsEnumerable())}"
                   + (part.Instance is ITermCheck ? "" : ": it knows only products of fields and their derivatives")
                   + $". Leave {(refused.Length == 1 ? "that term" : "those terms")} out, or {remedy}.",
        ];
        if (faults.Length > 0)
        {
            throw new InputException(faults);
        }
    }

    public static bool Accept(IEnumerable<Part> parts, Term term, Factor leftSide) => parts.All(part => Accepts(part, term, leftSide));

    private static bool Accepts(Part part, Term term, Factor leftSide) =>
        part.Instance is ITermCheck check ? part.Guard(() => check.Accepts(term, leftSide)) : term.IsMonomial;
}
