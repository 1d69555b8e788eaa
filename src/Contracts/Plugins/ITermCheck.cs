namespace GpIdent;

/// <summary>
/// Lets a form, a selector or a joint fit say which terms it can handle. One without this interface is only ever given monomials.
/// </summary>
/// <remarks>
/// The host fits capitals, so a plugin takes them as the numbers that they are for now. For a form it also adds a flux's slopes.
/// </remarks>
public interface ITermCheck
{
    /// <summary>Whether the plugin treats a term rightly. A run with any other term in its dictionary is refused before the work.</summary>
    /// <param name="term">A term of the dictionary.</param>
    /// <param name="leftSide">The left side that it may explain.</param>
    bool Accepts(Term term, Factor leftSide);
}
