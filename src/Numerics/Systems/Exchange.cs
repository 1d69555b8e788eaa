namespace GpIdent.Numerics;

/// <summary>The Gram matrix and moments of some columns after a fitted model has been projected out of them.</summary>
internal sealed record Remainder(double[] Gram, double[] Moment)
{
    public int Size => Moment.Length;

    /// <summary>Some of the columns.</summary>
    public Remainder Take(int[] columns)
    {
        var gram = new double[columns.Length * columns.Length];
        for (var i = 0; i < gram.Length; i++)
        {
            gram[i] = Gram[(columns[i / columns.Length] * Size) + columns[i % columns.Length]];
        }

        return new(gram, Array.ConvertAll(columns, column => Moment[column]));
    }

    /// <summary>How much the columns lower the squared residual, under a ridge on each.</summary>
    public double Gain(double ridge)
    {
        double[] factor = [.. Gram];
        double[] half = [.. Moment];
        for (var i = 0; i < Size; i++)
        {
            factor[(i * Size) + i] += ridge;
        }

        if (!Cholesky.TryFactor(factor, Size))
        {
            return 0;
        }

        Cholesky.Forward(factor, Size, half);
        return Vectors.Dot(half, half);
    }
}

/// <summary>Prices every addition to a least-squares model, and every swap for one of its parts, from one factorisation.</summary>
internal sealed class Exchange
{
    private readonly int size;
    private readonly IndexRange[] parts;

    // Its first rows are L⁻¹. The rest are, part by part, the directions in which the fit gives way if that part is dropped.
    private readonly double[] directions;
    private readonly double[] response;

    /// <param name="factor">The Cholesky factor of the model's Gram matrix.</param>
    /// <param name="moment">The model's moments.</param>
    /// <param name="parts">Disjoint ranges of columns that may be dropped.</param>
    public Exchange(double[] factor, double[] moment, IndexRange[] parts)
    {
        (size, this.parts) = (moment.Length, parts);
        directions = new double[2 * size * size];
        for (var i = 0; i < size; i++)
        {
            directions[(i * size) + i] = 1;
        }

        Cholesky.ForwardColumns(factor, size, directions, size);
        foreach (var part in parts)
        {
            var rows = directions.AsSpan((size + part.Start) * size, part.Count * size);
            var columns = new MatrixView(directions.AsSpan(part.Start), size, part.Count, size);
            MatrixProduct.Add(columns.Transposed, new(directions, size, size), rows, size);
            var inverse = MatrixProduct.Of(columns.Transposed, columns);
            if (Cholesky.TryFactor(inverse, part.Count))
            {
                Cholesky.ForwardColumns(inverse, part.Count, rows, size);
            }
            else
            {
                rows.Clear();
            }
        }

        response = MatrixProduct.Of(new(directions, 2 * size, size), new(moment, size, 1));
    }

    /// <summary>How much the squared residual rises without a part.</summary>
    public double Loss(int part) => Vectors.Dot(Released(part), Released(part));

    /// <summary>What is left of other columns beside the model without each part in turn, and last beside the whole model.</summary>
    /// <param name="cross">The products of the model's columns (rows) with theirs.</param>
    /// <param name="gram">Their products with each other.</param>
    /// <param name="moment">Their products with the response.</param>
    public Remainder[] Remainders(ReadOnlySpan<double> cross, ReadOnlySpan<double> gram, ReadOnlySpan<double> moment)
    {
        var width = moment.Length;
        var along = MatrixProduct.Of(new(directions, 2 * size, size), new(cross, size, width));
        var remainders = new Remainder[parts.Length + 1];
        remainders[^1] = Shift(gram, moment, along, new(0, size), -1);
        for (var part = 0; part < parts.Length; part++)
        {
            remainders[part] =
                Shift(remainders[^1].Gram, remainders[^1].Moment, along, parts[part] with { Start = size + parts[part].Start }, 1);
        }

        return remainders;
    }

    private ReadOnlySpan<double> Released(int part) => response.AsSpan(size + parts[part].Start, parts[part].Count);

    private Remainder Shift(ReadOnlySpan<double> gram, ReadOnlySpan<double> moment, double[] along, IndexRange rows, int sign)
    {
        var (shifted, width) = (new Remainder(gram.ToArray(), moment.ToArray()), moment.Length);
        var block = new MatrixView(along.AsSpan(rows.Start * width), rows.Count, width);
        MatrixProduct.Add(block.Transposed, block, shifted.Gram, width, sign);
        for (var row = rows.Start; row < rows.End; row++)
        {
            Vectors.AddScaled(along.AsSpan(row * width, width), sign * response[row], shifted.Moment);
        }

        return shifted;
    }
}
