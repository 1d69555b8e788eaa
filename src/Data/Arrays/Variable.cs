namespace GpIdent.Data;

internal enum Part
{
    Real,
    Imaginary,
}

/// <summary>An array in a file. Its values are read only when they are wanted.</summary>
/// <param name="Name">Its full name, such as <c>run/u</c>, <c>s.u</c> or <c>U{1}</c>.</param>
/// <param name="Shape">Its dimensions, in the order in which the program that wrote it shows them.</param>
/// <param name="Type">The stored type, for people to read.</param>
/// <param name="Open">Starts reading one part. Null if the variable does not hold numbers.</param>
internal sealed record Variable(string Name, long[] Shape, string Type, Func<Part, ValueReader>? Open)
{
    public string Name { get; init; } = Wording.Printable(Name);

    /// <summary>The full name of the group, struct or cell that holds it.</summary>
    public string Parent { get; init; } = "";

    /// <summary>Its name within <see cref="Parent"/>.</summary>
    public string ShortName { get => field ?? Name; init => field = Wording.Printable(value); }

    /// <summary>Whether the first dimension varies fastest in storage.</summary>
    public bool IsColumnMajor { get; init; }

    public bool IsComplex { get; init; }

    /// <summary>The name of each dimension, where the file gives them.</summary>
    public string[]? Dimensions { get; init; }

    /// <summary>The axis that the file says these are the coordinates of.</summary>
    public string? DeclaredAxis { get; init; }

    public string? Unit { get; init; }

    /// <summary>For dates that were turned into seconds, gives the date of second 0.</summary>
    public Func<Epoch>? Epoch { get; init; }

    /// <summary>For a column of a table, the line in the file of each value.</summary>
    public IReadOnlyList<int>? Lines { get; init; }

    /// <summary>The size of the file that holds it, which bounds how large it can honestly be.</summary>
    public long FileBytes { get; init; } = long.MaxValue;

    /// <summary>Why its values cannot be read, and what to do about that. The file's other variables can be.</summary>
    public string? Fault { get; init; }

    public bool IsNumeric => Open is not null;

    /// <summary>The number of values, as a double because a damaged header can claim any number.</summary>
    public double Size => Shape.Aggregate(1.0, (size, length) => size * length);

    /// <summary>The dimensions other than those of length 1.</summary>
    public long[] Extents => [.. Shape.Where(length => length != 1)];

    public int Rank => Shape.Count(length => length != 1);

    public static Variable InMemory(string name, long[] shape, ReadOnlyMemory<double> values) =>
        new(name, shape, "float64", _ => new MemoryValues(values));

    /// <summary>Whether a failure in describing one variable leaves the others readable.</summary>
    public static bool IsOwnFault(Exception failure) => failure is NotSupportedException or InvalidDataException or EndOfStreamException;

    public Variable Unreadable(string fault) => this with { Type = "unreadable", Open = null, Fault = Wording.Printable(fault) };

    public Variable Unreadable(Exception failure) => Unreadable(
        failure is NotSupportedException ? failure.Message
            : $"it is damaged ({FileFormats.CauseOf(failure)}). Copy or save the file again");

    /// <summary>The same values without the dimensions of length 1.</summary>
    public Variable Squeezed() => this with { Shape = Extents, Dimensions = Dimensions?.Where((_, i) => Shape[i] != 1).ToArray() };

    /// <summary>The values at one index of a dimension, named like the member of a cell.</summary>
    public Variable Slice(int dimension, int index)
    {
        var run = (IsColumnMajor ? Shape[..dimension] : Shape[(dimension + 1)..]).Aggregate(1L, (size, length) => size * length);
        return this with
        {
            Name = $"{Name}{{{index + 1}}}",
            ShortName = $"{ShortName}{{{index + 1}}}",
            Parent = Name,
            Shape = [.. Shape.Where((_, i) => i != dimension)],
            Dimensions = Dimensions?.Where((_, i) => i != dimension).ToArray(),
            Open = part => new StridedValues(Open!(part), index * run, run, (Shape[dimension] - 1) * run),
        };
    }

    /// <summary>Refuses it, before any memory is taken, if it is past a limit.</summary>
    public void RequireLoadable()
    {
        Limits.RequireRoom(ToString(), Size);
        Limits.RequireUnpackable(ToString(), Size * sizeof(double), FileBytes);
    }

    /// <summary>Shows the values in blocks, in their stored order, for as long as <paramref name="visit"/> returns true.</summary>
    public void Scan(Part part, Func<ReadOnlySpan<double>, bool> visit)
    {
        using var reader = Open!(part);
        var block = new double[(int)Math.Min(Size, 4096)];
        for (var left = (long)Size; left > 0; left -= block.Length)
        {
            var values = block.AsSpan(0, (int)Math.Min(left, block.Length));
            reader.Read(values);
            if (!visit(values))
            {
                return;
            }
        }
    }

    /// <summary>The real parts, with the last dimension varying fastest.</summary>
    public double[] ReadAll()
    {
        RequireLoadable();
        var (values, offsets, stride) = (new double[(int)Size], new int[Shape.Length][], 1);
        for (var dimension = Shape.Length - 1; dimension >= 0 && values.Length > 0; dimension--)
        {
            offsets[dimension] = Scatter.Offsets((int)Shape[dimension], stride);
            stride *= (int)Shape[dimension];
        }

        if (values.Length > 0)
        {
            Scatter.Read(this, Part.Real, offsets, values, CancellationToken.None);
        }

        return values;
    }

    public override string ToString() => $"{Name} ({(IsNumeric ? Wording.Shape(Rank < 2 ? Extents : Shape) : Type)})";
}
