using System.Runtime.CompilerServices;

namespace GpIdent.Plugins.Joint;

/// <summary>The tensor splines that a field is built from. Their weights are ordered by time, so that every matrix is banded.</summary>
/// <param name="axes">The space axes, then time.</param>
internal sealed class Mesh(SplineAxis[] axes)
{
    private const int SpaceRoughnessOrder = 4;
    private const int TimeRoughnessOrder = 3;

    public SplineAxis[] Axes => axes;

    public SplineAxis Time => axes[^1];

    public int Rank => axes.Length;

    public int Size { get; } = Tensors.Size([.. axes.Select(axis => axis.Size)]);

    public double CellCount => axes.Aggregate(1.0, (count, axis) => count * axis.Cells);

    /// <summary>How far apart two weights that meet in a row can be.</summary>
    public int Reach => Enumerable.Range(0, Rank)
        .Sum(axis => Math.Min(axes[axis].Size - 1, axes[axis].Degree * (axes[axis].Period is null ? 1 : 2)) * Stride(axis));

    /// <summary>The multiplications and additions in one factorisation.</summary>
    public double Work(int fields) => Size * Math.Pow(Reach, 2) * Math.Pow(fields, 3);

    public Mesh With(int axis, SplineAxis splines) => new([.. axes.Select((old, at) => at == axis ? splines : old)]);

    public int RoughnessOrder(int axis) => Math.Min(axes[axis].Degree, axis == Rank - 1 ? TimeRoughnessOrder : SpaceRoughnessOrder);

    /// <summary>The rows that give a derivative of the field at some points.</summary>
    /// <param name="points">The points' coordinates along each axis.</param>
    /// <param name="orders">The order of the derivative along each axis. Null for the field itself.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SparseRows RowsAt(double[][] points, int[]? orders = null)
    {
        var (count, width) = (points[0].Length, Tensors.Size([.. axes.Select(axis => axis.Degree + 1)]));
        var (columns, values, filled) = (new int[count * width], new double[count * width], 1);
        for (var point = 0; point < count; point++)
        {
            values[point * width] = 1;
        }

        for (var step = 0; step < Rank; step++)
        {
            var axis = (step + Rank - 1) % Rank;
            var (along, length, stride) = (points[axis], axes[axis].Degree + 1, Stride(axis));
            var (slots, splines) = (new int[length], new double[length]);
            for (var point = 0; point < count; point++)
            {
                if (point == 0 || along[point] != along[point - 1])
                {
                    axes[axis].Evaluate(along[point], orders?[axis] ?? 0, slots, splines);
                }

                for (var (old, first) = (filled - 1, point * width); old >= 0; old--)
                {
                    var (column, value) = (columns[first + old], values[first + old]);
                    for (var i = 0; i < length; i++)
                    {
                        columns[first + (old * length) + i] = column + (slots[i] * stride);
                        values[first + (old * length) + i] = value * splines[i];
                    }
                }
            }

            filled *= length;
        }

        return new(width, columns, values);
    }

    /// <summary>The rows that take differences of neighbouring weights along an axis.</summary>
    public SparseRows Differences(int axis)
    {
        var (along, order, stride) = (axes[axis], RoughnessOrder(axis), Stride(axis));
        var (columns, values) = (new List<int>(), new List<double>());
        foreach (var (slots, taps) in along.Differences(order))
        {
            for (var line = 0; line < Size / along.Size; line++)
            {
                foreach (var slot in slots)
                {
                    columns.Add((line / stride * stride * along.Size) + (line % stride) + (slot * stride));
                }

                values.AddRange(taps);
            }
        }

        return new(order + 1, [.. columns], [.. values]);
    }

    /// <summary>Whether a weight is among those that set the initial values, or along a space axis the values at an open end.</summary>
    public bool IsAtEdge(int weight, int axis)
    {
        var (along, at) = (axes[axis], weight / Stride(axis) % axes[axis].Size);
        var depth = (along.Degree / 2) + 2;
        return along.Period is null && (at < depth || (along != Time && at >= along.Size - depth));
    }

    /// <summary>A derivative of a field at all combinations of some coordinates per axis, in the order of <see cref="Grid"/>.</summary>
    public double[] Sample(double[] weights, IReadOnlyList<double[]> coordinates, int[]? orders = null) =>
        Transposed(Transform(weights, axis => axes[axis].Sample(coordinates[axis], orders?[axis] ?? 0)), coordinates[^1].Length);

    /// <summary>Reorders weights in which time varies fastest.</summary>
    public double[] FromGridOrder(double[] weights) => Transposed(weights, Size / Time.Size);

    /// <summary>The weights on this mesh that come closest to a field on another.</summary>
    public double[] Adopt(double[] weights, Mesh other) => other.Transform(weights, axis =>
    {
        var (from, to) = (other.Axes[axis], axes[axis]);
        if (from == to)
        {
            return null;
        }

        // Across the gap of a ring, an open spline would run wild. It is held at its end instead.
        const int PerCell = 4;
        double[] points = [.. Enumerable.Range(0, (PerCell * to.Cells) + 1).Select(i =>
            to.Knot(i / PerCell) + (i % PerCell == 0 ? 0 : to.Width(i / PerCell) * (i % PerCell) / PerCell))];
        var (own, old) = (to.Sample(points), from.Sample(from.Period is null ? Array.ConvertAll(points, z => Math.Min(z, 1)) : points));
        var (mass, mixed) = (MatrixProduct.Of(own.View.Transposed, own.View), MatrixProduct.Of(own.View.Transposed, old.View));
        for (var i = 0; i < to.Size; i++)
        {
            mass[(i * to.Size) + i] += 1e-12;
        }

        Cholesky.TryFactor(mass, to.Size);
        return new AxisMatrix(MatrixProduct.Of(new(Cholesky.Inverse(mass, to.Size), to.Size, to.Size), new(mixed, to.Size, from.Size)),
            to.Size, from.Size);
    });

    public override string ToString() => string.Join(" × ", axes.Select(axis => axis.Cells));

    private static double[] Transposed(double[] matrix, int rows)
    {
        var (columns, turned) = (matrix.Length / rows, new double[matrix.Length]);
        for (var entry = 0; entry < matrix.Length; entry++)
        {
            turned[(entry % columns * rows) + (entry / columns)] = matrix[entry];
        }

        return turned;
    }

    private int Stride(int axis) => Tensors.Size([.. axes[(axis == Rank - 1 ? 0 : axis + 1)..^1].Select(later => later.Size)]);

    private double[] Transform(double[] weights, Func<int, AxisMatrix?> matrixOf)
    {
        int[] shape = [Time.Size, .. axes[..^1].Select(axis => axis.Size)];
        for (var axis = 0; axis < Rank; axis++)
        {
            weights = matrixOf(axis) is { } matrix ? Tensors.Along(matrix.View, weights, shape, (axis + 1) % Rank) : weights;
        }

        return weights;
    }
}
