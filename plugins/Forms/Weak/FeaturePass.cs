namespace GpIdent.Plugins.Forms;

/// <summary>The one pass over the grid: it makes every feature slab by slab and gathers it on the quadrature's nodes.</summary>
internal sealed class FeaturePass
{
    private const int SlabPoints = 1 << 17;
    private const int FewestSlabRows = 12;
    private const int ChunkPoints = 1 << 14;

    private readonly Grid grid;
    private readonly CoarseQuadrature[] quadrature;

    private FeaturePass(Grid grid, CoarseQuadrature[] quadrature) => (this.grid, this.quadrature) = (grid, quadrature);

    /// <summary>Gathers each term, and fills <paramref name="samples"/> with the fully smoothed factors.</summary>
    public static Dictionary<Term, double[]> Run(
        Derivatives derivatives, IReadOnlyList<Term> terms, CoarseQuadrature[] quadrature, SampledFactors samples, RunContext context)
    {
        var (grid, pass) = (samples.Grid, new FeaturePass(samples.Grid, quadrature));
        var light = derivatives.WithLessSmoothing(Smoothing.Light) ?? derivatives;
        var least = derivatives.WithLessSmoothing(Smoothing.Least) ?? light;

        // The rows filter a lone factor's noise. Only products turn noise into bias, and the more so the higher their order.
        Derivatives SourceOf(Term term) => term.Degree == 1 ? least : term.InnerOrder() <= 1 ? light : derivatives;
        (Derivatives Source, Factor Factor)[] reads = [.. terms.SelectMany(term => term.Factors.Select(factor => (SourceOf(term), factor)))
            .Concat(samples.Factors.Select(factor => (derivatives, factor))).Distinct()];
        var rows = Math.Min(grid.Axes[0].Count, Math.Max(FewestSlabRows, SlabPoints / grid.Stride(0)));
        var slabs = reads.ToDictionary(read => read, _ => LargeArrays.New(rows * grid.Stride(0)));
        var gathered = terms.ToDictionary(term => term, _ =>
            new double[Tensors.Size([.. quadrature.Select(along => along.Positions.Length)])]);
        var coordinates =
            terms.SelectMany(term => term.Coordinates).Distinct().ToDictionary(axis => axis, _ => new double[rows * grid.Stride(0)]);
        var covariances = new Dictionary<(Derivatives, Factor, Factor), double[]?>();
        Feature[] products = [.. terms.Select(term => Feature.Of(term, factor => slabs[(SourceOf(term), factor)], axis => coordinates[axis],
            (factor, other) => covariances.TryGetValue((SourceOf(term), factor, other), out var known)
                ? known : covariances[(SourceOf(term), factor, other)] = SourceOf(term).NoiseCovariance(factor, other)))];
        for (var start = 0; start < grid.Axes[0].Count; start += rows)
        {
            var slab = new IndexRange(start, Math.Min(rows, grid.Axes[0].Count - start));
            foreach (var (axis, values) in coordinates)
            {
                TermSlabs.WriteCoordinate(grid, axis, slab, values);
            }

            context.For(reads.Length, index =>
            {
                var (source, factor) = reads[index];
                source.Read(factor, slab, slabs[reads[index]].AsSpan(0, slab.Count * grid.Stride(0)));
                if (source == derivatives)
                {
                    samples.Capture(factor, slab, slabs[reads[index]]);
                }
            });

            // Long products come last in a dictionary. Begun first, they leave no thread waiting.
            context.For(terms.Count, back => pass.Gather(products[^(back + 1)], slab, gathered[terms[^(back + 1)]]));
        }

        return gathered;
    }

    private void Gather(Feature product, IndexRange slab, double[] total)
    {
        var shape = grid.Shape();
        shape[0] = slab.Count;
        var current = GatherTime(product, new(slab.Start * (grid.Stride(0) / shape[^1]), Tensors.Size(shape) / shape[^1]));
        shape[^1] = quadrature[^1].Positions.Length;
        for (var axis = grid.Rank - 2; axis > 0; axis--)
        {
            var (outer, inner) = (Tensors.Size(shape.AsSpan(..axis)), Tensors.Size(shape.AsSpan((axis + 1)..)));
            var points = new IndexRange(0, shape[axis]);
            shape[axis] = quadrature[axis].Positions.Length;
            var next = LargeArrays.Rent(Tensors.Size(shape));
            next.AsSpan(0, Tensors.Size(shape)).Clear();
            quadrature[axis].Gather(current, outer, points, inner, next);
            LargeArrays.Return(current);
            current = next;
        }

        quadrature[0].Gather(current, 1, slab, Tensors.Size(shape.AsSpan(1..)), total);
        LargeArrays.Return(current);
    }

    // The product is made a few lines at a time, so that it is still in the cache when it is gathered.
    private double[] GatherTime(Feature product, IndexRange lines)
    {
        var (times, nodes) = (grid.Time.Count, quadrature[^1].Positions.Length);
        var chunk = Math.Max(1, ChunkPoints / times / 6) * 6;
        var (gathered, buffer) = (LargeArrays.Rent(lines.Count * nodes), LargeArrays.Rent((chunk + 1) * times));
        gathered.AsSpan(0, lines.Count * nodes).Clear();
        for (var first = 0; first < lines.Count; first += chunk)
        {
            var count = Math.Min(chunk, lines.Count - first);
            var values = product.Values(first * times, buffer.AsSpan(0, count * times));

            // Noise adds its covariance to the product of two factors. Left in, it would pass for a source or a lower term.
            foreach (var (covariance, others) in product.Pairs)
            {
                for (var line = 0; line < count; line++)
                {
                    var rest = others((first + line) * times, buffer.AsSpan(chunk * times, times));
                    Vectors.AddScaled(rest, -covariance[lines.Start + first + line], buffer.AsSpan(line * times));
                }
            }

            quadrature[^1].Gather(values, count, new(0, times), 1, gathered.AsSpan(first * nodes));
        }

        LargeArrays.Return(buffer);
        return gathered;
    }
}
