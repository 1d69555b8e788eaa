namespace GpIdent.Studies;

/// <summary>How far a forecast is from the held-out values: a root mean square, as a share of each field's spread.</summary>
internal sealed class ForecastError
{
    /// <summary>The steps in which the time since a forecast's start is counted.</summary>
    public const int Steps = 8;

    private readonly double[] squares = new double[Steps];
    private readonly long[] counts = new long[Steps];

    public double Total => Math.Sqrt(squares.Sum() / counts.Sum());

    /// <summary>The error in each step. NaN where nothing was measured.</summary>
    public double[] ByStep => [.. squares.Zip(counts, (sum, count) => Math.Sqrt(sum / count))];

    /// <param name="progress">The share of its forecast's length at which the value was measured, above 0 and up to 1.</param>
    /// <param name="error">The forecast less the value, over the field's spread.</param>
    public void Add(double progress, double error)
    {
        var step = Math.Clamp((int)Math.Ceiling((progress * Steps) - 1e-6) - 1, 0, Steps - 1);
        squares[step] += error * error;
        counts[step]++;
    }
}
