using GpIdent.Host;
using GpIdent.Numerics;

namespace GpIdent.Conformance;

internal sealed class RefinerTrial(IRefiner refiner) : Trial
{
    private const double Tolerance = 0.01;

    // The second support is out of order, as a selector may give it.
    private static readonly (string Name, PlantedRegression Regression, int Size)[] Scenarios =
    [
        ("two planted terms, fitted as constants", new(9, [2, 5]), 1),
        ("two planted terms, fitted with room to vary", new(8, [4, 1]), 3),
    ];

    public override IReadOnlyList<string> Cases => [.. Scenarios.Select(scenario => scenario.Name)];

    public override Setup Prepare(int scenario)
    {
        var (_, regression, size) = Scenarios[scenario];
        var problem = new PlantedProblem(regression, []);
        Group[] groups = [.. regression.Planted.Select(term => new Group(problem.Terms[term], [problem.Functions(0, size), problem.Functions(1, 1)]))];
        var given = FinalFit.Solve(regression, groups, new RunContext { MaxThreads = 1 });
        var selection = new Selection([.. regression.Planted], [new([.. regression.Planted], 0, 0)]) { Fit = given };
        return new Setup(() => [.. selection.Support, .. given.SelectMany(part => part.Weights.ToArray())], context =>
        {
            var fit = refiner.Refine(problem, selection, context);
            return new Answer(
                () => fit is null ? "it returned null"
                    : Answers.CheckFit(fit, [.. groups.Select(group => group.Term)], problem.Grid) is { } breach ? $"it returned {breach}" : null,
                () => fit.Zip(regression.Planted, JudgeCoefficient).FirstOrDefault(fault => fault is not null),
                () => [.. fit.SelectMany(part => part.Weights.ToArray().Concat(part.Covariance.ToArray()))]);
        });
    }

    private static string? JudgeCoefficient(FittedGroup fitted, int term) =>
        CoefficientSurface.Of(fitted).Values.ToArray().All(value => Math.Abs(value - PlantedRegression.CoefficientOf(term)) < Tolerance)
            ? null
            : FormattableString.Invariant($"the coefficient of {fitted.Group.Term} is not {PlantedRegression.CoefficientOf(term)}");
}
