using GpIdent.Numerics;
using MathNet.Numerics.Distributions;

namespace GpIdent.Plugins.Tests.Rivals;

/// <summary>Correlated random groups of unequal widths and sizes, of which a few make the response.</summary>
internal sealed class PlantedRegression
{
    public static readonly int[] Truth = [1, 4, 6];

    public PlantedRegression(int seed, int slices, int rowsPerSlice, double noise, double correlation = 0.5)
    {
        (Slices, RowsPerSlice) = (slices, rowsPerSlice);
        var (random, rows) = (new Random(seed), slices * rowsPerSlice);
        double[] Draw(int count) => [.. Normal.Samples(random, 0, 1).Take(count)];
        var shared = Draw(rows);
        Groups = new double[9][];
        Response = [.. Draw(rows).Select(value => noise * value)];
        for (var group = 0; group < Groups.Length; group++)
        {
            var (width, unit) = (1 + (group % 3), Math.Pow(100, group - 4));
            Groups[group] =
                [.. Draw(width * rows).Select((value, i) => unit * ((correlation * shared[i % rows]) + ((1 - correlation) * value)))];
            for (var i = 0; Truth.Contains(group) && i < width * rows; i++)
            {
                Response[i % rows] += Groups[group][i] / unit * (1.5 + Math.Sin(i / rowsPerSlice));
            }
        }
    }

    public int Slices { get; }

    public int RowsPerSlice { get; }

    /// <summary>Each group's columns, one whole column after another.</summary>
    public double[][] Groups { get; }

    public double[] Response { get; }

    public DenseNormalEquations Equations() =>
        new([.. Groups.Select(group => (ReadOnlyMemory<double>)group)], Response, null, [.. Enumerable.Repeat(RowsPerSlice, Slices)]);

    public ScaledSystem System() => new(Equations(), new RunContext());
}

/// <summary>A system with given candidates: all that the classical selectors look at.</summary>
internal sealed class GivenCandidates(GroupedSystem system, params int[][] supports) : SelectionProblem
{
    public override GroupedSystem System => system;

    public override IReadOnlyList<Candidate> Candidates =>
        [.. supports.Select(support => new Candidate(support, system.Fit(support).Residual))];

    public override IReadOnlyList<int> Required => [];

    public override Factor LeftSide => new("u", "t");

    public override Grid Grid => throw new NotSupportedException();

    public override IReadOnlyList<Term> Terms => throw new NotSupportedException();

    public override Regression Regression => throw new NotSupportedException();

    public override IReadOnlyList<int> Sizes(int term, int axis) => throw new NotSupportedException();

    public override AxisFunctions Functions(int axis, int size) => throw new NotSupportedException();

    public override IReadOnlyList<Candidate> Solve(IReadOnlyList<Group> groups, RowWeights? weights) => throw new NotSupportedException();
}
