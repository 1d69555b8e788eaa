namespace GpIdent;

/// <summary>The fields that obey a law and pass closest to some observations.</summary>
/// <param name="Trajectory">The fields on a full, even grid over the observed range, with each boundary settled.</param>
/// <param name="Readings">For each of <see cref="Observations.Fields"/>, how its measured values are accounted for.</param>
public sealed record Reconstruction(Trajectory Trajectory, IReadOnlyList<FittedReadings> Readings);

/// <summary>A field's measured values in their order, each the sum of the law's value, its sensor's error and noise.</summary>
/// <param name="Law">The value of the field that obeys the law.</param>
/// <param name="SensorErrors">The offset and drift of the sensor at that time.</param>
public sealed record FittedReadings(ReadOnlyMemory<double> Law, ReadOnlyMemory<double> SensorErrors);
