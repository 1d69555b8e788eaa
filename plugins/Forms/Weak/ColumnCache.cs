using System.Collections.Concurrent;

namespace GpIdent.Plugins.Forms;

/// <summary>Columns of the weak system, each made once from a gathered feature and shared by all groups and equations.</summary>
internal sealed class ColumnCache
{
    private readonly RowSet rows;
    private readonly CoarseQuadrature[] quadrature;
    private readonly Dictionary<Term, double[]> features = [];
    private readonly double[][][] tests;
    private readonly Line[] lines;
    private readonly ConcurrentDictionary<ColumnKey, double[]> columns = new();
    private readonly ConcurrentDictionary<(int Axis, AxisFunctions Source), Family> families = new();
    private int familyCount;

    public ColumnCache(RowSet rows, CoarseQuadrature[] quadrature)
    {
        (this.rows, this.quadrature) = (rows, quadrature);
        tests = [.. quadrature.Select((along, axis) => along.Tests(rows.Counts[axis]))];
        lines = [.. Enumerable.Range(0, rows.Count).GroupBy(row => rows.Place(row) / rows.Counts[^1])
            .Select(line => new Line(line.Key, line.First(), [.. line.Select(row => tests[^1][rows.Indices[^1][row]])]))];
    }

    public bool Has(Term term) => features.ContainsKey(term);

    /// <summary>Takes a term's values, gathered on the quadrature's nodes.</summary>
    public void Add(Term term, double[] feature) => features[term] = feature;

    /// <summary>A group's columns. The caller must not change them.</summary>
    public double[][] Of(Group group)
    {
        var along = new Family[group.Functions.Count];
        long[] keys = [0];
        Int128 identity = 0;
        for (var axis = 0; axis < along.Length; axis++)
        {
            var functions = group.Functions[axis];
            along[axis] = families.GetOrAdd((axis, functions.Source), key => Sample(key.Axis, key.Source));
            identity = (identity << 32) + along[axis].Id;
            var longer = new long[keys.Length * functions.Size];
            for (var i = 0; i < longer.Length; i++)
            {
                longer[i] = (keys[i / functions.Size] * functions.Source.Size) + functions.Offset + (i % functions.Size);
            }

            keys = longer;
        }

        var found = Array.ConvertAll(keys, key => columns.GetValueOrDefault(new(group.Term, identity, key)));
        if (Array.IndexOf(found, null) >= 0)
        {
            Fill(group, along, 0, features[group.Term], found);
            for (var i = 0; i < keys.Length; i++)
            {
                found[i] = columns.GetOrAdd(new(group.Term, identity, keys[i]), found[i]!);
            }
        }

        return found!;
    }

    // Sums over one axis for each of its functions that has a column missing, and leaves the later axes to the recursion.
    private void Fill(Group group, Family[] along, int axis, double[] partial, Span<double[]?> missing)
    {
        var functions = group.Functions[axis];
        if (axis == along.Length - 1)
        {
            FillTime(along[axis].Values.AsSpan(functions.Offset, functions.Size), partial, missing);
            return;
        }

        int[] shape = [.. rows.Counts[..axis], .. quadrature[axis..].Select(later => later.Positions.Length)];
        var (count, nodes, each) = (rows.Counts[axis], shape[axis], missing.Length / functions.Size);
        var (matrix, next) = (new double[count * nodes], LargeArrays.Rent(Tensors.Size(shape) / nodes * count));
        for (var function = 0; function < functions.Size; function++)
        {
            var part = missing.Slice(function * each, each);
            if (part.IndexOf((double[]?)null) < 0)
            {
                continue;
            }

            for (var test = 0; test < count; test++)
            {
                Vectors.Multiply(tests[axis][test], along[axis].Values[functions.Offset + function], matrix.AsSpan(test * nodes));
            }

            Tensors.Along(new(matrix, count, nodes), partial, shape, axis, next);
            Fill(group, along, axis + 1, next, part);
        }

        LargeArrays.Return(next);
    }

    // Only the rows in use are summed, which are often a small part of all products of test functions.
    private void FillTime(ReadOnlySpan<double[]> functions, double[] partial, Span<double[]?> missing)
    {
        var nodes = functions[0].Length;
        var wanted = new List<int>();
        for (var function = 0; function < functions.Length; function++)
        {
            if (missing[function] is null)
            {
                wanted.Add(function);
                missing[function] = new double[rows.Count];
            }
        }

        var products = wanted.Select(_ => new double[nodes]).ToArray();
        foreach (var line in lines)
        {
            for (var i = 0; i < products.Length; i++)
            {
                Vectors.Multiply(functions[wanted[i]], partial.AsSpan(line.Place * nodes), products[i]);
            }

            var sums = DotProducts.Of(products, line.Tests, nodes);
            for (var i = 0; i < products.Length; i++)
            {
                Array.Copy(sums, i * line.Tests.Length, missing[wanted[i]]!, line.FirstRow, line.Tests.Length);
            }
        }
    }

    private Family Sample(int axis, AxisFunctions source) =>
        new(Interlocked.Increment(ref familyCount),
            [.. Enumerable.Range(0, source.Size).Select(function => quadrature[axis].Sample(source[function]))]);

    /// <summary>A set of functions at an axis' nodes.</summary>
    private sealed record Family(int Id, double[][] Values);

    /// <summary>The rows that share their test functions in space, and their test functions in time.</summary>
    private sealed record Line(int Place, int FirstRow, double[][] Tests);

    private readonly record struct ColumnKey(Term Term, Int128 Families, long Functions);
}
