using GpIdent.Plugins.Bases;
using GpIdent.Plugins.Forms.Strong;

namespace GpIdent.Plugins.Tests;

/// <summary>Random derivatives and groups on a random grid, with their feature matrix written out point by point.</summary>
internal sealed class StrongCase
{
    private static readonly Term[] Terms = [.. new[] { "1", "u", "u_x", "u*u_x", "u^2", "v*u_x^2", "u^3*v" }.Select(Term.Parse)];
    private static readonly Factor[] LeftSides = [new("u", "t"), new("v", "t")];

    private readonly Dictionary<Factor, double[]> values;
    private readonly int margin;
    private readonly int[] filled;

    public StrongCase(Random random, int rank, int sliced, int[]? shape = null)
    {
        shape ??= [.. Enumerable.Range(0, rank).Select(
            axis => rank == 2 ? random.Next(9, axis == 0 ? 40 : 120) : random.Next(7, axis == rank - 2 ? 22 : 9))];
        var names = "xyz"[..(rank - 1)] + "t";
        Grid = new Grid(shape.Select(
            (count, axis) => new Axis($"{names[axis]}", 0, 1, count, random.Next(2) == 0 ? Boundary.Open : Boundary.Periodic)));
        values = Terms.SelectMany(term => term.Factors).Union(LeftSides).ToDictionary(
            factor => factor, _ => random.Uniform(Grid.PointCount));
        (Sliced, margin) = (sliced, random.Next(3));
        filled = random.Next(2) == 0 ? [] : [.. Enumerable.Range(0, Grid.PointCount).Where(_ => random.Next(10) == 0)];
        var choices = Grid.Axes.Select((axis, at) =>
            at == sliced ? [AxisFunctions.Slices(axis.Count)] : Choices(random, axis, rank == 2 ? 7 : 3)).ToArray();
        Groups = [.. Terms.Append(Terms[2]).Select(
            term => new Group(term, [.. choices.Select(along => along[random.Next(along.Length)])]))];
    }

    public Grid Grid { get; }

    public int Sliced { get; }

    public Group[] Groups { get; }

    public int Reads { get; private set; }

    public IReadOnlyList<Regression> Build(int cacheMegabytes = 128, int threads = 1)
    {
        var trajectory = new Trajectory(Grid, new Field("u", values[new("u")]), new Field("v", values[new("v")]) { Filled = filled });
        var input = new FormInput(trajectory, new Counted(this), LeftSides, Terms);
        return new StrongForm(new() { CacheMegabytes = cacheMegabytes }).Build(input, new RunContext { MaxThreads = threads });
    }

    public DenseNormalEquations Plain(int equation, RowWeights? weights)
    {
        var (trusted, holes) = (new StoredDerivatives(Grid, values, margin), filled.ToHashSet());
        int At(int point, int axis) => point / Grid.Stride(axis) % Grid.Axes[axis].Count;
        var rows = Enumerable.Range(0, Grid.PointCount)
            .Where(point => !holes.Contains(point)
                && Enumerable.Range(0, Grid.Rank).All(
                    axis => At(point, axis) >= trusted.Trusted(axis).Start && At(point, axis) < trusted.Trusted(axis).End))
            .OrderBy(point => Sliced < 0 ? 0 : At(point, Sliced))
            .ToArray();
        ReadOnlyMemory<double> Columns(Group group)
        {
            double[][] columns =
                [[.. rows.Select(point => group.Term.Factors.Aggregate(1.0, (product, factor) => product * values[factor][point]))]];
            foreach (var axis in Enumerable.Range(0, Grid.Rank).Where(axis => axis != Sliced))
            {
                columns = [.. columns.SelectMany(column => Enumerable.Range(0, group.Functions[axis].Size).Select(function =>
                    column.Select((value, row) => value * group.Functions[axis][function][At(rows[row], axis)]).ToArray()))];
            }

            return columns.SelectMany(column => column).ToArray();
        }

        int[]? slices = Sliced < 0
            ? null
            : [.. Enumerable.Range(0, Grid.Axes[Sliced].Count).Select(slice => rows.Count(point => At(point, Sliced) == slice))];
        return new([.. Groups.Select(Columns)], rows.Select(point => values[LeftSides[equation]][point]).ToArray(), weights, slices);
    }

    private static AxisFunctions[] Choices(Random random, Axis axis, int most)
    {
        var dense = new AxisFunctions(4, random.Uniform(4 * axis.Count));
        AxisFunctions Splines(int degree) => new BSplineBasis(new() { Degree = degree }).Sample(axis, random.Next(2, most + 1));
        return [AxisFunctions.Constant(axis.Count), Splines(1), Splines(2), Splines(3), dense.Subset(0, 2), dense.Subset(1, 3)];
    }

    private sealed class Counted(StrongCase owner) : Derivatives
    {
        private readonly StoredDerivatives stored = new(owner.Grid, owner.values, owner.margin);

        public override IndexRange Trusted(int axis) => stored.Trusted(axis);

        public override void Read(Factor factor, IndexRange slab, Span<double> destination)
        {
            owner.Reads++;
            stored.Read(factor, slab, destination);
        }
    }
}
