using GpIdent.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace GpIdent.Simulation;

/// <summary>
/// What a denoised field shows of one end of an axis. A fixed end keeps its value while points nearby change, and a sealed one has no
/// slope while they have. An end at which nothing happens passes both tests, and so shows neither.
/// </summary>
internal sealed class EndEvidence
{
    /// <summary>As a share of what happens nearby: what counts as nothing, and the most that is put down to noise.</summary>
    private const double Nothing = 0.04, MostNoise = 0.25;

    /// <summary>How many standard deviations of an estimate may be noise.</summary>
    private const double Chance = 2;

    private const int FewestPoints = 5;

    private readonly ReadOnlyMemory<double> values;
    private readonly SpaceGrid space;
    private readonly int[] edge;
    private readonly int inwards;
    private readonly int count;
    private readonly int frames;
    private readonly int firstFrame;

    /// <param name="values">The field, in the order of a <see cref="Grid"/>.</param>
    /// <param name="space">Its points in space.</param>
    /// <param name="axis">The position of the axis.</param>
    /// <param name="isLow">Which end.</param>
    /// <param name="noise">The standard deviation of the noise before it was taken out, or 0 if that is not known.</param>
    public EndEvidence(ReadOnlyMemory<double> values, SpaceGrid space, int axis, bool isLow, double noise)
    {
        (this.values, this.space, count, frames) = (values, space, space.Shape[axis], values.Length / space.PointCount);
        edge = [.. Enumerable.Range(0, space.PointCount).Where(point => space.IndexAlong(axis, point) == (isLow ? 0 : count - 1))];
        inwards = (isLow ? 1 : -1) * space.Stride(axis);

        // An end that is switched on at the start spoils the first denoised frames.
        firstFrame = frames / 8;
        int[] nearby = [.. Enumerable.Range(1, 8).Select(part => part * (count - 1) / 24).Where(depth => depth > 0).Distinct()];
        if (nearby.Length == 0 || count < FewestPoints || frames < 4)
        {
            return;
        }

        // Denoising leaves up to half of the noise at an end.
        IsSteady = Change(0) <= Allowed(nearby.Max(Change), noise / 2);
        var (scale, slopeNearby) = ScaleFor(noise, nearby);
        var isLevel = Math.Min(Slope(0, scale), Slope(-0.5, scale)) <= Allowed(slopeNearby, noise * Amplification(scale));
        Shows = IsSteady == isLevel ? new(EndKind.Followed)
            : IsSteady ? new(EndKind.Fixed, Profile.Of(Means())) : new(EndKind.NoFlux);
    }

    /// <summary>The condition that the data show. It is <see cref="EndKind.Followed"/>, without values, if they show none.</summary>
    public End Shows { get; } = new(EndKind.Followed);

    /// <summary>Whether the end's values stay the same in time.</summary>
    public bool IsSteady { get; }

    /// <summary>The end's mean over time and over its points, without the digits that are lost in the field's spread.</summary>
    public double Level()
    {
        var unit = Math.Pow(10, Math.Floor(Math.Log10(NoiseEstimate.Spread(values.Span) + 1e-100)) - 1);
        var units = Math.Round(edge.Average(Mean) / unit);
        return units == 0 ? 0 : units * unit;
    }

    /// <summary>A frame that holds each of the end's points at its mean over time.</summary>
    public double[] Means()
    {
        var means = new double[space.PointCount];
        Array.ForEach(edge, point => means[point] = Mean(point));
        return means;
    }

    private static double Allowed(double nearby, double error) => Math.Clamp(Chance * error, Nothing * nearby, MostNoise * nearby);

    /// <summary>The weights of some points in the slope at a position, about which the field is taken to be otherwise even.</summary>
    private static double[] SlopeWeights(int points, double position) => Matrix<double>.Build
        .Dense(points, 4, (point, column) => Math.Pow((point - position) / points, column < 3 ? column : 4))
        .PseudoInverse().Row(1).Divide(points).ToArray();

    private static double Amplification(Scale scale) =>
        Math.Sqrt(SlopeWeights(scale.Points, 0).Sum(weight => weight * weight) / scale.Frames);

    /// <summary>The finest scale at which the slopes nearby stand out of the noise, or else that at which they do so best.</summary>
    private (Scale Scale, double SlopeNearby) ScaleFor(double noise, int[] nearby)
    {
        var best = (Scale: new Scale(FewestPoints, 1), SlopeNearby: 0.0);
        for (var points = FewestPoints; points <= Math.Max(FewestPoints, count / 3); points += points / 2)
        {
            for (var averaged = 1; averaged <= Math.Max(1, (frames - firstFrame) / 3); averaged *= 3)
            {
                var scale = new Scale(points, averaged);
                var slope = nearby.Max(depth => Slope(depth, scale));
                best = slope / Amplification(scale) > best.SlopeNearby / Amplification(best.Scale) ? (scale, slope) : best;
                if (Chance * noise * Amplification(scale) <= MostNoise * slope / 2)
                {
                    return (scale, slope);
                }
            }
        }

        return best;
    }

    private ReadOnlySpan<double> Series(int point) => values.Span.Slice(point * frames, frames)[firstFrame..];

    private double Mean(int point) => Series(point).ToArray().Average();

    /// <summary>The root mean square of the change in time, so many points inside the end.</summary>
    private double Change(int depth) =>
        Math.Sqrt(edge.Average(point => Math.Pow(NoiseEstimate.Spread(Series(point + (depth * inwards))), 2)));

    /// <summary>The root mean square of the difference per grid step, so many points inside the end.</summary>
    private double Slope(double depth, Scale scale)
    {
        var first = Lagrange.FirstNode(depth, scale.Points, count);
        var (weights, slopes) = (SlopeWeights(scale.Points, depth - first), new double[frames - firstFrame]);
        return Math.Sqrt(edge.Average(point =>
        {
            Array.Clear(slopes);
            for (var node = 0; node < weights.Length; node++)
            {
                Vectors.AddScaled(Series(point + ((first + node) * inwards)), weights[node], slopes);
            }

            return slopes.Chunk(scale.Frames).Sum(block => block.Sum() * block.Average()) / slopes.Length;
        }));
    }

    /// <summary>Over how many points a slope is taken, and over how many frames it is averaged.</summary>
    private sealed record Scale(int Points, int Frames);
}
