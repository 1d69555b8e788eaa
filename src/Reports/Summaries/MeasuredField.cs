namespace GpIdent.Reports;

/// <summary>One field of a joint fit: its measured values, how the fit accounts for each, and the fitted field.</summary>
internal sealed class MeasuredField
{
    private MeasuredField(Equation equation, ObservedField observed, FittedReadings readings, FieldOnGrid fitted, FieldOnGrid? simulated)
    {
        (Name, Fitted, Simulated) = (observed.Name, fitted, simulated);
        ModelName = equation.Terms.Count > 0 ? "law" : "smooth field";
        Coordinates = [.. observed.Coordinates.Select(along => along.ToArray())];
        (Values, Law, SensorErrors) = (observed.Values.ToArray(), readings.Law.ToArray(), readings.SensorErrors.ToArray());
        Residuals = [.. Values.Select((value, i) => value - Law[i] - SensorErrors[i])];
        Sensors = observed.Sensors();

        // Listed sensor by sensor, each frame's values come in order of position.
        Frames = [.. Sensors.SelectMany(sensor => sensor).GroupBy(i => Times[i]).OrderBy(frame => frame.Key).Select(Enumerable.ToArray)];
        var mean = Values.Average();
        Spread = RootMeanSquare(Values.Select(value => value - mean));
        SimulationError = simulated is null ? null : DistanceOf(simulated) / Spread;
    }

    public string Name { get; }

    /// <summary>What to call <see cref="Law"/>, which obeys none where no equation was found.</summary>
    public string ModelName { get; }

    /// <summary>For each axis, the coordinate of every value.</summary>
    public double[][] Coordinates { get; }

    public double[] Times => Coordinates[^1];

    public double[] Values { get; }

    /// <summary>The fitted field at each value's point.</summary>
    public double[] Law { get; }

    public double[] SensorErrors { get; }

    /// <summary>What neither the law nor the sensor's error accounts for.</summary>
    public double[] Residuals { get; }

    /// <summary>The indices of the values at each position, in order of time.</summary>
    public int[][] Sensors { get; }

    /// <summary>The indices of the values at each time, in order of position.</summary>
    public int[][] Frames { get; }

    /// <summary>The standard deviation of the values.</summary>
    public double Spread { get; }

    public FieldOnGrid Fitted { get; }

    public FieldOnGrid? Simulated { get; }

    /// <summary>The simulation's distance from the fitted field at the measured points, as a share of <see cref="Spread"/>.</summary>
    public double? SimulationError { get; }

    /// <summary>The fields that have an equation. None unless the result still holds its reconstruction.</summary>
    /// <exception cref="ArgumentException">The observations are not those of the result.</exception>
    public static IReadOnlyList<MeasuredField> Of(Identification result, ReportData? data)
    {
        if (data is null || result is not { Route: Route.Joint, Reconstruction: { } fit }
            || (data.Observations is null && data.Recorded == fit.Trajectory))
        {
            return [];
        }

        var observed = (data.Observations ?? Observations.Of(data.Recorded)).Fields;
        MeasuredField Gather(Equation equation)
        {
            var name = equation.LeftSide.Field;
            var (field, readings) = observed.Zip(fit.Readings).FirstOrDefault(pair => pair.First.Name == name);
            return field is not null && field.Values.Length == readings.Law.Length && field.Coordinates.Count == result.Grid.Rank
                ? new(equation, field, readings, new(fit.Trajectory.Grid, fit.Trajectory[name]), FieldOnGrid.In(data.Simulated, name))
                : throw new ArgumentException($"The observations of {name} are not those that the result was fitted to.", nameof(data));
        }

        return [.. result.Equations.Select(Gather)];
    }

    /// <summary>Of the numbers that are finite.</summary>
    public static double RootMeanSquare(IEnumerable<double> numbers) =>
        Math.Sqrt(numbers.Where(double.IsFinite).Select(number => number * number).DefaultIfEmpty(double.NaN).Average());

    /// <summary>Where a value lies along some axes, such as <c>x = 0.5, y = 2</c>.</summary>
    public string PlaceOf(int value, Range axes) =>
        string.Join(", ", Fitted.Grid.Axes.Zip(Coordinates, (axis, along) => Slice.At(axis, along[value])).Take(axes));

    // Both are interpolated alike, so that a coarse grid does not count against the simulation.
    private double DistanceOf(FieldOnGrid simulated) => RootMeanSquare(Enumerable.Range(0, Values.Length)
        .Select(value => Array.ConvertAll(Coordinates, along => along[value]))
        .Select(point => simulated.At(point) - Fitted.At(point)));
}
