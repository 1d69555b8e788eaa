namespace GpIdent.Plugins.Selectors;

/// <summary>
/// The warning <c>ambiguous</c> for ends that only seem to meet. Noise can hide a small step between them, and a coefficient then
/// makes up for it on the spot.
/// </summary>
internal static class FalseSeam
{
    public static string? Of(Finding found) => found.Fit.SelectMany(
            _ => found.Space.Problem.Grid.Axes.Index().Where(axis => axis.Item.IsPeriodic), (part, axis) => (Part: part, Axis: axis))
        .Where(along => IsAtSeam(Profile(along.Part, along.Axis.Index)))
        .Select(along => $"In the equation for {found.LeftSide}, the coefficient of {along.Part.Group.Term} varies mostly where the two "
            + $"ends of {along.Axis.Item.Name} were joined, so they may not really meet. Try --open {along.Axis.Item.Name}.")
        .FirstOrDefault();

    /// <summary>
    /// Whether a variation about a mean of zero is a peak at the ends. A wave's crest is only √2 times its root mean square.
    /// </summary>
    public static bool IsAtSeam(double[] variation)
    {
        var (peak, height) = variation.Select(Math.Abs).Index().MaxBy(point => point.Item);
        return Math.Min(peak, variation.Length - peak) <= Tuning.Doubt.SeamReach * variation.Length
            && height > Tuning.Doubt.SeamPeak * Math.Sqrt(Vectors.Dot(variation, variation) / variation.Length);
    }

    // The modes are orthogonal to the constant, so the mean over the other axes keeps only their first.
    private static double[] Profile(FittedGroup part, int axis)
    {
        var modes = part.Group.Functions[axis];
        var stride = part.Group.Functions.Skip(axis + 1).Aggregate(1, (size, later) => size * later.Size);
        var profile = new double[modes.PointCount];
        for (var mode = 1; mode < modes.Size; mode++)
        {
            Vectors.AddScaled(modes[mode], part.Weights.Span[mode * stride], profile);
        }

        return profile;
    }
}
