namespace GpIdent.Data;

/// <summary>How the coordinates that a file has become an even, ascending axis.</summary>
/// <param name="Axis">The even axis.</param>
/// <param name="Positions">Where the values lie before resampling: ascending, one for each point of the axis.</param>
/// <param name="Slots">For each coordinate in the file, its index in <paramref name="Positions"/>.</param>
/// <param name="IsUneven">Whether the values must be resampled from the positions to the axis.</param>
internal sealed record AxisPlan(Axis Axis, double[] Positions, int[] Slots, bool IsUneven)
{
    /// <summary>Offsets below this share of a step are the arithmetic of whoever computed the coordinates.</summary>
    private const double Exact = 1e-4;

    private const int FewCoordinates = 16;

    public string Name => Axis.Name;

    /// <summary>How many points of the axis the file lacks.</summary>
    public int Dropped => Positions.Length - Slots.Length;

    /// <summary>The plan for coordinates that are an axis already.</summary>
    public static AxisPlan Of(Axis axis) => new(axis, axis.Coordinates(), Scatter.Offsets(axis.Count, 1), IsUneven: false);

    public static AxisPlan For(string name, double[] coordinates, Boundary boundary, RunContext context)
    {
        var (sorted, order) = Sort(name, coordinates, context);
        var plain = LineFit.Of(Scatter.Offsets(sorted.Length, 1), sorted);
        var fit = plain;
        var rounding = Rounding(sorted);

        // A few round numbers, such as depths of 10, 20, 40, 50 and 70, lie near an even axis by chance.
        var coarsest = sorted.Length < FewCoordinates ? 0.2 : 0.7;
        bool IsEven(LineFit line) => line.Offset <= (Exact * line.Step) + (rounding <= coarsest * line.Step ? rounding / 2 : 0);
        if (!IsEven(plain) && Lattice(sorted) is { } lattice && LineFit.Of(lattice, sorted) is var gapped
            && (IsEven(gapped) || (gapped.Offset < 0.25 * gapped.Step && gapped.Offset < 0.6 * plain.Offset)))
        {
            fit = gapped;
        }

        // The ends keep their exact values unless they are themselves rounded or jittered.
        var count = fit.Indices[^1] + 1;
        var isScattered = fit.Offset > Exact * fit.Step && fit.Offset <= fit.Step / 2;
        var axis = isScattered
            ? new Axis(name, fit.Start, fit.Step, count, boundary)
            : Axis.Between(name, sorted[0], sorted[^1], count, boundary);
        var (positions, slots) = (axis.Coordinates(), new int[sorted.Length]);
        for (var i = 0; i < sorted.Length; i++)
        {
            slots[order[i]] = fit.Indices[i];
            positions[fit.Indices[i]] = IsEven(fit) ? positions[fit.Indices[i]] : sorted[i];
        }

        if (IsEven(fit) && fit.Offset > Exact * fit.Step)
        {
            context.Record($"step of {name}", $"{Wording.Number(axis.Step)}, from rounded coordinates");
        }

        return new(axis, positions, slots, !IsEven(fit));
    }

    private static (double[] Sorted, int[] Order) Sort(string name, double[] coordinates, RunContext context)
    {
        if (Array.FindIndex(coordinates, value => !double.IsFinite(value)) is var bad and >= 0)
        {
            throw new InputException(
                $"Coordinate {bad + 1} of axis {name} is missing or infinite. Mend it, or give --grid {name}=FIRST:LAST.");
        }

        var (sorted, order) = ((double[])coordinates.Clone(), Scatter.Offsets(coordinates.Length, 1));
        Array.Sort(sorted, order);
        if (sorted.Length < 2 || !double.IsFinite(sorted[^1] - sorted[0]))
        {
            throw new InputException(
                $"Axis {name} needs at least 2 points over a finite range, and has {sorted.Length}. Check its coordinates.");
        }

        for (var i = 1; i < sorted.Length; i++)
        {
            if (sorted[i] == sorted[i - 1])
            {
                var (first, second) = (Math.Min(order[i - 1], order[i]) + 1, Math.Max(order[i - 1], order[i]) + 1);
                throw new InputException(
                    $"Axis {name} has repeated coordinates: numbers {first} and {second} are both {Wording.Number(sorted[i])}. "
                    + $"Remove the duplicate, or give --grid {name}=FIRST:LAST if they were only saved with too few digits.");
            }
        }

        if (!sorted.AsSpan().SequenceEqual(coordinates))
        {
            var isReversed = Enumerable.Reverse(sorted).SequenceEqual(coordinates);
            context.Record($"order of {name}", isReversed ? "descending in the file, so reversed" : "sorted");
        }

        return (sorted, order);
    }

    /// <summary>The last digit that the coordinates were saved with, be it decimal or binary.</summary>
    private static double Rounding(double[] sorted)
    {
        var largest = Math.Max(Math.Abs(sorted[0]), Math.Abs(sorted[^1]));
        var binary = largest * (Array.TrueForAll(sorted, value => (float)value == value) ? 1.2e-7 : 1e-15);
        var decade = Math.Pow(10, Math.Floor(Math.Log10(largest)));
        for (var (digits, unit) = (1, 1.0); digits <= 13; digits++, unit /= 10)
        {
            // Either a fixed number of decimals or a fixed number of digits.
            bool IsWhole(double value, double digit) =>
                Math.Abs(value - (digit * Math.Round(value / digit))) <= Math.Min(binary, digit / 100);
            if (Array.TrueForAll(sorted, value => value == 0 || IsWhole(value, unit * decade)
                || (digits > 3 && IsWhole(value, unit * Math.Pow(10, Math.Floor(Math.Log10(Math.Abs(value))))))))
            {
                return (unit * decade) + binary;
            }
        }

        return binary;
    }

    /// <summary>
    /// The index of each coordinate if the wide steps are whole numbers of the usual one. Null if none is wide or most points would be
    /// gaps.
    /// </summary>
    private static int[]? Lattice(double[] sorted)
    {
        var steps = sorted.Skip(1).Select((value, i) => value - sorted[i]).ToArray();
        var typical = steps.Order().ElementAt((steps.Length - 1) / 2);
        var usual = steps.Where(step => step < 1.5 * typical).Average();
        var indices = new int[sorted.Length];
        for (var i = 0; i < steps.Length; i++)
        {
            var next = indices[i] + Math.Max(1, Math.Round(steps[i] / usual));
            if (!(next < 2.0 * sorted.Length))
            {
                return null;
            }

            indices[i + 1] = (int)next;
        }

        return indices[^1] >= sorted.Length ? indices : null;
    }

    /// <summary>Says what it takes to get the even axis.</summary>
    public void ReportRepairs(RunContext context)
    {
        if (Dropped > 0)
        {
            var first = Axis[Slots.Order().Where((index, i) => index == i).Count()];
            context.Warn(
                Axis.IsTime ? "dropped-frames" : "dropped-lines",
                $"{Wording.Count(Dropped)} of {Wording.Count(Axis.Count)} {(Axis.IsTime ? "frames" : $"grid lines along {Name}")} are "
                + $"missing, the first at {Name} = {Wording.Number(first)}. They were filled in from their neighbours.");
        }

        if (IsUneven)
        {
            var steps = Positions.Skip(1).Select((value, i) => value - Positions[i]).ToArray();
            context.Warn(
                "uneven-grid",
                $"Axis {Name} has uneven steps, from {Wording.Number(steps.Min())} to {Wording.Number(steps.Max())}. "
                + $"The data were resampled to {Wording.Count(Axis.Count)} even steps of {Wording.Number(Axis.Step)}. "
                + $"If they were measured evenly, give --grid {Name}=FIRST:LAST.");
        }
    }
}
