namespace GpIdent;

/// <summary>Consecutive indices.</summary>
/// <param name="Start">The first index.</param>
/// <param name="Count">How many indices there are.</param>
public readonly record struct IndexRange(int Start, int Count)
{
    /// <summary>The index after the last.</summary>
    public int End => Start + Count;
}
