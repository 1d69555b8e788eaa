using System.Text;

namespace GpIdent.Data.Hdf5;

/// <summary>Parses HDF5's description of a type.</summary>
internal static class Datatype
{
    public const string Reference = "reference", List = "list";

    public static StoredType Parse(Hdf5File file, Cursor message, int depth = 0)
    {
        var (first, bits, size) = (message.Byte(), (int)message.Number(3), message.Word());
        if (size == 0 || depth > Limits.Nesting)
        {
            throw new InvalidDataException("its type is empty or nested without end");
        }

        StoredType Next() => Parse(file, message, depth + 1);
        var (version, type) = (first >> 4, new StoredType("other", StoredType.Checked(size)));
        type = (first & 15) switch
        {
            0 or 4 => Integer(message, bits, type.Size),
            1 => Float(message, bits, type.Size),
            2 => After(message.Skip(2), type),
            3 => type with { Name = "text", Text = item => Cursor.Text(item) },
            5 => Opaque(Cursor.Text(message.Take(bits & 255).Span), type),
            6 => Compound(message, version, bits & ushort.MaxValue, type, Next),
            7 => type with { Name = Reference },
            8 => Enumeration(message, version, bits & ushort.MaxValue, Next()),
            9 => After(Next(), (bits & 15) == 1
                ? type with { Name = "text", Text = item => Encoding.UTF8.GetString(file.Sequence(item).Span) }
                : type with { Name = List }),
            10 => StoredType.ArrayOf(ArrayShape(message, version), Next()),
            11 => Next() is { Number: { } half } ? StoredType.Complex(half, 2 * half.Size, 0, half.Size) : type,
            _ => throw new InvalidDataException("its type is of no known class"),
        };
        return type.Size == size ? type : throw new InvalidDataException("its type has two sizes");
    }

    /// <summary>A type whose properties only had to be passed over.</summary>
    private static StoredType After(object passed, StoredType type) => type;

    private static StoredType Integer(Cursor message, int bits, int size)
    {
        var number = new NumberType((bits & 8) != 0 ? NumberKind.Signed : NumberKind.Unsigned, size, (bits & 1) != 0);
        var layout = new BitLayout(message.Short(), message.Short());
        return StoredType.Of(number.IsSupported && layout == new BitLayout(0, 8 * size) ? number : number with { Bits = layout });
    }

    private static StoredType Float(Cursor message, int bits, int size)
    {
        var (exponentAt, exponentBits) = (message.Skip(4).Byte(), message.Byte());
        var layout = new BitLayout(message.Byte(), message.Byte())
        {
            SignAt = (bits >> 8) & 255,
            ExponentAt = exponentAt,
            ExponentBits = exponentBits,
            Bias = message.Word(),
            HasHiddenBit = ((bits >> 4) & 3) == 2,
        };
        var isIeee = (size, exponentBits) is (2, 5) or (4, 8) or (8, 11) && layout == new BitLayout(0, (8 * size) - 1 - exponentBits)
        {
            SignAt = (8 * size) - 1,
            ExponentAt = layout.Precision,
            ExponentBits = exponentBits,
            Bias = (1 << (exponentBits - 1)) - 1,
            HasHiddenBit = true,
        };
        return (bits & 64) != 0
            ? new("VAX float", size)
            : StoredType.Of(new NumberType(NumberKind.Float, size, (bits & 1) != 0) { Bits = isIeee ? null : layout });
    }

    /// <summary>h5py stores dates and durations as opaque bytes, with NumPy's name for their type.</summary>
    private static StoredType Opaque(string tag, StoredType type) =>
        tag.Split(':') is ["NUMPY", [_, 'M' or 'm', '8', ..] name] ? NpyFormat.ItemType.Parse(name)! : type;

    private static StoredType Enumeration(Cursor message, int version, int count, StoredType stored)
    {
        for (var i = 0; i < count; i++)
        {
            message.Name(version < 3 ? 8 : 1);
        }

        return After(message.Skip((long)count * stored.Size), stored);
    }

    private static long[] ArrayShape(Cursor message, int version)
    {
        var rank = message.Byte();
        var shape = Lengths(message.Skip(version < 3 ? 3 : 0), rank);
        message.Skip(version < 3 ? 4 * rank : 0);
        return shape;
    }

    private static long[] Lengths(Cursor message, int count) => [.. Enumerable.Range(0, count).Select(_ => message.Word())];

    private static StoredType Compound(Cursor message, int version, int count, StoredType whole, Func<StoredType> next)
    {
        var members = new List<(string Name, int Offset, StoredType Type)>();
        for (var i = 0; i < count; i++)
        {
            var (name, offset) = (message.Name(version < 3 ? 8 : 1), message.Number(version < 3 ? 4 : Cursor.BytesFor(whole.Size)));
            var rank = version == 1 ? message.Byte() : 0;
            var shape = version == 1 ? Lengths(message.Skip(11).Part(16), rank) : [];
            var type = rank > 0 ? StoredType.ArrayOf(shape, next()) : next();
            members.Add(offset + type.Size <= whole.Size
                ? (name, (int)offset, type)
                : throw new InvalidDataException("a member lies outside its record"));
        }

        return members is [("r" or "re" or "real", var real, var one), ("i" or "im" or "imag", var imaginary, var other)]
            && one is { Number: { } half, Parts: null } && other.Number == half
            ? StoredType.Complex(half, whole.Size, real, imaginary)
            : whole with { Members = members };
    }
}
