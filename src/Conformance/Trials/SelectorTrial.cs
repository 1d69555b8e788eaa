using GpIdent.Host;

namespace GpIdent.Conformance;

internal sealed class SelectorTrial(IModelSelector selector) : Trial
{
    private static readonly (string Name, PlantedRegression Regression, int[] Required)[] Scenarios =
    [
        ("a path through two planted terms", new(9, [2, 5]), []),
        ("a path with a required term", new(8, [1, 4]), [6]),
    ];

    public override IReadOnlyList<string> Cases => [.. Scenarios.Select(scenario => scenario.Name)];

    public override Setup Prepare(int scenario)
    {
        var (_, regression, required) = Scenarios[scenario];
        var problem = new PlantedProblem(regression, required.ToArray());
        return new Setup(Inputs, context =>
        {
            var selection = selector.Choose(problem, context);
            return new Answer(
                () => JudgeShapes(selection, problem),
                () => JudgeChoice(selection, [.. regression.Planted.Union(required).Order()]),
                () =>
                [
                    .. selection.Support,
                    .. selection.Scores.SelectMany(scored => scored.Support.Select(term => (double)term).Append(scored.Score)),
                    .. (selection.Fit ?? []).SelectMany(fitted => fitted.Weights.ToArray()),
                ]);
        });

        double[] Inputs() =>
            [.. RememberedEquations.NumbersOf(problem.System), .. problem.Candidates.SelectMany(candidate => candidate.Support),
                .. problem.Required];
    }

    private static string? JudgeShapes(Selection? selection, PlantedProblem problem) => selection switch
    {
        null => "it returned null",
        _ when Answers.CheckSelection(selection, problem.Terms, problem.Grid) is { } breach => $"it returned {breach}",
        _ when problem.Required.Except(selection.Support).Any() => "its choice lacks a required term",
        _ when !selection.Scores.Any(scored => scored.Support.Order().SequenceEqual(selection.Support.Order())) =>
            "its scores leave out the chosen model",
        _ => null,
    };

    // A selector that weighs no rival makes no claim that its terms are needed, so it only has to keep the planted ones.
    private static string? JudgeChoice(Selection selection, int[] planted) =>
        planted.Except(selection.Support).Any() || (selection.Scores.Count > 1 && selection.Support.Count > planted.Length)
            ? $"it chose [{string.Join(", ", selection.Support)}] in place of [{string.Join(", ", planted)}]"
            : null;
}
