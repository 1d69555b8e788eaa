namespace GpIdent.Plugins.Selectors;

/// <summary>An equation's dictionary followed by the form's terms from outside it, all with constant coefficients.</summary>
internal sealed class WiderProblem(SelectionProblem narrow, WiderRegression wider) : SelectionProblem
{
    public override Grid Grid => narrow.Grid;

    public override Factor LeftSide => narrow.LeftSide;

    public override IReadOnlyList<Term> Terms { get; } = [.. narrow.Terms, .. wider.Terms];

    public override IReadOnlyList<int> Required => narrow.Required;

    public override Regression Regression => wider.Regression;

    // The further terms follow the dictionary, so its indices hold.
    public override GroupedSystem System => narrow.System;

    public override IReadOnlyList<Candidate> Candidates => narrow.Candidates;

    public override IReadOnlyList<int> Sizes(int term, int axis) => [1];

    public override AxisFunctions Functions(int axis, int size) => AxisFunctions.Constant(Grid.Axes[axis].Count);

    public override IReadOnlyList<Candidate> Solve(IReadOnlyList<Group> groups, RowWeights? weights) => narrow.Solve(groups, weights);
}
