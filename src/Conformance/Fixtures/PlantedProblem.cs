using GpIdent.Numerics;

namespace GpIdent.Conformance;

/// <summary>A selector's view of a planted regression. Plain forward selection stands in for the solver.</summary>
internal sealed class PlantedProblem : SelectionProblem
{
    private const int LargestSize = 3;

    private readonly PlantedRegression regression;
    private readonly AxisFunctions[][] functions;

    public PlantedProblem(PlantedRegression regression, IReadOnlyList<int> required)
    {
        (this.regression, Required) = (regression, required);
        functions =
            [.. Enumerable.Range(0, Grid.Rank).Select(axis => Sizes(0, axis).Select(size => regression.Cosines(axis, size)).ToArray())];
        System = Scale([.. Terms.Select(term => new Group(term, [Functions(0, 1), Functions(1, 1)]))], null);
        Candidates = Grow(System);
    }

    public override Grid Grid => regression.Grid;

    public override Factor LeftSide { get; } = new("u", "t");

    public override IReadOnlyList<Term> Terms => regression.Terms;

    public override IReadOnlyList<int> Required { get; }

    public override GroupedSystem System { get; }

    public override IReadOnlyList<Candidate> Candidates { get; }

    public override Regression Regression => regression;

    public override IReadOnlyList<int> Sizes(int term, int axis) => [.. Enumerable.Range(1, LargestSize)];

    public override AxisFunctions Functions(int axis, int size) => functions[axis][size - 1];

    public override IReadOnlyList<Candidate> Solve(IReadOnlyList<Group> groups, RowWeights? weights) => Grow(Scale(groups, weights));

    private ScaledSystem Scale(IReadOnlyList<Group> groups, RowWeights? weights) =>
        new(regression.Assemble(groups, weights), new RunContext { MaxThreads = 1 });

    private List<Candidate> Grow(GroupedSystem system)
    {
        var fit = system.Fit(Required);
        List<Candidate> path = Required.Count > 0 ? [new Candidate(fit.Support.ToArray(), fit.Residual)] : [];
        while (fit.Support.Count < system.GroupCount)
        {
            var support = fit.Support;
            fit = Enumerable.Range(0, system.GroupCount).Except(support)
                .Select(group => system.Fit([.. support, group])).MinBy(next => next.Residual)!;
            path.Add(new Candidate(fit.Support.ToArray(), fit.Residual));
        }

        return path;
    }
}
