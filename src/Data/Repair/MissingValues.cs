namespace GpIdent.Data;

/// <summary>A value that stands for "not measured", with how often and where first it occurs.</summary>
internal readonly record struct Marker(double Value, int Count, int First);

/// <summary>Turns the values that stand for "not measured" into NaN.</summary>
internal static class MissingValues
{
    public const string Code = "missing-values";

    /// <summary>Sets a layer's markers, and the indices of all its missing values.</summary>
    /// <param name="layer">The values.</param>
    /// <param name="grid">Where they lie, or null for scattered points, which have no neighbours to compare with.</param>
    /// <param name="options">The markers that the user stated, and whether values that merely jump are kept.</param>
    public static void Mark(Layer layer, Grid? grid, ReadOptions options)
    {
        // A marker that was stored in single precision is no longer the number that was typed.
        var values = layer.Values;
        var markers = options.Missing.SelectMany(value => new[] { value, (float)value }).Select(value => Erase(values, value)).ToList();
        var extremes = Extremes.Of(values);
        var search = new MarkerSearch(values, extremes);

        // An input may well be switched off.
        var found = !Screening.HasSpikesRemoved(layer, options) ? search.Outlying().FindAll(value => value != 0 || !layer.IsInput)
            : grid is null ? search.Outlying(ranges: 1)
            : search.Outlying();
        markers.AddRange(found.Select(value => Erase(values, value)));
        if (grid is not null && Screening.HasSpikesRemoved(layer, options))
        {
            markers.AddRange((found.Count > 0 ? new(values, Extremes.Of(values)) : search).Abruptly(grid).Select(value => Erase(values, value)));
        }

        layer.Markers = markers.FindAll(marker => marker.Count > 0);
        var indices = new List<int>();
        for (var i = 0; (extremes.HasGaps || layer.Markers.Count > 0) && i < values.Length; i++)
        {
            if (!double.IsFinite(values[i]))
            {
                values[i] = double.NaN;
                indices.Add(i);
            }
        }

        layer.Filled = [.. indices];
    }

    public static string Spell(List<Marker> markers) => string.Join(" or ", markers.Select(marker => Wording.Number(marker.Value)));

    private static Marker Erase(double[] values, double marker)
    {
        var (count, first) = (0, 0);
        for (var i = values.Length - 1; i >= 0; i--)
        {
            if (values[i] == marker)
            {
                (values[i], count, first) = (double.NaN, count + 1, i);
            }
        }

        return new(marker, count, first);
    }
}
