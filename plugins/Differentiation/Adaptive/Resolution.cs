using static System.FormattableString;

namespace GpIdent.Plugins.Differentiation;

/// <summary>Finds where the grid does not resolve a field: where it changes from point to point by more than its noise can.</summary>
internal static class Resolution
{
    private const int FewPoints = 12;
    private const int Order = 4;
    private const int PointsPerSlice = 512;

    // As shares of the field's spread: the roughness for which a slice is left out, and that for which a whole axis is warned of.
    private const double RoughSlice = 0.003, RoughAxis = 0.01;

    // How many times the noise's own roughness either must also have. Rounding leaves up to a third of its step.
    private const double AboveNoise = 1.3, RoughestRounding = 1 / 3.0;

    // The standard errors that a slice's mean square must stand above the noise's. Overlapping differences count as half.
    private const double ClearErrors = 4;

    // A longer rough stretch is how the field is, and no accident of its start.
    private const double MostLeftOut = 1 / 6.0;

    /// <summary>
    /// The part of each axis that remains without the rough slices at its open ends, such as the frames just after a step.
    /// Their misfit would otherwise be soaked up by varying coefficients.
    /// </summary>
    public static IndexRange[] Resolved(Grid grid, IEnumerable<MeasuredField> fields)
    {
        IndexRange[] kept = [.. grid.Axes.Select(axis => new IndexRange(0, axis.Count))];
        foreach (var axis in Enumerable.Range(0, grid.Rank).Reverse().Where(axis => !grid.Axes[axis].IsPeriodic))
        {
            var (count, most) = (grid.Axes[axis].Count, (int)(MostLeftOut * grid.Axes[axis].Count));
            int RoughSlices(int end, int inward) => Enumerable.Range(0, most + 1)
                .TakeWhile(depth => fields.Any(field => IsRough(grid, field, kept, axis, end + (inward * depth), inward)))
                .Count() is var run && run <= most ? run : 0;

            if (kept.All(range => range.Count >= FewPoints))
            {
                var (first, last) = (RoughSlices(0, 1), RoughSlices(count - 1, -1));
                kept[axis] = new(first, count - first - last);
            }
        }

        return kept;
    }

    /// <summary>Says which slices were left out.</summary>
    public static void Record(Grid grid, IndexRange[] kept, RunContext context)
    {
        string[] stretches = [.. grid.Axes.Zip(kept)
            .SelectMany(along => (IndexRange[])[new(0, along.Second.Start), new(along.Second.End, along.First.Count - along.Second.End)],
                (along, cut) => (Axis: along.First, Cut: cut))
            .Where(end => end.Cut.Count > 0)
            .Select(end => Invariant($"{end.Axis.Name} = {end.Axis[end.Cut.Start]:G4}")
                + (end.Cut.Count > 1 ? Invariant($" to {end.Axis[end.Cut.End - 1]:G4}") : ""))];
        if (stretches.Length > 0)
        {
            context.Record("differentiator.keepRough",
                $"left out {string.Join(" and ", stretches)}, where the grid does not resolve the data");
        }
    }

    /// <summary>Warns of the axes that are too short, and once for each field of those that are too coarse as a whole.</summary>
    public static void Check(Grid grid, IEnumerable<MeasuredField> fields, RunContext context)
    {
        string[] few =
            [.. grid.Axes.Where(axis => axis.Count is > 1 and < FewPoints).Select(axis => $"{axis.Name} has only {axis.Count} points")];
        if (few.Length > 0)
        {
            context.Warn("under-resolved", $"Axis {string.Join(" and ", few)}, too few to tell terms apart with confidence. "
                + "Record more, or name the terms with dictionary.terms.");
        }

        foreach (var measured in fields)
        {
            // No time derivative of an input is ever taken, so it may jump.
            var rough = grid.Axes.Index().Where(axis => axis.Item.Count >= FewPoints && !(axis.Item.IsTime && measured.Field.IsInput))
                .Select(axis => (axis.Item.Name, Excess: Excess(grid, measured, axis.Index)))
                .Where(axis => axis.Excess > RoughAxis).ToArray();
            if (rough.Length > 0)
            {
                var (names, percent) = (string.Join(" and ", rough.Select(axis => axis.Name)), 100 * rough.Max(axis => axis.Excess));
                context.Warn("under-resolved",
                    $"{measured.Field.Name} is rough along {names}: beyond its noise, it changes from one point to "
                    + Invariant($"the next by {percent:G2}% of its spread, so its derivatives are unreliable. ")
                    + $"Sample {names} more finely, or check that the array was not reshaped where it should have been transposed.");
            }
        }
    }

    // A field's roughness along an axis beyond its noise, as a share of its spread, or 0 if it is not clearly rougher than the noise.
    private static double Excess(Grid grid, MeasuredField measured, int axis)
    {
        var roughness = NoiseEstimate.Roughness(grid, measured.Field, axis);
        var noise = OfNoise(grid, measured.Noise, axis, NoiseEstimate.Difference(2 * Order), 1, measured.LineVariance);
        return roughness > AboveNoise * Math.Sqrt(noise) ? Math.Sqrt((roughness * roughness) - noise) / measured.Spread : 0;
    }

    // The mean square that the noise alone gives to a difference along an axis.
    private static double OfNoise(Grid grid, NoiseModel noise, int axis, double[] taps, double size, double lineVariance) =>
        Math.Max(size * noise.Parts.Sum(part => part.Variance * part.Passed(axis, taps)), Math.Pow(RoughestRounding * noise.Step, 2))
            + (grid.Axes[axis].IsTime ? 0 : lineVariance);

    // Differences run along every axis: within the slice, and from it inwards.
    private static bool IsRough(Grid grid, MeasuredField measured, IndexRange[] kept, int axis, int slice, int inward)
    {
        var (taps, point) = (NoiseEstimate.Difference(Order), new int[grid.Rank]);
        int[] strides = [.. Enumerable.Range(0, grid.Rank).Select(grid.Stride)];
        var values = measured.Field.Values.Span;
        for (var along = 0; along < grid.Rank; along++)
        {
            int[] room = [.. kept.Select((range, other) => other == axis ? 1 : range.Count - (other == along ? Order : 0))];
            var (total, step) = (Tensors.Size(room), strides[along] * (along == axis ? inward : 1));
            var (count, square, size, ofLines) = (Math.Min(total, PointsPerSlice), 0.0, 0.0, 0.0);
            for (var sample = 0; sample < count; sample++)
            {
                var (rest, first, difference) = (LineSample.Spread(sample, count, total), 0, 0.0);
                for (var other = 0; other < room.Length; rest /= room[other++])
                {
                    point[other] = other == axis ? slice : kept[other].Start + (rest % room[other]);
                    first += point[other] * strides[other];
                }

                for (var tap = 0; tap <= Order; tap++)
                {
                    difference += taps[tap] * values[first + (tap * step)];
                }

                square += difference * difference / count;
                var value = values[first + (Order / 2 * step)];
                size += measured.Noise.Size(value, point) / count;
                ofLines += measured.Noise.LineVariance(value, spread: 0) / count;
            }

            var noise = OfNoise(grid, measured.Noise, along, taps, size, ofLines);
            if (square > (noise * Math.Max(AboveNoise * AboveNoise, 1 + (ClearErrors * Math.Sqrt(4.0 / count))))
                + Math.Pow(RoughSlice * measured.Spread, 2))
            {
                return true;
            }
        }

        return false;
    }
}
