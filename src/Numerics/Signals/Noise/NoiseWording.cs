using static System.FormattableString;

namespace GpIdent.Numerics;

/// <summary>Says in plain words what a <see cref="NoiseModel"/> holds.</summary>
internal static class NoiseWording
{
    private const double NotableCorrelation = 0.1;
    private const double RoundOff = 1e-6;

    public static FieldNoise Describe(this NoiseModel model, Grid grid, Field field, double spread)
    {
        string Share(double deviation) => Invariant($"{100 * deviation / Math.Max(spread, double.Epsilon):G3}%");
        double[] neighbours = [.. Enumerable.Range(0, grid.Rank).Select(axis =>
            model.Parts.Sum(part => part.Along(axis) is [var next, ..] ? next * part.Variance / model.Variance : 0))];
        string[] correlations = [.. grid.Axes.Zip(neighbours).Where(along => along.Second > NotableCorrelation)
            .Select(along => Invariant($"{along.Second:F2} along {along.First.Name}"))];
        if (model.Variance + model.LineVariance(0, spread) <= Math.Pow(RoundOff * spread, 2))
        {
            return new(field.Name, Math.Sqrt(model.Variance), "none to speak of") { Correlations = neighbours };
        }

        List<string> findings =
        [
            $"{Share(Math.Sqrt(model.Variance))} of the field's spread",
            model.Step > 0 ? Invariant($"from rounding to steps of {model.Step:G3}")
            : correlations.Length > 0 ? $"with a correlation between neighbours of {string.Join(" and ", correlations)}"
            : "independent from point to point",
        ];
        if (model.ByValue is { } byValue)
        {
            findings.Add(Contrast(byValue, value => Invariant($"{field.Name} = {value:G2}")));
        }

        findings.AddRange(model.ByPlace.OrderBy(entry => entry.Key).Select(entry =>
            Contrast(entry.Value, index => Invariant($"{grid.Axes[entry.Key].Name} = {grid.Axes[entry.Key][(int)index]:G3}"))));
        string[] own = [.. model.Offsets > 0 ? (string[])[$"an offset of about {Share(model.Offsets)} of the spread"] : [],
            .. model.Gains > 0 ? (string[])[Invariant($"a gain that is off by about {100 * model.Gains:G2}%")] : []];
        var level = Math.Sqrt(model.Variance + model.LineVariance(NoiseEstimate.Centre(field.Values.Span), spread));
        return new(field.Name, level,
            string.Join(", ", findings) + (own.Length > 0 ? $"; each point in space also has {string.Join(" and ", own)}" : ""))
        {
            Correlations = neighbours,
            Contrast = model.ByPlace.Values.Append(model.ByValue).OfType<NoiseProfile>()
                .Aggregate(1.0, (ratio, profile) => ratio * Math.Sqrt(profile.Factors.Max() / profile.Factors.Min())),
            Step = model.Step,
            Offsets = model.Offsets,
            Gains = model.Gains,
        };
    }

    private static string Contrast(NoiseProfile profile, Func<double, string> place)
    {
        var (low, high) = (profile.Factors.Index().MinBy(knot => knot.Item), profile.Factors.Index().MaxBy(knot => knot.Item));
        return Invariant($"{Math.Sqrt(high.Item / low.Item):0.#} times as large near {place(profile.Knots[high.Index])} ")
            + $"as near {place(profile.Knots[low.Index])}";
    }
}
