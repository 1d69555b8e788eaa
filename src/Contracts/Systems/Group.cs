namespace GpIdent;

/// <summary>
/// A term with the functions that its coefficient is built from. It has one column for each product of one
/// function per axis. Columns are in row-major order of the axes, except that a sliced axis comes first.
/// </summary>
/// <param name="Term">The term.</param>
/// <param name="Functions">The functions along each axis of the grid.</param>
public sealed record Group(Term Term, IReadOnlyList<AxisFunctions> Functions)
{
    /// <summary>The number of columns.</summary>
    public int Width => Functions.Aggregate(1, (width, functions) => checked(width * functions.Size));
}

/// <summary>A group with a weight for each column, in the data's own units.</summary>
/// <param name="Group">The term and its functions.</param>
/// <param name="Weights">The weights, in the order of the group's columns.</param>
public sealed record FittedGroup(Group Group, ReadOnlyMemory<double> Weights)
{
    /// <summary>The weights' covariance, laid out like the group's own Gram block. Empty if it is unknown.</summary>
    public ReadOnlyMemory<double> Covariance { get; init; }

    /// <summary>The same coefficient in the pipeline's own basis, for the record, if it was fitted with other functions.</summary>
    public FittedGroup? InBasis { get; init; }
}
