using System.Buffers;

namespace GpIdent.Plugins.Forms;

/// <summary>The one pass over the grid: it makes every feature slab by slab and gathers it on the quadrature's nodes.</summary>
internal sealed class FeaturePass
{
    private const int SlabPoints = 1 << 17;
    private const int FewestSlabRows = 6;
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
        Derivatives SourceOf(Term term) => term.Degree == 1 ? least : term.Order <= 1 ? light : derivatives;
        (Derivatives Source, Factor Factor)[] reads = [.. terms.SelectMany(term => term.Factors.Select(factor => (SourceOf(term), factor)))
            .Concat(samples.Factors.Select(factor => (derivatives, factor))).Distinct()];
        var rows = Math.Min(grid.Axes[0].Count, Math.Max(FewestSlabRows, SlabPoints / grid.Stride(0)));
        var slabs = reads.ToDictionary(read => read, _ => GC.AllocateUninitializedArray<double>(rows * grid.Stride(0)));
        var gathered = terms.ToDictionary(term => term, _ => new double[Tensors.Size([.. quadrature.Select(along => along.Positions.Length)])]);
        for (var start = 0; start < grid.Axes[0].Count; start += rows)
        {
            var slab = new IndexRange(start, Math.Min(rows, grid.Axes[0].Count - start));
            context.For(reads.Length, index =>
            {
                var (source, factor) = reads[index];
                source.Read(factor, slab, slabs[reads[index]].AsSpan(0, slab.Count * grid.Stride(0)));
                if (source == derivatives)
                {
                    samples.Capture(factor, slab, slabs[reads[index]]);
                }
            });
            context.For(terms.Count, index =>
                pass.Gather([.. terms[index].Factors.Select(factor => slabs[(SourceOf(terms[index]), factor)])], slab, gathered[terms[index]]));
        }

        return gathered;
    }

    private void Gather(double[][] factors, IndexRange slab, double[] total)
    {
        var pool = ArrayPool<double>.Shared;
        var shape = grid.Shape();
        shape[0] = slab.Count;
        var current = GatherTime(factors, Tensors.Size(shape) / shape[^1]);
        shape[^1] = quadrature[^1].Positions.Length;
        for (var axis = grid.Rank - 2; axis > 0; axis--)
        {
            var (outer, inner) = (Tensors.Size(shape.AsSpan(..axis)), Tensors.Size(shape.AsSpan((axis + 1)..)));
            var points = new IndexRange(0, shape[axis]);
            shape[axis] = quadrature[axis].Positions.Length;
            var next = pool.Rent(Tensors.Size(shape));
            next.AsSpan(0, Tensors.Size(shape)).Clear();
            quadrature[axis].Gather(current, outer, points, inner, next);
            pool.Return(current);
            current = next;
        }

        quadrature[0].Gather(current, 1, slab, Tensors.Size(shape.AsSpan(1..)), total);
        pool.Return(current);
    }

    // The product is made a few lines at a time, so that it is still in the cache when it is gathered.
    private double[] GatherTime(double[][] factors, int lines)
    {
        var (times, nodes) = (grid.Time.Count, quadrature[^1].Positions.Length);
        var chunk = Math.Max(1, ChunkPoints / times / 6) * 6;
        var (gathered, buffer) = (ArrayPool<double>.Shared.Rent(lines * nodes), ArrayPool<double>.Shared.Rent(chunk * times));
        gathered.AsSpan(0, lines * nodes).Clear();
        if (factors.Length == 0)
        {
            buffer.AsSpan().Fill(1);
        }

        for (var line = 0; line < lines; line += chunk)
        {
            var count = Math.Min(chunk, lines - line);
            ReadOnlySpan<double> product = factors.Length == 0 ? buffer : factors[0].AsSpan(line * times);
            for (var factor = 1; factor < factors.Length; factor++)
            {
                Vectors.Multiply(factors[factor].AsSpan(line * times, count * times), product, buffer);
                product = buffer;
            }

            quadrature[^1].Gather(product, count, new(0, times), 1, gathered.AsSpan(line * nodes));
        }

        ArrayPool<double>.Shared.Return(buffer);
        return gathered;
    }
}
