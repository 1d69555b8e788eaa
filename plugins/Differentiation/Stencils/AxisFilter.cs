using System.Runtime.CompilerServices;

namespace GpIdent.Plugins.Differentiation;

/// <summary>A banded linear map along one axis: one centred stencil inside, and rows of their own near open ends.</summary>
internal sealed class AxisFilter
{
    private readonly Axis axis;
    private readonly double[] centred;
    private readonly Row[] edges;

    private AxisFilter(Axis axis, double[] centred, Func<int, Row> edge)
    {
        (this.axis, this.centred) = (axis, centred);
        edges = new Row[axis.IsPeriodic ? 0 : Math.Min(2 * Reach, axis.Count)];
        for (var i = 0; i < edges.Length; i++)
        {
            edges[i] = edge(i < Reach ? i : axis.Count - edges.Length + i);
        }
    }

    /// <summary>How far the centred stencil reads to each side.</summary>
    public int Reach => centred.Length / 2;

    /// <summary>The share of white noise's variance that passes.</summary>
    public double NoiseGain => Vectors.Dot(centred, centred);

    public bool IsIdentity => centred is [1];

    /// <summary>The map that changes nothing.</summary>
    public static AxisFilter Identity(Axis axis) => Wrapped(axis, [1]);

    /// <summary>A stencil of odd length on a periodic axis.</summary>
    public static AxisFilter Wrapped(Axis axis, double[] taps) =>
        new(axis, taps, _ => throw new InvalidOperationException("The stencil has no rows for open ends."));

    /// <summary>A derivative of the polynomial fitted to the window around each point.</summary>
    public static AxisFilter Fitted(Axis axis, int window, int degree, int order) => Fitted(axis, window, degree, order, 0);

    /// <summary>The shortest central difference whose error falls as the step to the power <paramref name="accuracy"/>.</summary>
    public static AxisFilter Difference(Axis axis, int order, int accuracy)
    {
        // Symmetry gives a central difference of even order one degree for free; a one-sided one needs another point for it.
        var window = DifferenceWindow(order, accuracy);
        return order == 0 ? Identity(axis) : Fitted(axis, window, window - 1, order, Math.Min(order + accuracy, axis.Count) - window);
    }

    /// <summary>The number of points in <see cref="Difference"/>.</summary>
    public static int DifferenceWindow(int order, int accuracy) => order == 0 ? 1 : (2 * ((order + 1) / 2)) - 1 + accuracy;

    /// <summary>This map followed by another.</summary>
    public AxisFilter Then(AxisFilter next)
    {
        var taps = new double[centred.Length + next.centred.Length - 1];
        for (var k = 0; k < next.centred.Length; k++)
        {
            Vectors.AddScaled(centred, next.centred[k], taps.AsSpan(k));
        }

        return new(axis, taps, point =>
        {
            var outer = next.RowAt(point);
            var (first, last) = (RowAt(outer.Start), RowAt(outer.Start + outer.Taps.Length - 1));
            var combined = new double[last.Start + last.Taps.Length - first.Start];
            for (var k = 0; k < outer.Taps.Length; k++)
            {
                var inner = RowAt(outer.Start + k);
                Vectors.AddScaled(inner.Taps, outer.Taps[k], combined.AsSpan(inner.Start - first.Start));
            }

            return new(first.Start, combined);
        });
    }

    /// <summary>Writes the filtered block at one point, from a block of the same length at every point of the axis.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ApplyAt(int point, ReadOnlySpan<double> source, Span<double> block)
    {
        var row = RowAt(point);
        var start = ((row.Start % axis.Count) + axis.Count) % axis.Count;
        block.Clear();
        for (var done = 0; done < row.Taps.Length; start = 0)
        {
            var count = Math.Min(row.Taps.Length - done, axis.Count - start);
            Stencil.Add(row.Taps.AsSpan(done, count), source[(start * block.Length)..], block.Length, block);
            done += count;
        }
    }

    /// <summary>Filters whole arrays whose points along the axis are <paramref name="stride"/> apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(ReadOnlySpan<double> source, int stride, Span<double> destination)
    {
        var inside = Math.Max(axis.Count - (2 * Reach), 0);
        for (var offset = 0; offset < destination.Length; offset += axis.Count * stride)
        {
            var from = source.Slice(offset, axis.Count * stride);
            var to = destination.Slice(offset, axis.Count * stride);
            if (inside > 0)
            {
                to.Clear();
                Stencil.Add(centred, from, stride, to.Slice(Reach * stride, inside * stride));
            }

            for (var edge = 0; edge < axis.Count - inside; edge++)
            {
                var point = edge < Reach ? edge : edge + inside;
                if (stride == 1 && !axis.IsPeriodic)
                {
                    to[point] = Vectors.Dot(edges[edge].Taps, from[edges[edge].Start..]);
                }
                else
                {
                    ApplyAt(point, from, to.Slice(point * stride, stride));
                }
            }
        }
    }

    private static AxisFilter Fitted(Axis axis, int window, int degree, int order, int widerAtEnds)
    {
        double[] Taps(int extra, int position)
        {
            var taps = LocalFit.Weights(window + extra, degree + extra, position, order);
            Vectors.Scale(taps, Math.Pow(axis.Step, -order));
            return taps;
        }

        return new(axis, Taps(0, window / 2), point =>
        {
            var start = point < window / 2 ? 0 : axis.Count - window - widerAtEnds;
            return new(start, Taps(widerAtEnds, point - start));
        });
    }

    private Row RowAt(int point) =>
        edges.Length == 0 || (point >= Reach && point < axis.Count - Reach) ? new(point - Reach, centred)
        : edges[point < Reach ? point : point - axis.Count + edges.Length];

    private readonly struct Row(int start, double[] taps)
    {
        public int Start { get; } = start;

        public double[] Taps { get; } = taps;
    }
}
