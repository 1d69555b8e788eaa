using GpIdent.Numerics;

namespace GpIdent.Host;

/// <summary>The normal equations of several runs' rows together, which are the sums of their own.</summary>
internal sealed class PooledEquations(IReadOnlyList<NormalEquations> runs) : NormalEquations
{
    private Stretch[]? stretches;

    public override int GroupCount => runs[0].GroupCount;

    public override long RowCount => runs.Sum(run => run.RowCount);

    public override double IndependentRows => runs.Sum(run => run.IndependentRows);

    public override int SliceCount => runs[0].SliceCount;

    public override double Energy => runs.Sum(run => run.Energy);

    /// <summary>The rows in order: slice after slice, and within a slice run after run.</summary>
    private Stretch[] Stretches => stretches ??=
    [
        .. Enumerable.Range(0, SliceCount).SelectMany(slice => runs.Select(run =>
            new Stretch(run, slice, FirstRowOf(run, slice), FirstRowOf(run, slice + 1)))),
    ];

    /// <summary>Adds up arrays of one length.</summary>
    public static double[] Sum(IEnumerable<double[]> parts)
    {
        double[]? sum = null;
        foreach (var part in parts)
        {
            Vectors.AddScaled(part, 1, sum ??= new double[part.Length]);
        }

        return sum!;
    }

    public override int Width(int group) => runs[0].Width(group);

    public override double[] Moment(int group) => Sum(runs.Select(run => run.Moment(group)));

    public override double[] Gram(int group, int other) => Sum(runs.Select(run => run.Gram(group, other)));

    public override double[][] Grams(IReadOnlyList<GroupPair> pairs) => SumEach(run => run.Grams(pairs));

    public override double[][] Correlate(IReadOnlyList<ReadOnlyMemory<double>> weights) => SumEach(run => run.Correlate(weights));

    public override double SquaredResidual(IReadOnlyList<ReadOnlyMemory<double>> weights) => runs.Sum(run => run.SquaredResidual(weights));

    public override NormalEquations Fold(int index, int count) => new PooledEquations([.. runs.Select(run => run.Fold(index, count))]);

    public override int SliceOf(long row) => Pieces(row, 1).First().Slice;

    public override void ReadRows(long firstRow, IReadOnlyList<int> groups, Span<double> features, Span<double> response)
    {
        var (width, written) = (groups.Sum(Width) / SliceCount, 0);
        foreach (var piece in Pieces(firstRow, response.Length))
        {
            var count = (int)(piece.End - piece.First);
            piece.Run.ReadRows(piece.First, groups, features.Slice(written * width, count * width), response.Slice(written, count));
            written += count;
        }
    }

    private static long FirstRowOf(NormalEquations run, int slice)
    {
        var (low, high) = (0L, run.RowCount);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = run.SliceOf(middle) < slice ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    private double[][] SumEach(Func<NormalEquations, double[][]> compute)
    {
        double[][]? sums = null;
        foreach (var parts in runs.Select(compute))
        {
            sums ??= Array.ConvertAll(parts, part => new double[part.Length]);
            for (var i = 0; i < parts.Length; i++)
            {
                Vectors.AddScaled(parts[i], 1, sums[i]);
            }
        }

        return sums!;
    }

    /// <summary>The runs' own rows that make up some consecutive pooled ones.</summary>
    private IEnumerable<Stretch> Pieces(long skipped, long wanted)
    {
        foreach (var stretch in Stretches)
        {
            var count = Math.Min(wanted, stretch.End - stretch.First - skipped);
            if (count > 0)
            {
                yield return stretch with { First = stretch.First + skipped, End = stretch.First + skipped + count };
                wanted -= count;
            }

            skipped = Math.Max(0, skipped - (stretch.End - stretch.First));
        }
    }

    private sealed record Stretch(NormalEquations Run, int Slice, long First, long End);
}
