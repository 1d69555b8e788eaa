using System.Runtime.CompilerServices;

namespace GpIdent.Plugins.Solvers;

/// <summary>Where a column has unit length.</summary>
internal enum ColumnScaling
{
    /// <summary>In each slice.</summary>
    Slice,

    /// <summary>Over all slices together.</summary>
    Whole,
}

/// <summary>
/// The regressions on which <c>sgtr</c> and <c>glasso</c> trace their paths. Vectors are laid out as in <see cref="SliceGram"/>.
/// </summary>
internal sealed class PathSystem
{
    private const int ValuesPerBatch = 1 << 23;

    private readonly int[] firstColumns;
    private readonly double[] scales;
    private readonly int slices;
    private readonly ColumnScaling scaling;

    /// <summary>Builds the whole Gram matrix.</summary>
    public PathSystem(NormalEquations equations, ColumnScaling scaling, RunContext context)
    {
        (slices, this.scaling) = (equations.SliceCount, scaling);
        firstColumns = new int[equations.GroupCount + 1];
        for (var group = 0; group < GroupCount; group++)
        {
            firstColumns[group + 1] = checked(firstColumns[group] + (equations.Width(group) / slices));
        }

        Gram = SliceGram.Allocate(firstColumns[^1], slices, context);
        scales = new double[Gram.Columns * Gram.Stride];
        var (batch, values) = (new List<GroupPair>(), 0L);
        for (var group = 0; group < GroupCount; group++)
        {
            // The diagonal block comes first, because it gives the scales.
            for (var other = group; other >= 0; other--)
            {
                batch.Add(new GroupPair(group, other));
                values += (long)slices * Width(group) * Width(other);
            }

            if (values >= ValuesPerBatch || group == GroupCount - 1)
            {
                context.Cancellation.ThrowIfCancellationRequested();
                var blocks = equations.Grams(batch);
                for (var pair = 0; pair < blocks.Length; pair++)
                {
                    Store(batch[pair].Group, batch[pair].Other, blocks[pair]);
                }

                (batch, values) = ([], 0);
            }
        }
    }

    public SliceGram Gram { get; }

    public int GroupCount => firstColumns.Length - 1;

    /// <summary>The number of columns that a group has in one slice.</summary>
    public int Width(int group) => firstColumns[group + 1] - firstColumns[group];

    /// <summary>The length of a group's part of a vector.</summary>
    public int Length(int group) => Width(group) * Gram.Stride;

    /// <summary>A group's part of a vector over all columns.</summary>
    public Span<double> Part(double[] vector, int group) => vector.AsSpan(firstColumns[group] * Gram.Stride, Length(group));

    public int[] ColumnsOf(IReadOnlyList<int> support) =>
        PerColumn(support, (position, column) => firstColumns[support[position]] + column);

    /// <summary>A value for each column of some groups, given its group's position among them and its own in the group.</summary>
    public T[] PerColumn<T>(IReadOnlyList<int> support, Func<int, int, T> value)
    {
        var values = new List<T>();
        for (var position = 0; position < support.Count; position++)
        {
            for (var column = 0; column < Width(support[position]); column++)
            {
                values.Add(value(position, column));
            }
        }

        return [.. values];
    }

    /// <summary>Some groups' parts of a vector over all columns, as a new vector.</summary>
    public double[] Restrict(double[] vector, IReadOnlyList<int> support)
    {
        var restricted = new double[support.Sum(Length)];
        for (int position = 0, start = 0; position < support.Count; start += Length(support[position++]))
        {
            Part(vector, support[position]).CopyTo(restricted.AsSpan(start));
        }

        return restricted;
    }

    /// <summary>The products of the scaled columns with a response, once each slice of it is multiplied by a factor.</summary>
    public double[] Moments(Response response, Func<int, double> factorOfSlice)
    {
        var moments = new double[Gram.Columns * Gram.Stride];
        var factors = Enumerable.Range(0, slices).Select(factorOfSlice).ToArray();
        for (var group = 0; group < GroupCount; group++)
        {
            var (source, width) = (response.Moments[group], Width(group));
            for (var i = 0; i < source.Length; i++)
            {
                var (slice, column) = (i / width, firstColumns[group] + (i % width));
                moments[(column * Gram.Stride) + slice] = source[i] * scales[(column * Gram.Stride) + slice] * factors[slice];
            }
        }

        return moments;
    }

    /// <summary>The ridge regression on some ascending groups.</summary>
    public double[] Ridge(IReadOnlyList<int> support, double[] moments, double ridge)
    {
        var weights = Restrict(moments, support);
        Factor(support, ridge).Solve(weights);
        return weights;
    }

    /// <summary>The share of a response of unit length that the regression on some ascending groups leaves.</summary>
    public double Residual(IReadOnlyList<int> support, double[] unitMoments, double ridge = 0)
    {
        var projection = Restrict(unitMoments, support);
        Factor(support, ridge).Whiten(projection, 1);
        return Math.Clamp(1 - Vectors.Dot(projection, projection), 0, 1);
    }

    /// <summary>Fits each distinct support of a path by least squares, and returns them sparsest first.</summary>
    public IReadOnlyList<Candidate> Candidates(IEnumerable<PathStep> path, Response response)
    {
        var moments = Moments(response, response.UnitFactor);
        return
        [
            .. path.Where(step => step.Support.Length > 0)
                .GroupBy(step => string.Join(',', step.Support))
                .Select(steps => new Candidate(steps.First().Support, Residual(steps.First().Support, moments))
                {
                    Iterations = steps.Sum(step => step.Iterations),
                })
                .OrderBy(candidate => candidate.Support.Count)
                .ThenBy(candidate => candidate.Residual),
        ];
    }

    private SliceFactor Factor(IReadOnlyList<int> support, double ridge) =>
        Gram.Factor(ColumnsOf(support), PerColumn(support, (_, _) => 1.0), ridge);

    private Span<double> ScalesOf(int column) => scales.AsSpan(column * Gram.Stride, Gram.Stride);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Store(int group, int other, double[] block)
    {
        var (height, width) = (Width(group), Width(other));
        var values = new double[Gram.Stride];
        for (var i = 0; i < height; i++)
        {
            // Backwards, so that a diagonal entry, which gives the row's scales, comes first.
            for (var j = group == other ? i : width - 1; j >= 0; j--)
            {
                var (row, column) = (firstColumns[group] + i, firstColumns[other] + j);
                for (var slice = 0; slice < slices; slice++)
                {
                    values[slice] = block[(((slice * height) + i) * width) + j];
                }

                if (row == column)
                {
                    SetScales(ScalesOf(row), values);
                }

                Vectors.Multiply(values, ScalesOf(row), values);
                Vectors.Multiply(values, ScalesOf(column), values);
                Gram.Set(row, column, values);
            }
        }
    }

    private void SetScales(Span<double> column, double[] energies)
    {
        var total = energies.Sum();
        for (var slice = 0; slice < slices && total > 0; slice++)
        {
            column[slice] =
                1 / Math.Sqrt(scaling == ColumnScaling.Whole ? total : Math.Max(energies[slice], Response.FaintestSlice * total / slices));
        }
    }
}

/// <summary>The groups that survive one threshold or penalty, ascending.</summary>
internal sealed record PathStep(int[] Support, int Iterations);
