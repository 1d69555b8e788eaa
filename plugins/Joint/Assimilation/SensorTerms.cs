namespace GpIdent.Plugins.Joint;

/// <summary>
/// The slow errors of fixed sensors, as columns beside the law's: for each sensor an offset, and the cosines of a random walk.
/// </summary>
internal sealed class SensorTerms
{
    private const int DriftWaves = 6;
    private const int LearningRounds = 12;
    private const double LeastLevel = 1e-5;

    /// <summary>Larger offsets are still fitted, at a price. Were they free, a wrong law could bend the field to its liking.</summary>
    private const double MostLevel = 0.15;

    private readonly Readings[] readings;
    private readonly ErrorLevels levels;
    private readonly int[] starts;

    public SensorTerms(Readings[] readings, ErrorLevels levels)
    {
        (this.readings, this.levels, PerSensor) = (readings, levels, levels.Drift.Length > 0 ? 1 + DriftWaves : 1);
        starts = [.. Enumerable.Range(0, readings.Length + 1).Select(field => PerSensor * readings[..field].Sum(own => own.SensorCount))];
        Precisions = PrecisionsAt(levels);
    }

    public int Count => starts[^1];

    public int PerSensor { get; }

    public double[] Precisions { get; }

    /// <summary>The first column of a sensor.</summary>
    public int ColumnOf(int field, int sensor) => starts[field] + (sensor * PerSensor);

    /// <summary>The value of one of a sensor's columns at some time.</summary>
    public static double Wave(int wave, double time) => wave == 0 ? 1 : Math.Sqrt(2) * Math.Cos(Math.PI * wave * time);

    public double ErrorAt(double[] weights, int field, int sensor, double time)
    {
        double error = 0;
        for (var wave = 0; wave < PerSensor; wave++)
        {
            error += weights[ColumnOf(field, sensor) + wave] * Wave(wave, time);
        }

        return error;
    }

    /// <summary>The root mean square of all sensors' offsets.</summary>
    public double OffsetSize(double[] weights) =>
        Count == 0 ? 0 : Math.Sqrt(weights.Where((_, at) => at % PerSensor == 0).Average(offset => offset * offset));

    /// <summary>The levels of offset and drift that have the most evidence, by MacKay's iteration.</summary>
    /// <param name="gram">The regression on these columns alone.</param>
    public ErrorLevels Learn(ColumnGram gram)
    {
        var (learnt, all) = (levels, ColumnGram.Range(0, Count));
        for (var round = 0; round < LearningRounds && Count > 0; round++)
        {
            var precisions = PrecisionsAt(learnt);
            if (gram.Solve(all, precisions) is not { } posterior)
            {
                break;
            }

            var covariance = posterior.Covariance();
            double Renew(double level, int field, bool isDrift)
            {
                double used = 0, energy = 0;
                foreach (var column in all[starts[field]..starts[field + 1]].Where(column => column % PerSensor > 0 == isDrift))
                {
                    used += 1 - (precisions[column] * covariance[(column * Count) + column]);
                    energy += precisions[column] * posterior.Weights[column] * posterior.Weights[column];
                }

                return used > 0 ? Math.Clamp(level * Math.Sqrt(energy / used), LeastLevel, MostLevel) : level;
            }

            learnt = learnt with
            {
                Offset = [.. learnt.Offset.Select((level, field) => Renew(level, field, false))],
                Drift = [.. learnt.Drift.Select((level, field) => Renew(level, field, true))],
            };
        }

        return learnt;
    }

    private double[] PrecisionsAt(ErrorLevels at) =>
    [
        .. readings.SelectMany((own, field) => Enumerable.Range(0, own.SensorCount * PerSensor)
            .Select(column => Math.Pow(column % PerSensor is var wave and > 0 ? wave / at.Drift[field] : 1 / at.Offset[field], 2))),
    ];
}
