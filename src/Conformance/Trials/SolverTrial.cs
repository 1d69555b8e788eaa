using GpIdent.Host;
using GpIdent.Numerics;

namespace GpIdent.Conformance;

internal sealed class SolverTrial(ISolver solver) : Trial
{
    private static readonly Scenario[] All =
    [
        new("groups of unequal widths", new(10, [1, 4, 7]), term => 1 + (term % 3), IsSliced: false),
        new("a system with a group of zeros", new(12, [2, 9], emptyTerm: 5), _ => 2, IsSliced: false),
        new("a system of two groups", new(2, [1]), _ => 1, IsSliced: false),
        new("a block-diagonal system", new(8, [0, 5]), _ => 1, IsSliced: true),
    ];

    private readonly Scenario[] scenarios = Array.FindAll(All, scenario => Accepts(solver, scenario.IsSliced));

    public override IReadOnlyList<string> Cases => [.. scenarios.Select(scenario => scenario.Name)];

    public override Setup Prepare(int scenario)
    {
        var (_, regression, width, isSliced) = scenarios[scenario];
        var alongTime = isSliced ? AxisFunctions.Slices(regression.Grid.Time.Count) : regression.Cosines(1, 1);
        Group[] groups = [.. regression.Terms.Select((term, index) => new Group(term, [regression.Cosines(0, width(index)), alongTime]))];
        var system = new ScaledSystem(regression.Assemble(groups, null), new RunContext { MaxThreads = 1 });
        return new Setup(() => RememberedEquations.NumbersOf(system), context =>
        {
            var found = solver.Solve(system, context);
            return new Answer(
                () => JudgeShapes(found, system.GroupCount),
                () => found.Any(candidate => candidate.Support.Order().SequenceEqual(regression.Planted))
                    ? null
                    : $"no candidate is the planted support [{string.Join(", ", regression.Planted)}]",
                () => [.. found.SelectMany(candidate => candidate.Support.Select(group => (double)group).Append(candidate.Residual))]);
        });
    }

    private static string? JudgeShapes(IReadOnlyList<Candidate>? found, int groupCount) => found switch
    {
        null => "it returned null",
        _ when Answers.CheckCandidates(found, groupCount) is { } breach => $"it returned {breach}",
        _ when found.Zip(found.Skip(1)).Any(pair => pair.First.Support.Count > pair.Second.Support.Count) =>
            "its candidates are not sparsest first",
        _ when found.Any(candidate => candidate.Residual > 1 + 1e-9) => "a residual is above 1, so it is no share of the squared response",
        _ => null,
    };

    private sealed record Scenario(string Name, PlantedRegression Regression, Func<int, int> Width, bool IsSliced);
}
