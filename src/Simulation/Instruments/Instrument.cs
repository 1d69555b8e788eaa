using GpIdent.Numerics;

namespace GpIdent.Simulation;

/// <summary>Records fields with each <see cref="NoiseKind"/>.</summary>
internal sealed class Instrument(int[] shape, SeededRandom random)
{
    private const double LagCorrelation = 0.8;
    private const double BlurCells = 1.5;
    private const int BlurReach = 6;
    private const double SpikeShare = 0.005;
    private const double SpikeHeight = 5;

    /// <param name="clean">A field's values.</param>
    /// <param name="kind">The fault.</param>
    /// <param name="size">Its percentage, over 100.</param>
    public double[] Record(ReadOnlyMemory<double> clean, NoiseKind kind, double size)
    {
        var values = clean.ToArray();
        var spread = NoiseEstimate.Spread(values);
        switch (kind)
        {
            case NoiseKind.White:
                random.AddNormal(values, size * spread);
                break;
            case NoiseKind.Lagged:
                Vectors.AddScaled(Lagged(), size * spread, values);
                break;
            case NoiseKind.Blurred:
                Vectors.AddScaled(Blurred(), size * spread, values);
                break;
            case NoiseKind.Relative:
                var errors = random.Normal(values.Length);
                Vectors.Multiply(errors, values, errors);
                Vectors.AddScaled(errors, size, values);
                break;
            case NoiseKind.Counts or NoiseKind.Quantised:
                return Digitised(values, kind, size);
            case NoiseKind.Offsets:
                Miscalibrate(values, offset: size * spread, gain: 0);
                random.AddNormal(values, size / 3 * spread);
                break;
            case NoiseKind.Gains:
                Miscalibrate(values, offset: 0, gain: size);
                random.AddNormal(values, size / 2 * spread);
                break;
            case NoiseKind.Spikes:
                random.AddNormal(values, size * spread);
                return Array.ConvertAll(values, value =>
                    random.Chance(SpikeShare) ? value + (random.Sign() * SpikeHeight * spread) : value);
            default:
                throw new ArgumentOutOfRangeException(nameof(kind));
        }

        return values;
    }

    private double[] Digitised(double[] values, NoiseKind kind, double size)
    {
        var least = values.Min();
        var step = (values.Max() - least) * (kind == NoiseKind.Counts ? size * size : size);
        var zero = random.Uniform() * step;
        return step == 0 ? values : Array.ConvertAll(values, value => kind == NoiseKind.Counts
            ? least + (step * random.Poisson((value - least) / step))
            : zero + (step * Math.Round((value - zero) / step)));
    }

    private double[] Lagged()
    {
        var (noise, fresh) = (random.Normal(Tensors.Size(shape)), Math.Sqrt(1 - (LagCorrelation * LagCorrelation)));
        for (var point = 0; point < noise.Length; point++)
        {
            noise[point] = point % shape[^1] == 0 ? noise[point] : (LagCorrelation * noise[point - 1]) + (fresh * noise[point]);
        }

        return noise;
    }

    // The blur wraps around every axis, which keeps the noise of one size up to the ends.
    private double[] Blurred()
    {
        var noise = random.Normal(Tensors.Size(shape));
        double[] taps = [.. Enumerable.Range(-BlurReach, (2 * BlurReach) + 1)
            .Select(i => Math.Exp(-0.5 * i * i / (BlurCells * BlurCells)))];
        for (var axis = 0; axis < shape.Length; axis++)
        {
            var (count, stride, blurred) = (shape[axis], Tensors.Size(shape.AsSpan((axis + 1)..)), new double[noise.Length]);
            for (var point = 0; point < noise.Length; point++)
            {
                var index = point / stride % count;
                for (var tap = 0; tap < taps.Length; tap++)
                {
                    blurred[point] += taps[tap] * noise[point + ((((index + tap + (BlurReach * (count - 1))) % count) - index) * stride)];
                }
            }

            noise = blurred;
        }

        Vectors.Scale(noise, 1 / Math.Sqrt(Vectors.Dot(noise, noise) / noise.Length));
        return noise;
    }

    private void Miscalibrate(double[] values, double offset, double gain)
    {
        var errors = random.Normal(values.Length / shape[^1]);
        for (var point = 0; point < values.Length; point++)
        {
            values[point] += errors[point / shape[^1]] * (offset + (gain * values[point]));
        }
    }
}
