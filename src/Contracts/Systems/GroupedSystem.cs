namespace GpIdent;

/// <summary>
/// A feature system as a solver sees it: groups of columns, each column and the response scaled to unit length.
/// The matrix is never stored, results are cached, and several threads may use it at once.
/// </summary>
/// <remarks>Columns and Gram blocks are laid out as in <see cref="NormalEquations"/>. Groups may differ in width.</remarks>
public abstract class GroupedSystem
{
    /// <summary>The same system in the data's own units, with its rows and folds.</summary>
    public abstract NormalEquations Unscaled { get; }

    /// <summary>The number of groups.</summary>
    public int GroupCount => Unscaled.GroupCount;

    /// <summary>The number of columns in a group.</summary>
    public int Width(int group) => Unscaled.Width(group);

    /// <summary>The length of each of a group's columns before scaling.</summary>
    public abstract ReadOnlySpan<double> ColumnNorms(int group);

    /// <summary>The products of a group's columns with the response.</summary>
    public abstract ReadOnlySpan<double> Moment(int group);

    /// <summary>The products of one group's columns with another's.</summary>
    public abstract ReadOnlySpan<double> Gram(int group, int other);

    /// <summary>Computes in one pass the Gram blocks between these groups and all others, ahead of their use.</summary>
    public abstract void Prepare(IReadOnlyList<int> groups);

    /// <summary>Least squares on some groups, given in any order. No groups leave the whole response.</summary>
    public abstract GroupFit Fit(IEnumerable<int> support);

    /// <summary>The products of every group's columns with the residual of a fit.</summary>
    public abstract IReadOnlyList<double[]> Correlate(GroupFit fit);

    /// <summary>The squared length of a vector's projection on a group, given its products with the group's columns.</summary>
    public abstract double ProjectedEnergy(int group, ReadOnlySpan<double> correlation);

    /// <summary>The squared length of a combination of a group's columns.</summary>
    public abstract double Contribution(int group, ReadOnlySpan<double> weights);

    /// <summary>Wraps other normal equations, such as a fold or cleaned rows, as a system of this kind.</summary>
    public abstract GroupedSystem Scale(NormalEquations equations);
}

/// <summary>A least-squares fit in a <see cref="GroupedSystem"/>.</summary>
/// <param name="Support">The groups, ascending.</param>
/// <param name="Weights">The weights of each group's scaled columns, in the order of the support.</param>
/// <param name="Residual">The squared residual, from 0 to 1.</param>
public sealed record GroupFit(IReadOnlyList<int> Support, IReadOnlyList<ReadOnlyMemory<double>> Weights, double Residual);
