using GpIdent.Numerics;
using static System.FormattableString;

namespace GpIdent.Host;

/// <summary>The values that one recording gives to terms, for telling whether a term is defined on them.</summary>
/// <param name="valuesOf">Gives a field's measured values.</param>
/// <param name="grid">Their grid, if they fill one.</param>
/// <param name="derivatives">Their derivatives on it.</param>
internal sealed class TermRange(Func<string, ReadOnlyMemory<double>> valuesOf, Grid? grid = null, Derivatives? derivatives = null)
{
    private const int Steps = 256;

    private readonly Dictionary<string, (double Low, double High)> ranges = [];

    /// <summary>The error for a term that cannot be used.</summary>
    public static InputException Undefined(Term term, string where) => new(
        $"dictionary: {term} is undefined on these data, {where}. Remove the term, or leave those values out with --crop or --missing.");

    /// <summary>The largest magnitude of a field.</summary>
    public double SizeOf(string field) => Math.Max(-RangeOf(field).Low, RangeOf(field).High);

    /// <summary>Says where a term is undefined or has a pole, or gives null.</summary>
    public string? FaultOf(Term term)
    {
        if (term.Expand() is not null)
        {
            return null;
        }

        var domain = new TermDomain(term);
        IEnumerable<string> names = [.. domain.Evaluator.Factors.Select(factor => $"{factor}"), .. domain.Evaluator.Coordinates];
        return Samples(domain.Evaluator).Select(inputs => domain.FirstFault(inputs) is var point and >= 0
            ? "where " + string.Join(" and ", names.Zip(inputs, (name, values) => Invariant($"{name} = {values[point]:G3}")))
            : null).FirstOrDefault(fault => fault is not null);
    }

    private IEnumerable<double[][]> Samples(TermEvaluator evaluator)
    {
        // A continuous field takes every value between its extremes, so a function of one field needs no pass over the data.
        if (evaluator is { Factors: [{ Order: 0 } only], Coordinates: [] })
        {
            var (low, high) = RangeOf(only.Field);
            return [[[.. Enumerable.Range(0, Steps + 1).Select(step => double.Lerp(low, high, (double)step / Steps))]]];
        }

        if (grid is null)
        {
            return evaluator.Coordinates.Count == 0 && evaluator.Factors.All(factor => factor.Order == 0)
                && evaluator.Factors.DistinctBy(factor => valuesOf(factor.Field).Length).Count() == 1
                ? [[.. evaluator.Factors.Select(factor => valuesOf(factor.Field).ToArray())]] : [];
        }

        return Enumerable.Range(0, grid.Axes[0].Count).Chunk(Math.Max(1, (1 << 17) / grid.Stride(0)))
            .Select(planes => TermSlabs.Inputs(evaluator, grid, new(planes[0], planes.Length), Read));
    }

    private void Read(Factor factor, IndexRange slab, Span<double> destination)
    {
        if (factor.Order == 0)
        {
            valuesOf(factor.Field).Span.Slice(slab.Start * grid!.Stride(0), destination.Length).CopyTo(destination);
        }
        else
        {
            derivatives!.Read(factor, slab, destination);
        }
    }

    private (double Low, double High) RangeOf(string field)
    {
        if (!ranges.TryGetValue(field, out var range))
        {
            range = (double.MaxValue, double.MinValue);
            foreach (var value in valuesOf(field).Span)
            {
                range = (Math.Min(range.Low, value), Math.Max(range.High, value));
            }

            ranges[field] = range;
        }

        return range;
    }
}
