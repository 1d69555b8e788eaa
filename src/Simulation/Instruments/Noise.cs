namespace GpIdent.Simulation;

/// <summary>Seeded noise. White noise is the same, bit for bit, on every platform and in every release.</summary>
public static class Noise
{
    /// <summary>Returns a copy of a trajectory with independent noise on every value of every field.</summary>
    /// <param name="trajectory">The clean data.</param>
    /// <param name="percent">The noise's standard deviation as a percentage of each field's.</param>
    /// <param name="seed">Picks the draw. The same seed at another level gives the same noise, scaled.</param>
    /// <exception cref="InputException">The percentage is negative or not finite.</exception>
    public static Trajectory Add(Trajectory trajectory, double percent, long seed) => Add(trajectory, NoiseKind.White, percent, seed);

    /// <summary>Returns a copy of a trajectory as an imperfect instrument would have recorded it.</summary>
    /// <param name="trajectory">The clean data.</param>
    /// <param name="kind">The instrument's fault.</param>
    /// <param name="percent">Its size, as each kind defines it.</param>
    /// <param name="seed">Picks the draw.</param>
    /// <exception cref="InputException">The percentage is negative or not finite.</exception>
    public static Trajectory Add(Trajectory trajectory, NoiseKind kind, double percent, long seed)
    {
        ArgumentNullException.ThrowIfNull(trajectory);
        if (!(percent >= 0 && double.IsFinite(percent)))
        {
            throw new InputException(FormattableString.Invariant($"The noise level is {percent}%. Give a percentage of 0 or more."));
        }

        if (percent == 0)
        {
            return trajectory;
        }

        var instrument = new Instrument(trajectory.Grid.Shape(), new SeededRandom(seed));
        Field[] fields =
            [.. trajectory.Fields.Select(field => field with { Values = instrument.Record(field.Values, kind, percent / 100) })];
        return new(trajectory.Grid, fields) { Supplied = trajectory.Supplied };
    }

    /// <summary>The seed of one of several runs, so that each gets its own draw. The first keeps the seed.</summary>
    internal static long SeedOfRun(long seed, int run) => unchecked(seed + ((long)run << 40));

    /// <summary>The same for values at any points. On a full grid it draws the same numbers.</summary>
    internal static Observations AddTo(Observations observations, NoiseSetting noise, long seed) => observations.WithValues(
        fields =>
        {
            if (noise.Kind != NoiseKind.White && observations.Coverage < 1)
            {
                throw new InputException($"--noise {noise}: these points fill no grid, so only white noise can be added to them.");
            }

            var instrument = new Instrument([.. observations.Axes.Select(axis => axis.Levels.Length)], new SeededRandom(seed));
            return [.. fields.Select(field => field with { Values = instrument.Record(field.Values, noise.Kind, noise.Percent / 100) })];
        },
        trajectory => noise.AddTo(trajectory, seed));
}
