namespace GpIdent.Plugins.Joint;

/// <summary>How far each part of the cost may stray, in units of each field's spread.</summary>
/// <param name="Noise">Of an average reading, for each field.</param>
/// <param name="Stiffness">The weight of the mean squared high derivative along each axis, in
/// the prior of a field without an equation.</param>
internal sealed record ErrorLevels(double[] Noise, double[] Stiffness)
{
    /// <summary>Splines and collocation leave about this much of even a perfect field.</summary>
    public const double LeastNoise = 0.002;

    /// <summary>Of each equation at one node. Empty for a smoothing spline, which obeys none.</summary>
    public double[] Tolerance { get; init; } = [];

    /// <summary>Of a sensor's constant error, for each field.</summary>
    public double[] Offset { get; init; } = Array.ConvertAll(Noise, _ => 0.01);

    /// <summary>Of the slowest wave in a sensor's drift, for each field. Empty where drift is not fitted.</summary>
    public double[] Drift { get; init; } = [];
}
