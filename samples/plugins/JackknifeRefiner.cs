using GpIdent;
using GpIdent.Numerics;

namespace SamplePlugins;

[Plugin(typeof(IRefiner), "jackknife", Description = "Least squares, with errors from leaving out each block of rows in turn.")]
public sealed class JackknifeRefiner(IProgress<string> progress) : IRefiner, IPipelineCheck
{
    private const int Blocks = 10;

    public IEnumerable<string> Check(PipelineTraits traits) => traits.IsSliced ? ["it cannot refit slices. Choose another basis."] : [];

    public IReadOnlyList<FittedGroup> Refine(SelectionProblem problem, Selection selection, RunContext context)
    {
        progress.Report("leaving out blocks of rows");
        Group[] groups = [.. selection.Fit!.Select(fitted => fitted.Group)];
        var equations = problem.Regression.Assemble(groups, problem.Regression.Weigh(selection.Fit!));
        var blocks = context.Map(Blocks, block => Sums(equations.Fold(block, Blocks)));
        var (whole, partial) = (Solve(blocks), context.Map(Blocks, block => Solve([.. blocks.Where((_, other) => other != block)])));
        return [.. groups.Select((group, at) =>
        {
            var (first, width) = (groups.Take(at).Sum(earlier => earlier.Width), group.Width);
            double[] moves = [.. partial.SelectMany(fit => Enumerable.Range(first, width).Select(column => fit[column] - whole[column]))];
            var shifts = new MatrixView(moves, Blocks, width);
            var covariance = Array.ConvertAll(LinearAlgebra.Multiply(shifts.Transposed, shifts), sum => sum * (Blocks - 1) / Blocks);
            return new FittedGroup(group, whole.AsMemory(first, width)) { Covariance = covariance };
        })];
    }

    /// <summary>AᵀA and Aᵀy of all groups together.</summary>
    private static (double[] Gram, double[] Moments) Sums(NormalEquations rows)
    {
        var groups = Enumerable.Range(0, rows.GroupCount).ToArray();
        var gram = groups.SelectMany(group =>
        {
            var blocks = Array.ConvertAll(groups, other => rows.Gram(group, other));
            return Enumerable.Range(0, rows.Width(group))
                .SelectMany(row => groups.SelectMany(other => blocks[other].Skip(row * rows.Width(other)).Take(rows.Width(other))));
        });
        return ([.. gram], [.. groups.SelectMany(rows.Moment)]);
    }

    private static double[] Solve((double[] Gram, double[] Moments)[] blocks)
    {
        static double[] Total(IEnumerable<double[]> parts) =>
            parts.Aggregate((sum, part) => [.. sum.Zip(part, (one, other) => one + other)]);
        var (gram, moments) = (Total(blocks.Select(block => block.Gram)), Total(blocks.Select(block => block.Moments)));
        var matrix = new MatrixView(gram, moments.Length, moments.Length);
        return CholeskyFactor.Of(matrix)?.Solve(moments) ?? LinearAlgebra.LeastSquares(matrix, moments);
    }
}
