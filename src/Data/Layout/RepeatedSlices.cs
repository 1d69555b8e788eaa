namespace GpIdent.Data;

/// <summary>Drops the frames or lines that a file holds twice, as it does where two downloads overlap.</summary>
internal static class RepeatedSlices
{
    /// <summary>The layout without the slices that repeat both the coordinate and all values of an earlier one.</summary>
    /// <exception cref="InputException">A time is repeated with other values.</exception>
    public static FileLayout Drop(FileLayout layout, RunContext context)
    {
        if (layout.Axes.All(Rises))
        {
            return layout;
        }

        var kept = layout.Axes.ToDictionary(axis => axis.Name, axis => Kept(axis, layout.Placements));
        foreach (var (axis, isKept) in kept.Where(entry => entry.Value.Contains(false)))
        {
            context.Record("not read", Describe(isKept.Count(slice => !slice), axis == "t" ? "frame" : "grid line"));
        }

        return layout.Keeping(kept);
    }

    public static string Describe(int count, string noun) => $"{Wording.Count(count, noun)} that the file holds twice";

    /// <summary>What to do about one time with two readings.</summary>
    public static string Advice(Variable? times) => times?.Epoch?.Invoke() is { Offset: null }
        ? " If the clock went back from summer time, give its zone, as in --time-zone Europe/Berlin."
        : "";

    private static bool Rises(FileAxis axis)
    {
        var i = 1;
        while (i < axis.Values.Length && axis.Values[i] > axis.Values[i - 1])
        {
            i++;
        }

        return i >= axis.Values.Length;
    }

    private static bool[] Kept(FileAxis axis, IReadOnlyList<Placement> placements)
    {
        var earliest = new Dictionary<double, int>();
        var first = axis.Values.Select((value, i) => earliest.TryAdd(value, i) || double.IsNaN(value) ? i : earliest[value]).ToArray();
        var differs = new bool[first.Length];
        foreach (var placement in placements.Where(placement => earliest.Count < first.Length && placement.Axes.Contains(axis.Name)))
        {
            var values = placement.Variable.ReadAll();
            var stride = (int)placement.Variable.Shape.Skip(Array.IndexOf(placement.Axes, axis.Name) + 1).Aggregate(1L, (a, b) => a * b);
            for (var point = 0; point < values.Length; point++)
            {
                var slice = point / stride % first.Length;
                differs[slice] |= !values[point].Equals(values[point + ((first[slice] - slice) * stride)]);
            }
        }

        if (Array.IndexOf(differs, true) is var odd and >= 0 && axis.Origin is { Lines: { } lines, Epoch: not null }
            && lines.Count == first.Length)
        {
            throw new InputException(
                $"It has repeated coordinates: lines {lines[first[odd]]} and {lines[odd]} have one time but other values. Keep one of them."
                + Advice(axis.Origin));
        }

        return [.. first.Select((earlier, i) => earlier == i || differs[i])];
    }
}
