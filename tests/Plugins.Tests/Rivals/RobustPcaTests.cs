using GpIdent.Numerics;
using GpIdent.Plugins.Solvers;
using MathNet.Numerics.LinearAlgebra;

namespace GpIdent.Plugins.Tests.Rivals;

internal sealed class RobustPcaTests
{
    [TestCase(60, 90)]
    [TestCase(90, 60)]
    public void A_planted_sparse_matrix_is_told_from_a_low_rank_one(int rows, int columns)
    {
        var lowRank = (Matrix<double>.Build.Random(rows, 3, seed: 1) * Matrix<double>.Build.Random(3, columns, seed: 2)).ToRowMajorArray();
        var spikes = Spikes(lowRank.Length, height: 20);

        var found = RobustPca.SparsePart([.. lowRank.Zip(spikes, (a, b) => a + b)], rows, columns, 1 / Math.Sqrt(90), new RunContext());

        Assert.That(found, Is.EqualTo(spikes).Within(1e-2));
    }

    [Test]
    public void Rsgtr_fits_through_spikes_that_swamp_sgtr([Values] bool sliced)
    {
        const int Lines = 48, Points = 70;
        double[] Column(int k) =>
            [.. Enumerable.Range(0, Lines * Points)
                .Select(row => Math.Sin(((k + 1) * 0.11 * (row % Points)) + (0.05 * (k + 1) * (row / Points)) + k))];
        double[][] columns = [.. Enumerable.Range(0, 6).Select(Column)];
        double[] response =
            [.. Spikes(Lines * Points, height: 30).Select((spike, row) => spike + columns[1][row] - (0.4 * columns[4][row]))];
        var equations = new DenseNormalEquations(
            [.. columns.Select(column => (ReadOnlyMemory<double>)column)], response, null, sliced
                ? [.. Enumerable.Repeat(Points, Lines)]
                : null);
        var system = new ScaledSystem(equations, new RunContext());

        var robust = new RsgtrSolver(new()).Solve(system, new RunContext()).First(candidate => candidate.Residual < 1e-3);

        Assert.That(robust.Support, Is.EqualTo(new[] { 1, 4 }));
        Assert.That(new SgtrSolver(new()).Solve(system, new RunContext()).Min(candidate => candidate.Residual), Is.GreaterThan(0.5));
    }

    [Test]
    public void Rsgtr_keeps_a_response_whose_signal_is_sparse()
    {
        var peaks = Spikes(40 * 40, height: 10);
        double[] wave = [.. peaks.Select((_, row) => Math.Sin(row % 40))];
        double[] response = [.. peaks.Select((peak, row) => peak + wave[row] + (0.01 * Math.Cos(row % 40 * 2.3)))];
        var system = new ScaledSystem(new DenseNormalEquations([peaks, wave], response), new RunContext());

        var sparsest = new RsgtrSolver(new()).Solve(system, new RunContext())[0];

        Assert.That(sparsest.Support, Is.EqualTo(new[] { 0 }));
    }

    private static double[] Spikes(int count, double height)
    {
        var random = new Random(4);
        return [.. Enumerable.Range(0, count).Select(_ => random.NextDouble() < 0.04 ? height * ((2 * random.NextDouble()) - 1) : 0)];
    }
}
