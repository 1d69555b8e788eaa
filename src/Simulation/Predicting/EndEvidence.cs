using GpIdent.Numerics;

namespace GpIdent.Simulation;

/// <summary>
/// What a denoised field shows of one end of an axis. A fixed end keeps its value while points nearby change, and a sealed one has no
/// slope while they have. An end at which nothing happens passes both tests, and so shows neither.
/// </summary>
internal sealed class EndEvidence
{
    /// <summary>As a share of what happens nearby: what counts as nothing, and the most that is put down to noise.</summary>
    private const double Nothing = 0.04, MostNoise = 0.25;

    private const int SlopePoints = 5;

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
        if (nearby.Length == 0 || count < SlopePoints || frames < 4)
        {
            return;
        }

        var (change, changeNearby) = (Change(0), nearby.Max(Change));
        var (slope, slopeOutside, slopeNearby) = (Slope(0), Slope(-0.5), nearby.Max(depth => Slope(depth)));
        IsSteady = change <= Allowed(changeNearby, noise);
        var isHalfStepOut = slopeOutside < 0.5 * slope;
        var isLevel = (isHalfStepOut ? slopeOutside : slope) <= Allowed(slopeNearby, noise / 2);
        Shows = IsSteady == isLevel ? new(EndKind.Followed)
            : IsSteady ? new(EndKind.Fixed, Profile.Of(Means())) : new(EndKind.NoFlux, IsHalfStepOut: isHalfStepOut);
    }

    /// <summary>The condition that the data show. It is <see cref="EndKind.Followed"/>, without values, if they show none.</summary>
    public End Shows { get; } = new(EndKind.Followed);

    /// <summary>Whether the end's values stay the same in time.</summary>
    public bool IsSteady { get; }

    /// <summary>The end's mean over time and over its points.</summary>
    public double Level => edge.Average(Mean);

    /// <summary>A frame that holds each of the end's points at its mean over time.</summary>
    public double[] Means()
    {
        var means = new double[space.PointCount];
        Array.ForEach(edge, point => means[point] = Mean(point));
        return means;
    }

    private static double Allowed(double nearby, double noise) => Math.Clamp(noise, Nothing * nearby, MostNoise * nearby);

    private ReadOnlySpan<double> Series(int point) => values.Span.Slice(point * frames, frames)[firstFrame..];

    private double Mean(int point) => Series(point).ToArray().Average();

    /// <summary>The root mean square of the change in time, so many points inside the end.</summary>
    private double Change(int depth) => Math.Sqrt(edge.Average(point => Math.Pow(NoiseEstimate.Spread(Series(point + (depth * inwards))), 2)));

    /// <summary>The root mean square of the difference per grid step, so many points inside the end.</summary>
    private double Slope(double depth)
    {
        var (weights, slopes) = (new double[SlopePoints], new double[frames - firstFrame]);
        var first = Lagrange.FirstNode(depth, SlopePoints, count);
        Lagrange.Weights(depth - first, 1, weights);
        return Math.Sqrt(edge.Average(point =>
        {
            Array.Clear(slopes);
            for (var node = 0; node < SlopePoints; node++)
            {
                Vectors.AddScaled(Series(point + ((first + node) * inwards)), weights[node], slopes);
            }

            return Vectors.Dot(slopes, slopes) / slopes.Length;
        }));
    }
}
