using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace GpIdent.Plugins.Solvers;

internal class SgtrOptions
{
    [Description("The ridge penalty, on columns of unit length.")]
    [Range(0.0, 1e6)]
    public double Ridge { get; set; } = 1e-5;

    [Description("Where each column has unit length: in each slice, or over the whole grid, where the ridge weighs more.")]
    public ColumnScaling Scaling { get; set; } = ColumnScaling.Slice;

    [Description("How many thresholds to try, log-spaced over the group norms of the ridge fit.")]
    [Range(2, 10_000)]
    public int Thresholds { get; set; } = 50;

    [Description("How often, at most, to drop groups and refit under each threshold.")]
    [Range(1, 1000)]
    public int Rounds { get; set; } = 5;
}

/// <summary>Rudy, Alla, Brunton and Kutz (2019).</summary>
[Plugin(typeof(ISolver), "sgtr", Description = "Sequential grouped threshold ridge regression.")]
internal sealed class SgtrSolver(SgtrOptions options) : ISolver
{
    public IReadOnlyList<Candidate> Solve(GroupedSystem system, RunContext context) =>
        Solve(new PathSystem(system.Unscaled, options.Scaling, context), Response.Of(system.Unscaled, context), context);

    public IReadOnlyList<Candidate> Solve(PathSystem system, Response response, RunContext context)
    {
        context.Progress?.Report("thresholding groups");
        var moments = system.Moments(response, response.BalancedFactor);

        // Neighbouring thresholds pass through the same supports.
        var known = new Dictionary<string, double[]>();
        double[] NormsOf(int[] support)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            var key = string.Join(',', support);
            return known.TryGetValue(key, out var norms) ? norms : known[key] = GroupNorms(system, support, moments);
        }

        int[] everything = [.. Enumerable.Range(0, system.GroupCount)];
        var range = NormsOf(everything).Where(norm => norm > 0).ToArray();
        if (range.Length == 0)
        {
            return [];
        }

        var (lowest, highest) = (range.Min(), range.Max());
        var path = new List<PathStep>();
        for (var step = 0; step < options.Thresholds; step++)
        {
            var threshold = Math.Min(highest, lowest * Math.Pow(highest / lowest, step / (options.Thresholds - 1.0)));
            var (support, rounds) = (everything, 0);
            for (var before = -1; rounds < options.Rounds && support.Length != before && support.Length > 0; rounds++)
            {
                var norms = NormsOf(support);
                (before, support) = (support.Length, [.. support.Where((_, position) => norms[position] >= threshold)]);
            }

            path.Add(new PathStep(support, rounds));
        }

        // Where every term is true, or the thresholds all end empty, the ends of the path are still on offer.
        var strongest = Array.IndexOf(NormsOf(everything), highest);
        path.Add(new PathStep([strongest], 0));
        path.Add(new PathStep([.. everything.Where(group => NormsOf(everything)[group] > 0)], 0));
        context.Progress?.Report("fitting each support");
        return system.Candidates(path, response);
    }

    private double[] GroupNorms(PathSystem system, int[] support, double[] moments)
    {
        var weights = system.Ridge(support, moments, options.Ridge);
        var norms = new double[support.Length];
        for (int position = 0, start = 0; position < support.Length; start += system.Length(support[position++]))
        {
            var part = weights.AsSpan(start, system.Length(support[position]));
            norms[position] = Math.Sqrt(Vectors.Dot(part, part));
        }

        return norms;
    }
}
