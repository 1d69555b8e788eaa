namespace GpIdent;

/// <summary>
/// AᵀA, Aᵀy and yᵀy for groups of columns, in the data's own units. This is what a form supplies;
/// the host scales and caches it as a <see cref="GroupedSystem"/>. Several threads may use it at once.
/// </summary>
/// <remarks>
/// With slices the system falls into <see cref="SliceCount"/> independent regressions, and each group's columns are
/// shared evenly among them, slice after slice. A Gram block then holds only its diagonal blocks, one per slice.
/// </remarks>
public abstract class NormalEquations
{
    /// <summary>The number of groups.</summary>
    public abstract int GroupCount { get; }

    /// <summary>The number of rows.</summary>
    public abstract long RowCount { get; }

    /// <summary>How many rows with independent noise the rows are worth.</summary>
    public virtual double IndependentRows => RowCount;

    /// <summary>The number of independent regressions.</summary>
    public virtual int SliceCount => 1;

    /// <summary>The squared response yᵀy.</summary>
    public abstract double Energy { get; }

    /// <summary>The number of columns in a group, over all slices.</summary>
    public abstract int Width(int group);

    /// <summary>The products of a group's columns with the response.</summary>
    public abstract double[] Moment(int group);

    /// <summary>
    /// The products of one group's columns (rows of the block) with another's, row-major. The caller must not change them.
    /// </summary>
    public abstract double[] Gram(int group, int other);

    /// <summary>Many Gram blocks. Override it where one pass over the data can serve them all.</summary>
    public virtual double[][] Grams(IReadOnlyList<GroupPair> pairs) => [.. pairs.Select(pair => Gram(pair.Group, pair.Other))];

    /// <summary>The slice that a row belongs to. Rows come slice after slice.</summary>
    public virtual int SliceOf(long row) => 0;

    /// <summary>Writes consecutive rows of some groups.</summary>
    /// <param name="firstRow">The first row.</param>
    /// <param name="groups">The groups to write.</param>
    /// <param name="features">Row after row, each with the columns that the groups have in the row's slice.</param>
    /// <param name="response">The response. Its length is the number of rows to write.</param>
    public abstract void ReadRows(long firstRow, IReadOnlyList<int> groups, Span<double> features, Span<double> response);

    /// <summary>
    /// The same groups on one of <paramref name="count"/> blocks of neighbouring rows, which together hold each row once.
    /// </summary>
    public abstract NormalEquations Fold(int index, int count);

    /// <summary>The squared residual that some weights leave, given for every group.</summary>
    public virtual double SquaredResidual(IReadOnlyList<ReadOnlyMemory<double>> weights)
    {
        var residual = Energy;
        var left = Correlate(weights);
        for (var group = 0; group < GroupCount; group++)
        {
            var moment = Moment(group);
            for (var column = 0; column < moment.Length; column++)
            {
                residual -= weights[group].Span[column] * (moment[column] + left[group][column]);
            }
        }

        return Math.Max(residual, 0);
    }

    /// <summary>
    /// Aᵀ(y − Ac) for each group, given weights c for every group. The host refines the final fit with it,
    /// so override it to work from the data, which keeps the digits that the Gram matrix loses.
    /// </summary>
    public virtual double[][] Correlate(IReadOnlyList<ReadOnlyMemory<double>> weights)
    {
        ArgumentNullException.ThrowIfNull(weights);
        var left = new double[GroupCount][];
        for (var group = 0; group < GroupCount; group++)
        {
            left[group] = [.. Moment(group)];
            var height = Width(group) / SliceCount;
            for (var other = 0; other < GroupCount; other++)
            {
                var (block, width) = (Gram(group, other), Width(other) / SliceCount);
                var values = weights[other].Span;
                for (var row = 0; row < left[group].Length; row++)
                {
                    for (var column = 0; column < width; column++)
                    {
                        left[group][row] -= block[(row * width) + column] * values[(row / height * width) + column];
                    }
                }
            }
        }

        return left;
    }
}

/// <summary>Names one block of a Gram matrix.</summary>
/// <param name="Group">The group of the block's rows.</param>
/// <param name="Other">The group of the block's columns.</param>
public readonly record struct GroupPair(int Group, int Other);
