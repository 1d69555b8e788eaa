namespace GpIdent.Host;

/// <summary>Chooses between differentiating a grid, which is fast, and the joint fit, which invents nothing.</summary>
internal static class Routing
{
    public const string Key = "route";

    // Below these, a derivative taken from the data alone is mostly a guess, and a sensor's offset turns into false terms.
    private const int FewestFrames = 24;
    private const int FewestPositions = 32;
    private const int FewestAlongAnAxis = 12;

    private const double LeastCoverage = 0.95;
    private const double Scattered = 0.01;

    /// <summary>How many times the mean step an axis' widest may be before resampling it would invent too much.</summary>
    private const double WidestStep = 4;

    /// <summary>The data on a grid, or null if they take the joint route. A choice that the user left open is recorded.</summary>
    /// <remarks>A run that is pooled with others has no joint route, and needs fewer frames of its own.</remarks>
    public static Trajectory? GridOrNull(ResolvedPipeline pipeline, Observations data, RunContext context, bool isPooled = false)
    {
        if (pipeline.Route != RouteChoice.Auto || data.HasSuppliedDerivatives || data.Axes[^1].Levels.Length == 1)
        {
            return pipeline.Route == RouteChoice.Joint && data.Axes[^1].Levels.Length > 1 ? null : data.OnGrid(context);
        }

        var reason = ReasonAgainstGrid(data, isPooled ? FewestAlongAnAxis : FewestFrames);
        if (reason is null)
        {
            try
            {
                // Repairs are told only if they are used.
                var trial = context.Trial();
                var trajectory = data.OnGrid(trial);
                context.Adopt(trial);
                return trajectory;
            }
            catch (InputException)
            {
                reason = "the data cannot be put on a full grid without inventing too much";
            }
        }

        context.Record(Key, $"joint, since {reason} (route=grid overrides)");
        return null;
    }

    private static string? ReasonAgainstGrid(Observations data, int fewestFrames)
    {
        var (space, frames) = (data.Axes.SkipLast(1).ToArray(), data.Axes[^1].Levels.Length);
        var positions = space.Aggregate(1.0, (count, axis) => count * axis.Levels.Length);
        return data switch
        {
            { Coverage: < Scattered } => "the measured points lie on no grid",
            { Coverage: < LeastCoverage } =>
                FormattableString.Invariant($"the measured points fill only {100 * data.Coverage:G2}% of a grid"),

            // A volume is too large to fit with its law, so a full one gains nothing from the joint route.
            _ when space.Length > 2 => null,
            _ when frames < fewestFrames => $"there are only {frames} frames",
            _ when positions < FewestPositions => $"there are only {positions} positions",
            _ when space.FirstOrDefault(axis => axis.Levels.Length < FewestAlongAnAxis) is { } thin =>
                $"axis {thin.Name} has only {thin.Levels.Length} points",
            _ when data.Axes.FirstOrDefault(IsVeryUneven) is { } uneven => $"the steps of axis {uneven.Name} are very uneven",
            _ => null,
        };
    }

    private static bool IsVeryUneven(ObservedAxis axis)
    {
        var levels = axis.Levels.ToArray();
        var (mean, invented) = ((axis.End - axis.Start) / (levels.Length - 1), 0.0);
        for (var i = 1; i < levels.Length; i++)
        {
            invented += levels[i] - levels[i - 1] > WidestStep * mean ? levels[i] - levels[i - 1] : 0;
        }

        return invented > (1 - LeastCoverage) * (axis.End - axis.Start);
    }
}
