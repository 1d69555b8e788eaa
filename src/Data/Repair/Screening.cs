namespace GpIdent.Data;

/// <summary>Takes out of a layer what is no measurement, and says so. The layer may lie on a grid or at scattered points.</summary>
internal static class Screening
{
    /// <exception cref="InputException">No value is left.</exception>
    public static void MarkMissing(Layer layer, Grid? grid, ReadOptions options, Func<int, string> position, RunContext context)
    {
        MissingValues.Mark(layer, grid, options);
        if (layer.Filled.Length == layer.Values.Length)
        {
            throw new InputException(
                $"All values of {layer.Source} are missing (NaN), from {position(0)} on. Choose another field with --field.");
        }

        if (layer.Markers is [_, ..] markers)
        {
            var count = markers.Sum(marker => marker.Count);
            context.Warn(
                MissingValues.Code,
                $"{Wording.Count(count, "value")} of {layer.Source} {(count == 1 ? "is" : "are")} marked as missing with "
                + $"{MissingValues.Spell(markers)}, the first at {position(markers.Min(marker => marker.First))}. "
                + "They do not count as measured.");
        }
    }

    /// <summary>Inputs may switch on and off, and supplied derivatives are used untouched.</summary>
    public static bool HasSpikesRemoved(Layer layer, ReadOptions options) =>
        !options.KeepSpikes && layer.Derivative is null && !layer.IsInput;

    /// <summary>Turns some values into NaN, and gives them in ascending order of their points.</summary>
    public static List<(int Point, double Value)> Remove(double[] values, IEnumerable<int> points)
    {
        List<(int Point, double Value)> removed = [.. points.Order().Select(point => (point, values[point]))];
        removed.ForEach(spike => values[spike.Point] = double.NaN);
        return removed;
    }

    public static void ReportSpikes(Layer layer, List<(int Point, double Value)> spikes, Func<int, string> position, RunContext context)
    {
        if (spikes is [var first, ..])
        {
            context.Warn(
                "spikes",
                $"{layer.Source} has {Wording.Count(spikes.Count, "isolated spike")}, the first at {position(first.Point)} with the value "
                + $"{Wording.Number(first.Value)}. Spikes do not count as measured. If they are real, give --keep-spikes.");
            layer.Spikes = [.. spikes.Select(spike => spike.Point)];
            layer.Filled = [.. layer.Filled.Concat(layer.Spikes).Order()];
        }
    }
}
