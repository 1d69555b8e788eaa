using GpIdent.Numerics;
using GpIdent.Plugins.Solvers;
using MathNet.Numerics.LinearAlgebra;

namespace GpIdent.Plugins.Tests.Rivals;

internal sealed class PathSolverTests
{
    private static readonly Dictionary<string, ISolver> Solvers = new()
    {
        ["sgtr"] = new SgtrSolver(new()),
        ["rsgtr"] = new RsgtrSolver(new()),
        ["glasso"] = new GlassoSolver(new()),
    };

    [Test]
    public void A_path_holds_the_planted_support_and_true_residuals([Values("sgtr", "glasso")] string solver, [Values(1, 2, 13)] int slices)
    {
        var system = new PlantedRegression(seed: slices, slices, rowsPerSlice: 120, noise: 0.05, correlation: 0.3).System();

        var candidates = Solvers[solver].Solve(system, new RunContext());

        Assert.That(candidates.Select(candidate => candidate.Support), Has.Some.EqualTo(PlantedRegression.Truth));
        Assert.That(candidates.Select(candidate => candidate.Support.Count), Is.Ordered);
        Assert.That(
            candidates.Select(candidate => candidate.Residual),
            Is.EqualTo(candidates.Select(candidate => system.Fit(candidate.Support).Residual)).Within(1e-9));
    }

    [Test]
    public void Repeated_and_empty_columns_and_empty_slices_break_nothing(
        [Values("sgtr", "rsgtr", "glasso")] string solver, [Values] bool sliced)
    {
        double[] wave = [.. Enumerable.Range(0, 200).Select(row => Math.Sin(row * 0.3))];
        double[] other = [.. Enumerable.Range(0, 200).Select(row => Math.Cos(row * 0.71))];
        var equations = new DenseNormalEquations([new double[200], wave, wave, other], wave, null, sliced ? [0, 90, 0, 110, 0] : null);

        var candidates = Solvers[solver].Solve(new ScaledSystem(equations, new RunContext()), new RunContext());

        Assert.That(candidates[0].Residual, Is.LessThan(1e-9));
        Assert.That(candidates[0].Support, Is.SubsetOf(new[] { 1, 2 }));
    }

    [Test]
    public void The_thread_count_does_not_change_a_path([Values("sgtr", "glasso")] string solver)
    {
        var system = new PlantedRegression(seed: 5, slices: 300, rowsPerSlice: 30, noise: 0.3).System();
        double[] Residuals(int threads) =>
            [.. Solvers[solver].Solve(system, new RunContext { MaxThreads = threads }).Select(found => found.Residual)];

        Assert.That(Residuals(4), Is.EqualTo(Residuals(1)));
    }

    [Test]
    public void Ridge_fits_equal_a_direct_solve_in_each_slice([Values(1, 3, 8, 11)] int slices)
    {
        var planted = new PlantedRegression(seed: 7, slices, rowsPerSlice: 25, noise: 1);
        var system = new PathSystem(planted.Equations(), ColumnScaling.Whole, new RunContext());
        int[] support = [0, 2, 4, 8];

        var weights = system.Ridge(support, system.Moments(Response.Of(planted.Equations(), new RunContext()), _ => 1), 0.01);

        for (var slice = 0; slice < slices; slice++)
        {
            var (matrix, response) = Slice(planted, support, slice);
            var shifted = matrix.TransposeThisAndMultiply(matrix) + (0.01 * Matrix<double>.Build.DenseIdentity(matrix.ColumnCount));
            var expected = shifted.Solve(matrix.TransposeThisAndMultiply(response));
            Assert.That(expected.Select((_, column) => weights[(column * system.Gram.Stride) + slice]), Is.EqualTo(expected.ToArray())
                .Within(1e-8));
        }
    }

    [Test]
    public void The_group_lasso_meets_its_optimality_conditions([Values(1, 6)] int slices, [Values(0.3, 0.97)] double correlation)
    {
        var planted = new PlantedRegression(seed: 3, slices, rowsPerSlice: 40, noise: 0.2, correlation);
        var system = new PathSystem(planted.Equations(), ColumnScaling.Whole, new RunContext());
        var lasso = new GroupLasso(system, system.Moments(Response.Of(planted.Equations(), new RunContext()), _ => 1), new RunContext());
        Assert.That(lasso.Solve(lasso.EmptyingPenalty * 1.0001, 1e-7).Support, Is.Empty);

        foreach (var share in new[] { 0.999, 0.5, 0.1, 1e-2, 1e-3, 1e-4 })
        {
            var penalty = share * lasso.EmptyingPenalty;
            var solution = lasso.Solve(penalty, 1e-7);
            Assert.That(solution.Support, Is.Not.Empty);

            // From the rows alone: Aᵀr is λ·x/‖x‖ for a group in the model, and no longer than λ for any other.
            Vector<double> WeightsIn(int slice) => Vector<double>.Build.Dense(
                solution.Weights.Length / system.Gram.Stride, column => solution.Weights[(column * system.Gram.Stride) + slice]);
            var residuals = Enumerable.Range(0, slices)
                .Select(slice => Slice(planted, solution.Support, slice) is var (matrix, response)
                    ? response - (matrix * WeightsIn(slice))
                    : null!)
                .ToArray();
            for (int group = 0, first = 0; group < planted.Groups.Length; group++)
            {
                var pull = Vector<double>.Build.DenseOfEnumerable(
                    residuals.SelectMany((residual, slice) => Slice(planted, [group], slice).Matrix.TransposeThisAndMultiply(residual)));
                if (!solution.Support.Contains(group))
                {
                    Assert.That(pull.L2Norm(), Is.LessThanOrEqualTo(penalty * (1 + 1e-6)));
                    continue;
                }

                var own = Vector<double>.Build.DenseOfEnumerable(
                    Enumerable.Range(0, slices).SelectMany(slice => WeightsIn(slice).SubVector(first, system.Width(group))));
                Assert.That((pull - (penalty * own.Normalize(2))).L2Norm(), Is.LessThan(1e-5 * penalty), $"group {group} at {share}");
                first += system.Width(group);
            }
        }
    }

    /// <summary>One slice's rows, with each column of unit length over all slices.</summary>
    private static (Matrix<double> Matrix, Vector<double> Response) Slice(PlantedRegression planted, int[] support, int slice)
    {
        var columns = support.SelectMany(group => planted.Groups[group].Chunk(planted.Response.Length))
            .Select(column =>
                Vector<double>.Build.Dense(column).Normalize(2).SubVector(slice * planted.RowsPerSlice, planted.RowsPerSlice));
        return (
            Matrix<double>.Build.DenseOfColumnVectors(columns),
            Vector<double>.Build.Dense(planted.Response).SubVector(slice * planted.RowsPerSlice, planted.RowsPerSlice));
    }
}
