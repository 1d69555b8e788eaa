namespace GpIdent;

/// <summary>
/// Lets a form, a selector or a joint fit say which terms it can handle. One without this interface is only ever given monomials.
/// </summary>
public interface ITermCheck
{
    /// <summary>Whether the plugin treats a term rightly. A run with any other term in its dictionary is refused before the work.</summary>
    /// <param name="term">A term of the dictionary.</param>
    /// <param name="leftSide">The left side that it may explain.</param>
    bool Accepts(Term term, Factor leftSide);
}
