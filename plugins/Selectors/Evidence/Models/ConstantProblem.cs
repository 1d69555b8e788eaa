namespace GpIdent.Plugins.Selectors;

/// <summary>A problem in which no coefficient may vary.</summary>
internal sealed class ConstantProblem(SelectionProblem free) : SelectionProblem
{
    private readonly AxisFunctions[] ones = [.. free.Grid.Axes.Select(axis => AxisFunctions.Constant(axis.Count))];

    public override Grid Grid => free.Grid;

    public override Factor LeftSide => free.LeftSide;

    public override IReadOnlyList<Term> Terms => free.Terms;

    public override IReadOnlyList<int> Required => free.Required;

    public override Regression Regression => free.Regression;

    public override GroupedSystem System => free.System;

    public override IReadOnlyList<Candidate> Candidates => free.Candidates;

    public override IReadOnlyList<int> Sizes(int term, int axis) => [1];

    public override AxisFunctions Functions(int axis, int size) => ones[axis];

    public override IReadOnlyList<Candidate> Solve(IReadOnlyList<Group> groups, RowWeights? weights) => free.Solve(groups, weights);
}
