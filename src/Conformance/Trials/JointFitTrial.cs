using GpIdent.Host;
using GpIdent.Numerics;

namespace GpIdent.Conformance;

internal sealed class JointFitTrial(IJointFit joint) : Trial
{
    private const double Diffusivity = 0.1;
    private const double MostError = 0.05;

    private static readonly (string Name, int Positions, int Times)[] Scenarios = [("ten sensors", 10, 30), ("six frames", 30, 6)];

    public override IReadOnlyList<string> Cases => [.. Scenarios.Select(scenario => $"heat measured by {scenario.Name}")];

    public override Setup Prepare(int scenario)
    {
        var problem = new HeatProblem(Scenarios[scenario].Positions, Scenarios[scenario].Times);
        var field = problem.Observations.Fields[0];
        return new Setup(() => [.. field.Coordinates.Append(field.Values).SelectMany(numbers => numbers.ToArray())], context =>
        {
            var solution = joint.Fit(problem, context);
            var planted = JointAnswers.CheckLaws(solution.Laws, 1) is null
                ? solution.Laws.ToList().FindIndex(law => law.Equations[0].Terms is [{ Term.Order: 2 }]) : -1;
            var result = planted < 0 ? null : solution.Finish(planted, context);
            return new Answer(
                () => (JointAnswers.CheckLaws(solution.Laws, 1)
                    ?? (result is null ? null : JointAnswers.CheckResult(result, solution.Laws[planted], problem.Observations))) is { } breach
                    ? $"it returned {breach}" : null,
                () => Judge(result),
                () => [.. solution.Laws.Select(law => law.Deviance), .. result?.Equations[0].Terms[0].Coefficient.Values.ToArray() ?? []]);
        });
    }

    private static string? Judge(Identification? result) => result?.Equations[0].Terms[0].Coefficient.Values.ToArray().Average() switch
    {
        null => "none of its laws is u_xx alone",
        { } found when !(Math.Abs((found / Diffusivity) - 1) <= MostError) =>
            FormattableString.Invariant($"it found a diffusivity of {found:G3} in place of {Diffusivity}"),
        _ => null,
    };

    private sealed class HeatProblem : JointProblem
    {
        public HeatProblem(int positions, int times)
        {
            double[] x = [.. Enumerable.Range(0, positions).Select(i => 3.0 * i / positions)];
            double[] t = [.. Enumerable.Range(0, times).Select(i => 2.0 * i / times)];
            var random = new Random(1);
            double Heat(double place, double time) => (0.01 * (random.NextDouble() - 0.5))
                + Enumerable.Range(1, 3).Sum(k => Math.Exp(-Diffusivity * k * k * time) * Math.Sin((k * place) + k) / k);
            Observations = Observations.OnLattice([new("x", x), new("t", t)], [new("u", x.SelectMany(_ => t, Heat).ToArray())]);
        }

        public override Observations Observations { get; }

        public override IReadOnlyList<Factor> LeftSides { get; } = [new("u", "t")];

        public override IReadOnlyList<Term> Terms { get; } = [Term.Parse("u"), Term.Parse("u_xx")];

        public override IReadOnlyList<int> Required => [];

        public override int MostFunctions(int term, int axis) => 1;

        public override IReadOnlyList<Candidate> Solve(NormalEquations equations)
        {
            var system = new ScaledSystem(equations, new RunContext { MaxThreads = 1 });
            return [.. new int[][] { [0], [1], [0, 1] }.Select(support => new Candidate(support, system.Fit(support).Residual))];
        }
    }
}
