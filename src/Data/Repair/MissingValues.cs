namespace GpIdent.Data;

/// <summary>A value that stands for "not measured", with how often and where first it occurs.</summary>
internal sealed record Marker(double Value, int Count, int First);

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
        var (values, markers, isField) = (layer.Values, layer.Markers = [], Screening.HasSpikesRemoved(layer, options));
        for (var i = 0; i < options.Missing.Count; i++)
        {
            // A marker that was stored in single precision is no longer the number that was typed.
            Erase(values, options.Missing[i], markers);
            Erase(values, (float)options.Missing[i], markers);
        }

        // An input may well be switched off.
        var extremes = Extremes.Of(values);
        var search = new MarkerSearch(values, extremes);
        var far = (grid is null && isField ? search.Outlying(ranges: 1) : search.Outlying())
            .FindAll(found => found.Value != 0 || !layer.IsInput);
        far.ForEach(found => Erase(values, found.Value, markers));
        if (grid is not null && isField)
        {
            (far.Count > 0 ? new(values, Extremes.Of(values)) : search).Abruptly(grid)
                .ForEach(found => Erase(values, found.Value, markers));
        }

        var indices = new List<int>();
        for (var i = 0; (extremes.HasGaps || markers.Count > 0) && i < values.Length; i++)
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

    private static void Erase(double[] values, double marker, List<Marker> markers)
    {
        var (count, first) = (0, 0);
        for (var i = values.Length - 1; i >= 0; i--)
        {
            if (values[i] == marker)
            {
                (values[i], count, first) = (double.NaN, count + 1, i);
            }
        }

        if (count > 0)
        {
            markers.Add(new(marker, count, first));
        }
    }
}
