using System.Buffers.Binary;
using System.Globalization;
using System.Text;

namespace GpIdent.Data;

/// <summary>NumPy's .npy format, versions 1 to 3.</summary>
internal static class NpyFormat
{
    private const int LongestHeader = 1 << 20;
    private const int LargestItem = 1 << 24;

    public static ReadOnlySpan<byte> Magic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    /// <summary>The array as one variable, or a record array as a variable for each member.</summary>
    /// <param name="name">What to call it.</param>
    /// <param name="open">Opens a new stream at the start of the array.</param>
    /// <param name="length">The length of that stream.</param>
    public static List<Variable> Read(string name, Func<Stream> open, long length)
    {
        var (description, shape, isColumnMajor, start) = ReadHeader(open);
        var members = description is List<object> list ? list.Select(Member).ToList() : [(Name: "", Type: ItemType.Parse(description))];
        var itemSize = members.Sum(member => (long)member.Type.Size);
        var needed = shape.Aggregate((double)itemSize, (size, extent) => size * extent);
        if (members.Any(member => member.Type.IsPickled))
        {
            return [new Variable(name, shape, ItemType.Pickled, null)];
        }

        if (needed > length - start)
        {
            throw new InvalidDataException(
                $"the header of {Wording.Printable(name)} claims {Wording.Shape(shape)} values ({Wording.Bytes(needed)}), "
                + $"but only {Wording.Bytes(length - start)} follow");
        }

        var (variables, next) = (new List<Variable>(), 0L);
        foreach (var (member, type) in members)
        {
            var offset = (int)next;
            next += type.Size;
            ValueReader Open(Part part)
            {
                var stream = open();
                stream.Skip(start);
                return type.Convert(
                    new BinaryValues(stream, type.Number, (int)itemSize, offset + (part == Part.Real ? 0 : type.Number.Size)));
            }

            var isReadable = type.Number.IsSupported && itemSize <= LargestItem;
            variables.Add(new Variable(member == "" ? name : $"{name}.{member}", shape, type.Name, isReadable ? Open : null)
            {
                ShortName = member == "" ? name[(name.LastIndexOf('/') + 1)..] : member,
                Parent = member == "" ? name[..Math.Max(0, name.LastIndexOf('/'))] : name,
                IsColumnMajor = isColumnMajor,
                IsComplex = type.IsComplex,
                Unit = type.Unit,
            });
        }

        return variables;
    }

    /// <summary>The header of a row-major array of doubles.</summary>
    public static byte[] Header(ReadOnlySpan<int> shape)
    {
        const int Prefix = 10, Alignment = 64;
        var lengths = string.Join(", ", shape.ToArray()) + (shape.Length == 1 ? "," : "");
        var text = $"{{'descr': '{(BitConverter.IsLittleEndian ? '<' : '>')}f8', 'fortran_order': False, 'shape': ({lengths}), }}";
        text = text.PadRight(((Prefix + text.Length + Alignment) / Alignment * Alignment) - Prefix - 1) + "\n";
        return [.. Magic, 1, 0, (byte)text.Length, (byte)(text.Length >> 8), .. Encoding.ASCII.GetBytes(text)];
    }

    private static (object Description, long[] Shape, bool IsColumnMajor, long Start) ReadHeader(Func<Stream> open)
    {
        using var stream = open();
        var prefix = new byte[12];
        stream.ReadExactly(prefix, 0, 10);
        var version = prefix[6];
        if (!prefix.AsSpan().StartsWith(Magic) || version is < 1 or > 3)
        {
            throw new InvalidDataException("an array does not start like an .npy file of version 1, 2 or 3");
        }

        stream.ReadExactly(prefix, 10, version == 1 ? 0 : 2);
        var size = BinaryPrimitives.ReadUInt32LittleEndian(prefix.AsSpan(8));
        var header = size <= LongestHeader
            ? new byte[size]
            : throw new InvalidDataException($"the array's header claims to be {Wording.Bytes(size)} long");
        stream.ReadExactly(header);
        var literal = new PythonLiteral((version == 3 ? Encoding.UTF8 : Encoding.Latin1).GetString(header)).Parse();
        return literal is Dictionary<object, object> entries
            && entries.GetValueOrDefault("descr") is { } description
            && entries.GetValueOrDefault("fortran_order") is bool isColumnMajor
            && entries.GetValueOrDefault("shape") is List<object> { Count: <= 64 } shape && shape.All(length => length is long)
            ? (description, [.. shape.Cast<long>()], isColumnMajor, (version == 1 ? 10 : 12) + size)
            : throw new InvalidDataException("the array's header lacks its type, order or shape");
    }

    private static (string Name, ItemType Type) Member(object member) => member is List<object> and [string name, string type]
        ? (name, ItemType.Parse(type))
        : throw new InputException("It holds records with nested members, which are not read. Save each member as an array of its own.");

    /// <summary>A type string such as <c>&lt;f8</c>.</summary>
    internal sealed record ItemType(string Name, int Size, NumberType Number = default)
    {
        public const string Pickled = "pickled objects";

        public bool IsPickled => Name == Pickled;

        public bool IsComplex => Size == 2 * Number.Size;

        public string? Unit => Seconds == 0 ? null : "s";

        /// <summary>The length of a tick, for dates and durations.</summary>
        private double Seconds { get; init; }

        private bool IsDate { get; init; }

        public static ItemType Parse(object description)
        {
            var text = description as string ?? "";
            var parts = text.TrimStart('<', '>', '|', '=').Split('[', ']');
            var (code, isBig) = (parts[0].FirstOrDefault(), text.StartsWith('>'));
            if (code == 'O')
            {
                return new(Pickled, 0);
            }

            if (code == 0 || !int.TryParse(parts[0].AsSpan(1), NumberStyles.None, CultureInfo.InvariantCulture, out var size)
                || size > LargestItem)
            {
                throw new InvalidDataException($"an array has the unknown type {Wording.Quote(text)}");
            }

            var kind = code switch { 'f' or 'c' => NumberKind.Float, 'u' or 'b' => NumberKind.Unsigned, _ => NumberKind.Signed };
            var number = new NumberType(kind, size, isBig);
            return code switch
            {
                'f' or 'i' or 'u' => new(number.ToString(), size, number),
                'b' => new("bool", size, number),
                'c' => new($"complex{8 * size}", size, number with { Size = size / 2 }),
                'M' or 'm' when parts.Length > 1 && TickOf(parts[1]) is var tick and > 0 =>
                    new(code == 'M' ? "datetime64" : "timedelta64", size, number) { Seconds = tick, IsDate = code == 'M' },
                'U' => new("text", 4 * size),
                'S' => new("text", size),
                _ => new(Wording.Printable(text), size),
            };
        }

        /// <summary>Turns ticks into seconds, and dates into seconds since the first.</summary>
        public ValueReader Convert(ValueReader reader)
        {
            double? origin = IsDate ? null : 0;
            return Seconds == 0
                ? reader
                : new MappedValues(reader, ticks => ticks == long.MinValue ? double.NaN : (ticks - (origin ??= ticks)) * Seconds);
        }

        private static double TickOf(string unit)
        {
            var name = unit.TrimStart("0123456789".ToCharArray());
            var multiple = double.TryParse(unit.AsSpan(0, unit.Length - name.Length), CultureInfo.InvariantCulture, out var number)
                ? number
                : 1;
            return multiple * name switch
            {
                "Y" => 31_556_952,
                "M" => 2_629_746,
                "W" => 604_800,
                "D" => 86_400,
                "h" => 3600,
                "m" => 60,
                "s" => 1,
                "ms" => 1e-3,
                "us" => 1e-6,
                "ns" => 1e-9,
                "ps" => 1e-12,
                "fs" => 1e-15,
                _ => 0,
            };
        }
    }
}
