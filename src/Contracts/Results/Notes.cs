namespace GpIdent;

/// <summary>A doubt about a result.</summary>
/// <param name="Code">A stable, hyphenated name for scripts to test.</param>
/// <param name="Message">What was seen, and what to do about it.</param>
public sealed record Warning(string Code, string Message);

/// <summary>Something that a run worked out for itself.</summary>
/// <param name="Key">The configuration key or flag that would override it, where there is one.</param>
/// <param name="Value">What was chosen.</param>
public sealed record Choice(string Key, string Value);
