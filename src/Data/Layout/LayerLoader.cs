using GpIdent.Numerics;

namespace GpIdent.Data;

/// <summary>Reads the chosen variables to their places on the grid.</summary>
internal static class LayerLoader
{
    /// <summary>Below these shares of the real part's size or range, an imaginary part is what a Fourier transform left behind.</summary>
    private const double RoundOffOfSize = 1e-6, RoundOffOfRange = 1e-3;

    public static List<Layer> Load(IReadOnlyList<Placement> placements, AxisPlan[] plans, RunContext context)
    {
        var points = plans.Aggregate(1.0, (size, plan) => size * plan.Positions.Length);
        Limits.RequireRoom(Wording.List(placements.Select(placement => placement.Variable.ToString()), 4), points, placements.Count);
        var (layers, unasked) = (new List<Layer>(), new List<Layer>());
        foreach (var placement in placements)
        {
            var variable = placement.Variable;
            var real = Load(placement, Part.Real, plans, context);
            var isComplex = variable.IsComplex && LargestImaginary(variable) > RoundOff(real);
            layers.Add(new(variable, Part.Real, real) { IsHalfOfComplex = isComplex, IsInput = placement.IsInput });
            if (isComplex)
            {
                var imaginary = Load(placement, Part.Imaginary, plans, context);
                layers.Add(new(variable, Part.Imaginary, imaginary) { IsHalfOfComplex = true, IsInput = placement.IsInput });
            }
            else if (variable.IsComplex)
            {
                context.Record($"imaginary part of {variable.Name}", "negligible, so dropped");
            }

            if (!placement.IsNamed && !isComplex)
            {
                unasked.Add(layers[^1]);
            }
        }

        FieldChoice.ByValues(layers, unasked, context);
        return layers;
    }

    private static double[] Load(Placement placement, Part part, AxisPlan[] plans, RunContext context)
    {
        var offsets = new Dictionary<string, int[]>();
        var size = 1;
        foreach (var plan in Enumerable.Reverse(plans))
        {
            offsets[plan.Name] = Array.ConvertAll(plan.Slots, slot => slot * size);
            size *= plan.Positions.Length;
        }

        var values = LargeArrays.NewResident(size, context);
        if (plans.Any(plan => plan.Dropped > 0))
        {
            Array.Fill(values, double.NaN);
        }

        var own = Array.ConvertAll(placement.Axes, axis => offsets[axis]);
        int[][] lacking = [.. plans.Where(plan => !placement.Axes.Contains(plan.Name)).Select(plan => offsets[plan.Name])];
        Scatter.Read(placement.Variable, part, own, values, context.Cancellation);
        if (lacking.Length > 0)
        {
            var copies = Scatter.Sums(lacking);
            foreach (var from in Scatter.Sums(own))
            {
                Array.ForEach(copies, offset => values[from + offset] = values[from]);
            }
        }

        return values;
    }

    private static double LargestImaginary(Variable variable)
    {
        var largest = 0.0;
        variable.Scan(Part.Imaginary, values => (largest = Math.Max(largest, Largest(values))) >= 0);
        return largest;
    }

    private static double Largest(ReadOnlySpan<double> values)
    {
        double largest = 0;
        foreach (var value in values)
        {
            largest = Math.Abs(value) > largest && double.IsFinite(value) ? Math.Abs(value) : largest;
        }

        return largest;
    }

    private static double RoundOff(double[] real) =>
        Extremes.Of(real) is { Lows: [{ Value: var low }, ..], Highs: [{ Value: var high }, ..] }
        ? Math.Max(RoundOffOfSize * Math.Max(-low, high), RoundOffOfRange * (high - low))
        : 0;
}
