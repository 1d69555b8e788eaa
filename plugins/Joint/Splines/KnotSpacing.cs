namespace GpIdent.Plugins.Joint;

/// <summary>
/// Even knots, or knots whose steps grow by a constant factor. Whoever samples at log-spaced times expects the field to slow down,
/// and the mesh follows that.
/// </summary>
/// <param name="Growth">The logarithm of the last step over the first.</param>
internal readonly record struct KnotSpacing(double Growth)
{
    // Steps that differ by less than e are better served by even knots, on which collocation is more accurate.
    private const double LeastGrowth = 1;
    private const double MostGrowth = 9;

    /// <summary>The spacing that follows the trend of the steps between some coordinates. Jitter and outages do not count.</summary>
    public static KnotSpacing Following(ReadOnlySpan<double> levels)
    {
        var count = levels.Length - 1;
        double slope = 0, spread = 0, sum = 0, squares = 0;
        for (var i = 0; i < count; i++)
        {
            var (place, step) = (((i + 0.5) / count) - 0.5, Math.Log(levels[i + 1] - levels[i]));
            (slope, spread, sum, squares) = (slope + (place * step), spread + (place * place), sum + step, squares + (step * step));
        }

        var growth = slope / spread;
        var isTrend = growth * slope > 0.5 * (squares - (sum * sum / count));
        return new(count >= 3 && isTrend && Math.Abs(growth) > LeastGrowth ? Math.Clamp(growth, -MostGrowth, MostGrowth) : 0);
    }

    /// <summary>The coordinate that lies a share of the way through the knots.</summary>
    public double At(double share) => Growth == 0 ? share : (Math.Exp(Growth * share) - 1) / (Math.Exp(Growth) - 1);

    /// <summary>The inverse of <see cref="At"/>.</summary>
    public double ShareAt(double z) => Growth == 0 ? z : Math.Log(1 + (z * (Math.Exp(Growth) - 1))) / Growth;
}
