namespace GpIdent.Plugins.Forms.Strong;

/// <summary>The normal equations of some groups on a set of grid points, read from the sums that all models share.</summary>
internal sealed class StrongEquations : NormalEquations
{
    private const int BlocksPerTask = 32;

    /// <summary>Up to this many groups, all blocks are summed in the first pass if each pass must differentiate again.</summary>
    private const int MostGroupsAtOnce = 400;

    /// <summary>A residual below this share of the squares that cancel in it has lost too many digits to the Gram matrix.</summary>
    private const double LeastExactResidual = 1e-10;

    private readonly StrongRegression regression;
    private readonly RowSet rows;
    private readonly Group[] groups;
    private readonly double scale;
    private readonly int slicedAxis;

    // The response is treated as one more group, the last, with constant functions.
    private readonly string[] monomials;
    private readonly int[] kinds;
    private readonly List<IReadOnlyList<AxisFunctions>> functionsOfKind = [];
    private readonly BlockReader?[]?[] readers;
    private double[][]? moments;

    public StrongEquations(StrongRegression regression, RowSet rows, Group[] groups, double scale)
    {
        (this.regression, this.rows, this.groups, this.scale) = (regression, rows, groups, scale);
        slicedAxis = groups.Length == 0 ? -1 : ColumnLayout.SlicedAxis(groups[0].Functions);
        monomials = [.. groups.Select(group => rows.Factors.Spell(group.Term)), regression.Response];
        kinds = [.. groups.Select(group => KindOf(group.Functions)), KindOf(regression.Catalog.Constants)];
        readers = new BlockReader[functionsOfKind.Count][];
    }

    public override int GroupCount => groups.Length;

    public override long RowCount => rows.Count;

    public override double IndependentRows => Math.Max(rows.Count * regression.IndependentShare, Math.Min(rows.Count, 1));

    public override int SliceCount => slicedAxis < 0 ? 1 : rows.Layout.Grid.Axes[slicedAxis].Count;

    public override double Energy => Moments[^1][0];

    private double[][] Moments => moments ??= Grams(PairsWithResponse());

    public override int Width(int group) => groups[group].Width;

    public override double[] Moment(int group) => [.. Moments[group]];

    public override double[] Gram(int group, int other) => Grams([new(group, other)])[0];

    public override double[][] Grams(IReadOnlyList<GroupPair> pairs)
    {
        var tables = rows.Sums.Get(Requests(pairs), Likely, regression.Context);
        var blocks = new double[pairs.Count][];
        regression.Context.For((blocks.Length + BlocksPerTask - 1) / BlocksPerTask, task =>
        {
            for (var i = task * BlocksPerTask; i < Math.Min(blocks.Length, (task + 1) * BlocksPerTask); i++)
            {
                blocks[i] = Reader(pairs[i].Group, pairs[i].Other).Read(tables[i], scale * scale);
            }
        });
        return blocks;
    }

    public override int SliceOf(long row) => slicedAxis < 0 ? 0 : rows.Layout.Coordinate(rows.Points(slicedAxis)[row], slicedAxis);

    public override void ReadRows(long firstRow, IReadOnlyList<int> groups, Span<double> features, Span<double> response) =>
        new RowWriter(rows, [.. groups.Select(group => this.groups[group])], monomials[^1], scale)
            .Write(rows.Points(slicedAxis).AsSpan((int)firstRow, response.Length), features, response);

    public override NormalEquations Fold(int index, int count) => new StrongEquations(regression, rows.Fold(index, count), groups, scale);

    public override double[][] Correlate(IReadOnlyList<ReadOnlyMemory<double>> weights) => AgainstResidual(weights)[..^1];

    public override double SquaredResidual(IReadOnlyList<ReadOnlyMemory<double>> weights)
    {
        var used = Enumerable.Range(0, GroupCount).Where(group => weights[group].Span.ContainsAnyExcept(0)).ToList();
        GroupPair[] pairs = [.. used.SelectMany(group => used.Where(other => other >= group).Select(other => new GroupPair(group, other)))];
        var blocks = Grams(pairs);
        var (residual, squares) = (Energy - (2 * used.Sum(group => Vectors.Dot(Moments[group], weights[group].Span))), Energy);
        for (var i = 0; i < pairs.Length; i++)
        {
            var (group, other) = pairs[i];
            var (height, width, product) = (Width(group) / SliceCount, Width(other) / SliceCount, 0.0);
            for (var row = 0; row < height * SliceCount; row++)
            {
                product += weights[group].Span[row] * Vectors.Dot(
                    blocks[i].AsSpan(row * width, width), weights[other].Span[(row / height * width)..]);
            }

            (residual, squares) = group == other ? (residual + product, squares + product) : (residual + (2 * product), squares);
        }

        return residual >= LeastExactResidual * squares ? residual : AgainstResidual(weights)[^1][0];
    }

    /// <summary>The products of each group with the residual, and then the residual's square, from the data.</summary>
    private double[][] AgainstResidual(IReadOnlyList<ReadOnlyMemory<double>> weights)
    {
        var residual = Monomial.Residual.ToString();
        var model = new ModelResidual(rows, [.. groups.Select((group, i) => new FittedGroup(group, weights[i]))], monomials[^1]);
        SumRequest[] requests = [.. monomials.Select((monomial, group) =>
            new SumRequest(Reader(group, GroupCount).Weights, residual + (group < GroupCount ? monomial : residual)))];
        var tables = GridPass.Run(rows, requests, regression.Context, model.Write);
        return [.. requests.Select((request, group) => Reader(group, GroupCount).Read(tables[request], scale * scale))];
    }

    private GroupPair[] PairsWithResponse()
    {
        var pairs = new GroupPair[GroupCount + 1];
        for (var group = 0; group <= GroupCount; group++)
        {
            pairs[group] = new(group, GroupCount);
        }

        return pairs;
    }

    private SumRequest[] Likely()
    {
        if (rows.Factors.IsKept)
        {
            return [];
        }

        var pairs = new List<GroupPair>(PairsWithResponse());
        for (var group = 0; group < GroupCount && GroupCount <= MostGroupsAtOnce; group++)
        {
            for (var other = group; other < GroupCount; other++)
            {
                pairs.Add(new(group, other));
            }
        }

        return Requests(pairs);
    }

    private SumRequest[] Requests(IReadOnlyList<GroupPair> pairs)
    {
        var requests = new SumRequest[pairs.Count];
        for (var i = 0; i < requests.Length; i++)
        {
            var (group, other) = pairs[i];
            requests[i] = new(Reader(group, other).Weights, Monomial.Product(monomials[group], monomials[other]));
        }

        return requests;
    }

    private BlockReader Reader(int group, int other) => (readers[kinds[group]] ??= new BlockReader[readers.Length])[kinds[other]]
        ??= regression.Catalog.Reader(functionsOfKind[kinds[group]], functionsOfKind[kinds[other]]);

    /// <summary>Groups with the same functions are of one kind, and their blocks are read alike.</summary>
    private int KindOf(IReadOnlyList<AxisFunctions> functions)
    {
        var kind = functionsOfKind.FindIndex(known => known.SequenceEqual(functions));
        if (kind < 0)
        {
            functionsOfKind.Add(functions);
        }

        return kind < 0 ? functionsOfKind.Count - 1 : kind;
    }
}
