using System.Runtime.CompilerServices;
using GpIdent.Numerics;

namespace GpIdent.Data;

/// <summary>Reads an array straight to its place in another, so that transposing, flipping and sorting cost no copy.</summary>
internal static class Scatter
{
    /// <summary>Slices read together when transposing: enough to write whole cache lines.</summary>
    private const int Slices = 16;

    private const int LongestRun = 1 << 16;

    public static int[] Offsets(int count, int stride)
    {
        var offsets = new int[count];
        for (var i = 0; i < count; i++)
        {
            offsets[i] = i * stride;
        }

        return offsets;
    }

    /// <summary>Puts the value at (i, j, ...) at <c>offsets[0][i] + offsets[1][j] + ...</c> in the target.</summary>
    public static void Read(Variable variable, Part part, int[][] offsets, double[] target, CancellationToken cancellation)
    {
        int[][] stored = offsets.Length == 0 ? [[0]] : variable.IsColumnMajor ? [.. Enumerable.Reverse(offsets)] : offsets;
        var nearest = stored.Length - 1;
        for (var dimension = nearest - 1; dimension >= 0; dimension--)
        {
            nearest = Pitch(stored[dimension]) < Pitch(stored[nearest]) ? dimension : nearest;
        }

        var (along, inner) = (stored[nearest], Sums(stored.AsSpan(nearest + 1)));
        var starts = Sums(stored.AsSpan(0, nearest));
        using var reader = variable.Open!(part);
        if (inner.Length == 1 && along.AsSpan().SequenceEqual(Offsets(along.Length, 1)))
        {
            ReadLines(reader, starts, along.Length, target.AsSpan(inner[0]), cancellation);
        }
        else
        {
            ReadSlices(reader, starts, along, inner, target, cancellation);
        }

        reader.Finish();
    }

    /// <summary>Every sum of one offset from each dimension, the last varying fastest.</summary>
    public static int[] Sums(ReadOnlySpan<int[]> offsets)
    {
        int[] sums = [0];
        foreach (var dimension in offsets)
        {
            var longer = new int[sums.Length * dimension.Length];
            for (var i = 0; i < longer.Length; i++)
            {
                longer[i] = sums[i / dimension.Length] + dimension[i % dimension.Length];
            }

            sums = longer;
        }

        return sums;
    }

    // Lines that follow each other in the target are read as one, since each read is a call to the operating system.
    private static void ReadLines(ValueReader reader, int[] starts, int length, Span<double> target, CancellationToken cancellation)
    {
        for (var line = 0; line < starts.Length;)
        {
            cancellation.ThrowIfCancellationRequested();
            var (start, run) = (starts[line++], length);
            for (; line < starts.Length && starts[line] == start + run && run < LongestRun; line++)
            {
                run += length;
            }

            reader.Read(target.Slice(start, run));
        }
    }

    private static void ReadSlices(
        ValueReader reader, int[] starts, int[] along, int[] inner, double[] target, CancellationToken cancellation)
    {
        var slices = Math.Min(along.Length, Math.Max(Math.Min(Slices, (along.Length / Slices) + 1), 4096 / inner.Length));
        var buffer = LargeArrays.New(slices * inner.Length);
        foreach (var start in starts)
        {
            for (var first = 0; first < along.Length; first += slices)
            {
                cancellation.ThrowIfCancellationRequested();
                var count = Math.Min(slices, along.Length - first);
                reader.Read(buffer.AsSpan(0, count * inner.Length));
                Place(buffer, along.AsSpan(first, count), inner, target.AsSpan(start));
            }
        }
    }

    private static int Pitch(int[] offsets) => offsets.Length < 2 ? int.MaxValue : (offsets.Max() - offsets.Min()) / (offsets.Length - 1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Place(double[] slices, ReadOnlySpan<int> along, int[] inner, Span<double> target)
    {
        for (var i = 0; i < inner.Length; i++)
        {
            var line = target[inner[i]..];
            for (int slice = 0, from = i; slice < along.Length; slice++, from += inner.Length)
            {
                line[along[slice]] = slices[from];
            }
        }
    }
}
