using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using GpIdent;
using GpIdent.Numerics;
using Microsoft.Extensions.Logging;

namespace Sr3;

public sealed class Sr3Options
{
    [Description("The most terms in a candidate.")]
    [Range(1, 100)]
    public int MaxTerms { get; set; } = 10;

    [Description("How strongly the weights are drawn to their sparse copy.")]
    [Range(1e-9, 1e3)]
    public double Coupling { get; set; } = 0.01;
}

/// <summary>
/// Sparse relaxed regularised regression (Zheng, Askham, Brunton, Kutz and Aravkin, 2019). It minimises |y − Ax|² + κ|x − w|²
/// in turn over the weights x, and over their copy w, which may use only k groups.
/// </summary>
[Plugin(typeof(ISolver), "sr3", Description = "Sparse relaxed regularised regression, on groups.")]
public sealed partial class Sr3Solver(Sr3Options options, ILogger<Sr3Solver> log) : ISolver, IPipelineCheck
{
    private const int MostRounds = 100;

    public IEnumerable<string> Check(PipelineTraits traits) => traits.IsSliced ? ["it cannot solve slices. Choose another basis."] : [];

    public IReadOnlyList<Candidate> Solve(GroupedSystem system, RunContext context)
    {
        int[] groups = [.. Enumerable.Range(0, system.GroupCount)];
        int[] starts = [.. groups.Append(groups.Length).Select(group => groups.Take(group).Sum(system.Width))];
        double[] moments = [.. groups.SelectMany(group => system.Moment(group).ToArray())];
        system.Prepare(groups);
        var factor = Factor(system, starts);
        Factored(log, factor.Size);
        return context.Map(Math.Min(options.MaxTerms, groups.Length), index =>
        {
            var (sparse, round) = (new double[factor.Size], 0);
            int[] support = [];
            for (var change = 1.0; change > 1e-8 && round < MostRounds; round++)
            {
                context.Cancellation.ThrowIfCancellationRequested();
                var relaxed = factor.Solve([.. moments.Zip(sparse, (moment, weight) => moment + (options.Coupling * weight))]);
                double Energy(int group) => relaxed[starts[group]..starts[group + 1]].Sum(weight => weight * weight);
                support = [.. groups.OrderByDescending(Energy).Take(index + 1)];
                var next = new double[factor.Size];
                Array.ForEach(support, group => Array.Copy(relaxed, starts[group], next, starts[group], system.Width(group)));
                (change, sparse) = (next.Zip(sparse, (now, before) => (now - before) * (now - before)).Sum(), next);
            }

            var fit = system.Fit(support);
            return new Candidate(fit.Support, fit.Residual) { Iterations = round };
        });
    }

    [LoggerMessage(LogLevel.Debug, "Factored {Columns} columns, for all sizes and rounds.")]
    private static partial void Factored(ILogger log, int columns);

    /// <summary>AᵀA + κI. Only its lower triangle is read.</summary>
    private CholeskyFactor Factor(GroupedSystem system, int[] starts)
    {
        var size = starts[^1];
        var matrix = new double[size * size];
        for (var group = 0; group < system.GroupCount; group++)
        {
            for (var row = starts[group]; row < starts[group + 1]; row++)
            {
                for (var other = 0; other <= group; other++)
                {
                    var (width, target) = (system.Width(other), (row * size) + starts[other]);
                    system.Gram(group, other).Slice((row - starts[group]) * width, width).CopyTo(matrix.AsSpan(target));
                }

                matrix[(row * size) + row] += options.Coupling;
            }
        }

        return CholeskyFactor.Of(new MatrixView(matrix, size, size))
            ?? throw new InputException("solver.coupling is too small for these terms. Raise it.");
    }
}
