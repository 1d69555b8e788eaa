namespace GpIdent;

/// <summary>
/// Lets a form, a selector or a joint fit say which terms it can handle. One without this interface is only ever given monomials.
/// </summary>
/// <remarks>A form need only give a term's value. The host puts numbers for capitals, and adds what the slope of a flux's coefficient gives.</remarks>
public interface ITermCheck
{
    /// <summary>Whether the plugin treats a term rightly. A run with any other term in its dictionary is refused before the work.</summary>
    /// <param name="term">A term of the dictionary.</param>
    /// <param name="leftSide">The left side that it may explain.</param>
    bool Accepts(Term term, Factor leftSide);
}
