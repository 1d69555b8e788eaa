namespace GpIdent.Plugins.Forms;

/// <summary>
/// Gathers a line of the grid onto a few nodes, so that its sum against any test function times a smooth function
/// becomes a sum over the nodes. Each feature then crosses the grid once, whichever bases are tried on it later.
/// </summary>
/// <remarks>The gathering is the transpose of interpolation from the nodes: trigonometric if periodic, else local polynomials.</remarks>
internal sealed class CoarseQuadrature
{
    private const int StencilNodes = 10;
    private const int NodesPerBand = 16;
    private const double NodesPerHalfWave = 2.2;

    private readonly TestFunctions tests;
    private readonly Band[] bands;

    /// <param name="tests">The axis' test functions.</param>
    /// <param name="halfWaves">The most half waves along the axis in any function to be summed against.</param>
    public CoarseQuadrature(TestFunctions tests, int halfWaves)
    {
        this.tests = tests;
        var stride = (int)(tests.Steps / (NodesPerHalfWave * halfWaves));
        if (tests.IsPeriodic && halfWaves + 1 < tests.Steps)
        {
            var count = halfWaves | 1;
            Positions = [.. Enumerable.Range(0, count).Select(node => (double)node * tests.Steps / count)];
            bands = [new(0, 0, AxisMatrix.FromRows([.. Positions.Select(position => Dirichlet(position, count))]))];
        }
        else if (!tests.IsPeriodic && stride > 1)
        {
            Positions = GradedNodes(tests.Trusted, stride);
            bands = LagrangeBands();
        }
        else
        {
            Positions = [.. Enumerable.Range(0, tests.Axis.Count).Select(point => (double)point)];
            bands = [];
        }
    }

    /// <summary>Where the nodes are, in steps from the axis' start.</summary>
    public double[] Positions { get; }

    /// <summary>Whether the nodes are the grid's own points, so that there is nothing to gather.</summary>
    public bool IsIdentity => bands.Length == 0;

    /// <summary>The first test functions at the nodes, ready to be summed against gathered values.</summary>
    public double[][] Tests(int count)
    {
        var rows = tests.At(count, Positions);
        foreach (var row in IsIdentity ? rows : [])
        {
            Vectors.Multiply(row, tests.Weights, row);
        }

        return rows;
    }

    /// <summary>A function of the grid's points at the nodes.</summary>
    public double[] Sample(ReadOnlySpan<double> function)
    {
        var values = new double[Positions.Length];
        for (var node = 0; node < values.Length; node++)
        {
            values[node] = tests.IsPeriodic && !IsIdentity
                ? Vectors.Dot(bands[0].Weights[node], function) * values.Length / tests.Steps
                : function[(int)Positions[node]];
        }

        return values;
    }

    /// <summary>Adds to the nodes what some points give them, in an array of shape (outer, points, inner).</summary>
    public void Gather(ReadOnlySpan<double> source, int outer, IndexRange points, int inner, Span<double> nodes)
    {
        if (IsIdentity)
        {
            for (var block = 0; block < outer; block++)
            {
                Vectors.AddScaled(source.Slice(block * points.Count * inner, points.Count * inner),
                    1, nodes[(((block * Positions.Length) + points.Start) * inner)..]);
            }
        }

        foreach (var (firstNode, firstPoint, weights) in bands)
        {
            var first = Math.Max(points.Start, firstPoint);
            var count = Math.Min(points.End, firstPoint + weights.Columns) - first;
            if (count <= 0)
            {
                continue;
            }

            var matrix = new MatrixView(weights.Values.Span[(first - firstPoint)..], weights.Rows, count, weights.Columns);
            if (inner == 1)
            {
                MatrixProduct.Add(new(source[(first - points.Start)..], outer, count, points.Count),
                    matrix.Transposed, nodes[firstNode..], Positions.Length);
                continue;
            }

            for (var block = 0; block < outer; block++)
            {
                var lines = new MatrixView(source[(((block * points.Count) + first - points.Start) * inner)..], count, inner);
                MatrixProduct.Add(matrix, lines, nodes[(((block * Positions.Length) + firstNode) * inner)..], inner);
            }
        }
    }

    // Nodes crowd toward the ends, where interpolation is one-sided.
    private static double[] GradedNodes(IndexRange range, int stride)
    {
        var ends = new List<int> { 0 };
        for (var step = 1; step <= 4; step++)
        {
            ends.Add(ends[^1] + Math.Max(1, stride * step / 5));
        }

        var middle = range.Count - 1 - (2 * ends[^1]);
        var cells = (middle + stride - 1) / stride;
        return [.. ends.Concat(ends.Select(end => range.Count - 1 - end))
            .Concat(Enumerable.Range(1, cells - 1).Select(cell => ends[^1] + (int)((long)cell * middle / cells)))
            .Distinct().Order().Select(node => (double)(range.Start + node))];
    }

    private double[] Dirichlet(double position, int count) => [.. Enumerable.Range(0, tests.Steps).Select(point =>
    {
        var angle = Math.PI * (point - position) / tests.Steps;
        return Math.Abs(angle) < 1e-12 ? 1 : Math.Sin(count * angle) / (count * Math.Sin(angle));
    })];

    private Band[] LagrangeBands() => [.. Enumerable.Range(0, (Positions.Length + NodesPerBand - 1) / NodesPerBand).Select(band =>
    {
        var (firstNode, endNode) = (band * NodesPerBand, Math.Min(Positions.Length, (band + 1) * NodesPerBand));
        int Stencil(int cell) => Math.Clamp(cell + 1 - (StencilNodes / 2), 0, Positions.Length - StencilNodes);
        int[] cells =
            [.. Enumerable.Range(0, Positions.Length).Where(cell => Stencil(cell) < endNode && Stencil(cell) + StencilNodes > firstNode)];
        int End(int cell) => cell + 1 < Positions.Length ? (int)Positions[cell + 1] : tests.Trusted.End;

        var firstPoint = (int)Positions[cells[0]];
        var width = End(cells[^1]) - firstPoint;
        var weights = new double[(endNode - firstNode) * width];
        foreach (var cell in cells)
        {
            var stencil = Stencil(cell);
            for (var node = Math.Max(stencil, firstNode); node < Math.Min(stencil + StencilNodes, endNode); node++)
            {
                for (var point = (int)Positions[cell]; point < End(cell); point++)
                {
                    weights[((node - firstNode) * width) + point - firstPoint] = tests.Weights[point] * Lagrange(stencil, node, point);
                }
            }
        }

        return new Band(firstNode, firstPoint, new(weights, endNode - firstNode, width));
    })];

    private double Lagrange(int stencil, int node, int point)
    {
        double above = 1, below = 1;
        for (var other = stencil; other < stencil + StencilNodes; other++)
        {
            (above, below) = other == node
                ? (above, below) : (above * (point - Positions[other]), below * (Positions[node] - Positions[other]));
        }

        return above / below;
    }

    private sealed record Band(int FirstNode, int FirstPoint, AxisMatrix Weights);
}
