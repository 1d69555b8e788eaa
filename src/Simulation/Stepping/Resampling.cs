using GpIdent.Numerics;

namespace GpIdent.Simulation;

/// <summary>Moves flat, row-major arrays from one set of grid points to another.</summary>
internal static class Resampling
{
    /// <summary>The values at all combinations of some indices per axis. Nothing is copied if those are all the indices.</summary>
    public static ReadOnlyMemory<double> Pick(ReadOnlyMemory<double> values, IReadOnlyList<int> shape, IReadOnlyList<int[]> indices)
    {
        int[] current = [.. shape];
        for (var axis = 0; axis < current.Length; axis++)
        {
            if (indices[axis].SequenceEqual(Enumerable.Range(0, current[axis])))
            {
                continue;
            }

            var (outer, inner) = (Tensors.Size(current.AsSpan(0, axis)), Tensors.Size(current.AsSpan(axis + 1)));
            var picked = new double[outer * indices[axis].Length * inner];
            for (int block = 0, next = 0; block < outer; block++)
            {
                foreach (var index in indices[axis])
                {
                    values.Span.Slice(((block * current[axis]) + index) * inner, inner).CopyTo(picked.AsSpan(next));
                    next += inner;
                }
            }

            (values, current[axis]) = (picked, indices[axis].Length);
        }

        return values;
    }

    /// <summary>Writes one frame into an array in which time varies fastest.</summary>
    public static void SetFrame(double[] values, int index, ReadOnlySpan<double> frame)
    {
        var frames = values.Length / frame.Length;
        for (var point = 0; point < frame.Length; point++)
        {
            values[(point * frames) + index] = frame[point];
        }
    }

    /// <summary>Repeats an array along the axes on which it has length 1, to fill a larger shape.</summary>
    public static ReadOnlyMemory<double> Broadcast(ReadOnlyMemory<double> values, IReadOnlyList<int> shape, IReadOnlyList<int> larger) =>
        Pick(values, shape, [.. larger.Select((count, axis) => Enumerable.Range(0, count).Select(index => index % shape[axis]).ToArray())]);
}
