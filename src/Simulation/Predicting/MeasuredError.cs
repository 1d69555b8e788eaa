using GpIdent.Numerics;

namespace GpIdent.Simulation;

/// <summary>Compares a simulation with values that were measured between its points.</summary>
internal static class MeasuredError
{
    /// <summary>The summed absolute error over the summed absolute values, at the measured points that the simulation reaches.</summary>
    public static double Of(Trajectory simulated, Observations observations)
    {
        var (grid, error, size) = (simulated.Grid, 0.0, 0.0);
        foreach (var field in observations.Fields.Where(field => !field.IsInput && simulated.Fields.Any(own => own.Name == field.Name)))
        {
            var values = simulated[field.Name].Values;
            for (var point = 0; point < field.Values.Length; point++)
            {
                if (field.Coordinates[^1].Span[point] <= grid.Time.End + (1e-6 * grid.Time.Step))
                {
                    var (at, measured) = (point, field.Values.Span[point]);
                    error += Math.Abs(
                        Interpolation.Linear(grid, grid.Shape(), values.Span, axis => field.Coordinates[axis].Span[at]) - measured);
                    size += Math.Abs(measured);
                }
            }
        }

        return error / size;
    }
}
