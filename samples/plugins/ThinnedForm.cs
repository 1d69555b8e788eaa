using GpIdent;

namespace SamplePlugins;

[Plugin(typeof(IForm), "thinned", Description = "A row for every seventh trusted grid point, held in memory.")]
public sealed class ThinnedForm : IForm, IPipelineCheck
{
    public IEnumerable<string> Check(PipelineTraits traits) => traits.IsSliced ? ["it has no rows by slice. Choose another basis."] : [];

    public IReadOnlyList<Regression> Build(FormInput input, RunContext context)
    {
        var grid = input.Trajectory.Grid;
        int[] points = [.. Enumerable.Range(0, grid.PointCount).Where(IsTrusted).Where((_, row) => row % 7 == 0)];
        var (whole, values) = (new double[grid.PointCount], new Dictionary<Factor, double[]>());
        foreach (var factor in input.Terms.SelectMany(term => term.Factors).Union(input.LeftSides))
        {
            context.Cancellation.ThrowIfCancellationRequested();
            input.Derivatives.Read(factor, new IndexRange(0, grid.Axes[0].Count), whole);
            values[factor] = Array.ConvertAll(points, point => whole[point]);
        }

        return [.. input.LeftSides.Select(leftSide => new Rows(grid, points, values, leftSide))];

        bool IsTrusted(int point) => Enumerable.Range(0, grid.Rank).All(axis =>
            input.Derivatives.Trusted(axis) is var range && Index(grid, point, axis) is var index
            && index >= range.Start && index < range.End);
    }

    private static int Index(Grid grid, int point, int axis) => point / grid.Stride(axis) % grid.Axes[axis].Count;

    private sealed class Rows(Grid grid, int[] points, Dictionary<Factor, double[]> values, Factor leftSide) : Regression
    {
        public override NormalEquations Assemble(IReadOnlyList<Group> groups, RowWeights? weights) =>
            new DenseNormalEquations([.. groups.Select(Columns)], values[leftSide], weights);

        // The term's values, times each product of one basis function per axis.
        private ReadOnlyMemory<double> Columns(Group group)
        {
            double[][] columns =
                [[.. points.Select((_, row) => group.Term.Factors.Aggregate(1.0, (product, factor) => product * values[factor][row]))]];
            foreach (var (axis, functions) in group.Functions.Index())
            {
                columns = [.. columns.SelectMany(_ => Enumerable.Range(0, functions.Size), (column, function) =>
                    column.Select((value, row) => value * functions[function][Index(grid, points[row], axis)]).ToArray())];
            }

            return columns.SelectMany(column => column).ToArray();
        }
    }
}
