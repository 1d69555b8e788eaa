using System.Collections.Concurrent;

namespace GpIdent.Conformance;

/// <summary>Hands out the same arrays on every call, as a form that caches may, so that a write into one shows.</summary>
internal sealed class RememberedEquations(NormalEquations inner) : NormalEquations
{
    private readonly ConcurrentDictionary<int, double[]> moments = new();
    private readonly ConcurrentDictionary<GroupPair, double[]> grams = new();

    public override int GroupCount => inner.GroupCount;

    public override long RowCount => inner.RowCount;

    public override int SliceCount => inner.SliceCount;

    public override double Energy { get; } = inner.Energy;

    /// <summary>Every moment and Gram block of a system, scaled and not.</summary>
    public static double[] NumbersOf(GroupedSystem system)
    {
        var numbers = new List<double>();
        for (var group = 0; group < system.GroupCount; group++)
        {
            numbers.AddRange([.. system.Moment(group), .. system.ColumnNorms(group), .. system.Unscaled.Moment(group)]);
            for (var other = 0; other < system.GroupCount; other++)
            {
                numbers.AddRange([.. system.Gram(group, other), .. system.Unscaled.Gram(group, other)]);
            }
        }

        return [.. numbers];
    }

    public override int Width(int group) => inner.Width(group);

    public override double[] Moment(int group) => moments.GetOrAdd(group, inner.Moment);

    public override double[] Gram(int group, int other) => grams.GetOrAdd(new(group, other), pair => inner.Gram(pair.Group, pair.Other));

    public override int SliceOf(long row) => inner.SliceOf(row);

    public override void ReadRows(long firstRow, IReadOnlyList<int> groups, Span<double> features, Span<double> response) =>
        inner.ReadRows(firstRow, groups, features, response);

    public override NormalEquations Fold(int index, int count) => inner.Fold(index, count);

    public override double SquaredResidual(IReadOnlyList<ReadOnlyMemory<double>> weights) => inner.SquaredResidual(weights);

    public override double[][] Correlate(IReadOnlyList<ReadOnlyMemory<double>> weights) => inner.Correlate(weights);
}
