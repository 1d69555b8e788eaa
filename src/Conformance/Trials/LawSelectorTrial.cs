using GpIdent.Host;

namespace GpIdent.Conformance;

internal sealed class LawSelectorTrial(ILawSelector selector) : Trial
{
    private const double Signal = 1e7;
    private const int Planted = 1;

    // What the laws of one, two and three terms leave as a pattern. The third term gains next to nothing.
    private static readonly (string Name, double[] Patterns)[] Scenarios =
        [("a ladder that reaches the noise", [0.3, 0, 0]), ("a ladder that leaves a pattern", [0.3, 0.02, 0.0199])];

    private static readonly string[] Terms = ["u_xx", "u_x", "u_xxx"];

    public override IReadOnlyList<string> Cases => [.. Scenarios.Select(scenario => scenario.Name)];

    public override Setup Prepare(int scenario)
    {
        FittedLaw[] laws = [.. Scenarios[scenario].Patterns.Select((pattern, last) => new FittedLaw(
            [new([.. Terms[..(last + 1)].Select(term => new RungTerm(Term.Parse(term), 1, false))], double.Hypot(pattern, 0.01))],
            Signal * pattern * pattern,
            pattern,
            Signal))];
        return new Setup(() => [.. laws.Select(law => law.Deviance)], context =>
        {
            var scores = selector.Score(laws, context);
            return new Answer(
                () => JointAnswers.CheckScores(scores, laws.Length) is { } breach ? $"it returned {breach}" : null,
                () => scores.Index().MinBy(score => score.Item).Index is var lead and not Planted
                    ? $"it led with the law of {lead + 1} terms in place of {Planted + 1}" : null,
                () => [.. scores]);
        });
    }
}
