using GpIdent.Numerics;

namespace GpIdent.Simulation;

/// <summary>Frames at even times, joined by quintic polynomials. Before the first frame and after the last, they stand still.</summary>
internal sealed class SampledProfile : Profile
{
    private const int Width = 6;

    private readonly ReadOnlyMemory<double> samples;
    private readonly Axis time;
    private readonly int order;
    private readonly double[] weights;
    private readonly double[][] frames;
    private readonly int[] loaded;
    private readonly double[] values;
    private double last = double.NaN;

    /// <param name="samples">Values in the order of a <see cref="Grid"/>, for every point of space or for one.</param>
    /// <param name="time">When they hold.</param>
    /// <param name="order">Which time derivative to give.</param>
    public SampledProfile(ReadOnlyMemory<double> samples, Axis time, int order = 0)
    {
        (this.samples, this.time, this.order) = (samples, time, order);
        (values, weights) = (new double[samples.Length / time.Count], new double[Math.Min(Width, time.Count)]);
        frames = [.. weights.Select(_ => new double[values.Length])];
        loaded = [.. weights.Select(_ => -1)];
    }

    public override ReadOnlySpan<double> At(double time)
    {
        var position = (time - this.time.Start) / this.time.Step;
        var inside = Math.Clamp(position, 0, this.time.Count - 1);
        if (order > 0 && Math.Abs(position - inside) > 1e-6)
        {
            Array.Clear(values);
            last = double.NaN;
        }
        else if (inside != last)
        {
            Interpolate(last = inside);
        }

        return values;
    }

    private void Interpolate(double position)
    {
        var first = Lagrange.FirstNode(position, weights.Length, time.Count);
        Lagrange.Weights(position - first, order, weights);
        Array.Clear(values);
        var scale = Math.Pow(time.Step, -order);
        for (var node = 0; node < weights.Length; node++)
        {
            Vectors.AddScaled(Frame(first + node), scale * weights[node], values);
        }
    }

    /// <summary>Time varies fastest in the samples, so the frames in use are kept gathered.</summary>
    private double[] Frame(int index)
    {
        var slot = index % frames.Length;
        if (loaded[slot] != index)
        {
            var source = samples.Span;
            for (var point = 0; point < values.Length; point++)
            {
                frames[slot][point] = source[(point * time.Count) + index];
            }

            loaded[slot] = index;
        }

        return frames[slot];
    }
}
