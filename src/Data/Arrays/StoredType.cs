namespace GpIdent.Data;

/// <summary>A variable, and how its numbers are stored.</summary>
internal sealed record StoredVariable(Variable Variable, NumberType Number);

/// <summary>What one item of an array is: a number, a text, a record of members or a small array of its own.</summary>
/// <param name="Name">For people to read.</param>
/// <param name="Size">In bytes.</param>
internal sealed record StoredType(string Name, int Size)
{
    private const int LargestSize = 1 << 24;

    public NumberType? Number { get; init; }

    /// <summary>Where the two parts of a complex number lie.</summary>
    public (int Real, int Imaginary)? Parts { get; init; }

    /// <summary>Decodes an item that is text.</summary>
    public Func<byte[], string>? Text { get; init; }

    /// <summary>The length of a tick in seconds, for dates and durations.</summary>
    public (double Seconds, bool IsDate)? Tick { get; init; }

    public IReadOnlyList<(string Name, int Offset, StoredType Type)> Members { get; init; } = [];

    /// <summary>The shape and type of an item that is an array.</summary>
    public (long[] Shape, StoredType Element)? Inner { get; init; }

    public static StoredType Of(NumberType number) => new($"{number}", number.Size) { Number = number.IsSupported ? number : null };

    public static StoredType Complex(NumberType half, int size, int real, int imaginary) =>
        Of(half) with { Name = $"complex{8 * size}", Size = size, Parts = (real, imaginary) };

    public static StoredType ArrayOf(long[] shape, StoredType element) =>
        new("array", Checked(shape.Aggregate((double)element.Size, (bytes, length) => bytes * length))) { Inner = (shape, element) };

    public static int Checked(double size) => size <= LargestSize
        ? (int)size
        : throw new NotSupportedException(
            $"its items are longer than {Wording.Bytes(LargestSize)}. Save each member as an array of its own");

    /// <summary>The variables in an array of such items: one, or one for each member of a record.</summary>
    /// <param name="array">The array's name and shape.</param>
    /// <param name="open">Opens a stream of all its items.</param>
    public IEnumerable<StoredVariable> Variables(Variable array, Func<Stream> open) =>
        Flatten(array, new Place(open, Size, 0, []));

    private IEnumerable<StoredVariable> Flatten(Variable variable, Place place)
    {
        if (Inner is var (shape, element))
        {
            // The items of a column-major array would have their own dimensions in the other order.
            return variable is { IsColumnMajor: true, Rank: > 1 }
                ? [new(variable.Unreadable("it has arrays inside records in Fortran order. Save it as an array of its own"), default)]
                : element.Flatten(
                    variable with { Shape = [.. variable.Shape, .. shape], Dimensions = null, IsColumnMajor = false },
                    place with { Repeats = [.. place.Repeats, (element.Size == 0 ? 0 : Size / element.Size, element.Size)] });
        }

        return Members.Count == 0 ? [new(Leaf(variable with { Type = Name }, place), Number ?? default)] : Members.SelectMany(member =>
            member.Type.Flatten(
                variable with
                {
                    Name = Wording.Printable($"{variable.Name}.{member.Name}"),
                    ShortName = member.Name,
                    Parent = variable.Name,
                },
                place with { Offset = place.Offset + member.Offset }));
    }

    private Variable Leaf(Variable variable, Place place)
    {
        if (Text is not null)
        {
            // NetCDF stores a vector of texts as a matrix of letters.
            var (texts, length) = this is { Size: 1 } && variable is { Shape: [var count, var letters], IsColumnMajor: false }
                ? (variable with { Shape = [count], Dimensions = variable.Dimensions?[..1] }, letters)
                : (variable, Size);
            return TextTimes.Of(texts, () => place.Gather(0, Size), length, Text) ?? variable;
        }

        if (Number is not { } number)
        {
            return variable;
        }

        ValueReader Open(Part part)
        {
            var offset = Parts is var (real, imaginary) ? (part == Part.Real ? real : imaginary) : 0;
            return InSeconds(place.Repeats.Length == 0
                ? new BinaryValues(place.Open(), number, place.ItemSize, place.Offset + offset)
                : new BinaryValues(place.Gather(offset, number.Size), number, number.Size));
        }

        Epoch First()
        {
            using var ticks = new BinaryValues(place.Gather(0, Size), number, Size);
            var first = new double[1];
            ticks.Read(first);
            return new(DateTime.UnixEpoch.AddSeconds(Math.Clamp(first[0] * Tick!.Value.Seconds, -6e10, 25e10)));
        }

        return variable with
        {
            Open = Open,
            IsComplex = Parts is not null,
            Unit = Tick is null ? null : "s",
            Epoch = Tick?.IsDate == true ? First : null,
        };
    }

    /// <summary>Turns ticks into seconds, and dates into seconds since the first.</summary>
    private ValueReader InSeconds(ValueReader reader)
    {
        double? origin = Tick?.IsDate == true ? null : 0;
        return Tick is var (seconds, _)
            ? new MappedValues(reader, ticks => ticks == long.MinValue ? double.NaN : (ticks - (origin ??= ticks)) * seconds)
            : reader;
    }

    /// <summary>Where a member lies in each of the outermost items.</summary>
    private sealed record Place(Func<Stream> Open, int ItemSize, int Offset, (int Count, int Stride)[] Repeats)
    {
        public Gathered Gather(int within, int size) => new(
            Open(),
            ItemSize,
            Scatter.Sums([[Offset + within], .. Repeats.Select(repeat => Scatter.Offsets(repeat.Count, repeat.Stride))]),
            size);
    }

    /// <summary>The bytes at some offsets in each item, one after another.</summary>
    private sealed class Gathered(Stream items, int itemSize, int[] offsets, int size) : BlockStream(items)
    {
        private readonly byte[] item = new byte[itemSize];

        protected override Memory<byte> NextBlock()
        {
            if (Source.ReadAtLeast(item, item.Length, throwOnEndOfStream: false) < item.Length)
            {
                return default;
            }

            for (var i = 0; i < offsets.Length; i++)
            {
                item.AsSpan(offsets[i], size).CopyTo(item.AsSpan(i * size));
            }

            return item.AsMemory(0, offsets.Length * size);
        }
    }
}
